//! What may differ from a release's answer: more fields, more codes, and the wording of prose.

use serde_json::Value;

const PROSE: &[&str] = &["message", "hint", "text", "markdown", "reason"];
/// The fields that name a diagnostic code, in JSON, SARIF and annotations.
const CODE_FIELDS: &[&str] = &["code", "ruleId", "id", "title"];

pub(crate) struct Comparison<'a> {
    /// The release's diagnostic codes.
    pub(crate) codes: Vec<&'a str>,
}

impl Comparison<'_> {
    /// Each value of `old` that `new` drops or changes.
    pub(crate) fn breaks(&self, path: &str, old: &Value, new: &Value) -> Vec<String> {
        match (old, new) {
            (Value::Object(old), Value::Object(new)) => {
                let field = |(key, old): (&String, &Value)| match new.get(key) {
                    None => vec![format!("{path}/{key} is gone")],
                    Some(Value::String(_)) if is_free_text(path, key, old) => Vec::new(),
                    Some(new) => self.breaks(&format!("{path}/{key}"), old, new),
                };
                let mut breaks: Vec<_> = old.iter().flat_map(field).collect();
                // The keys of a step are transitions, not fields.
                if path.ends_with("/step") && new.len() > old.len() {
                    breaks.push(format!("{path} has more transitions"));
                }
                breaks
            }
            (Value::Array(old), Value::Array(new)) => {
                let new: Vec<_> = new.iter().filter(|item| !self.has_new_code(item)).collect();
                if old.len() != new.len() {
                    return vec![format!("{path} had {} items, and has {}", old.len(), new.len())];
                }
                let pairs = old.iter().zip(new).enumerate();
                pairs
                    .flat_map(|(at, (old, new))| self.breaks(&format!("{path}/{at}"), old, new))
                    .collect()
            }
            _ if old == new => Vec::new(),
            _ => vec![format!("{path} was {old}, and is {new}")],
        }
    }

    fn has_new_code(&self, item: &Value) -> bool {
        let code = CODE_FIELDS.iter().find_map(|&field| item[field].as_str());
        code.is_some_and(|code| !self.codes.contains(&code))
    }
}

fn is_free_text(path: &str, key: &str, old: &Value) -> bool {
    let is_own_version = path.ends_with("/driver") && key == "version";
    is_own_version || (PROSE.contains(&key) && (old.is_string() || old.is_null()))
}

/// Keeps wording, which is not compared, out of the record.
pub(crate) fn blank_prose(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(blank_prose),
        Value::Object(fields) => fields.iter_mut().for_each(|(key, value)| match value {
            Value::String(text) if PROSE.contains(&key.as_str()) => text.clear(),
            _ => blank_prose(value),
        }),
        _ => {}
    }
}

#[test]
fn additions_and_rewording_pass_and_nothing_else_does() {
    let old = r#"{"n":null,"all":[{"code":"old","message":"a","step":{"t":1}}]}"#;
    let comparison = Comparison { codes: vec!["old"] };
    for (before, after, passes) in [
        (r#""n""#, r#""added":1,"n""#, true),
        ("[", r#"[{"code":"deadlock"},"#, true),
        (r#""a""#, r#""b""#, true),
        (r#""n":null,"#, "", false),
        ("null", "0", false),
        ("[", r#"[{"code":"old"},"#, false),
        ("old", "renamed", false),
        (r#""a""#, "null", false),
        (":1", ":2", false),
        (":1", r#":1,"u":1"#, false),
    ] {
        let [old, new] =
            [old, &old.replace(before, after)].map(|text| serde_json::from_str(text).unwrap());
        assert_eq!(comparison.breaks("", &old, &new).is_empty(), passes, "{new}");
    }
}
