//! The user's settings, under `pnet`.

use std::collections::HashSet;
use std::time::Duration;

use serde_json::Value;

const MIB: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) budget: Duration,
    /// In bytes.
    pub(crate) memory: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { budget: Duration::from_secs(10), memory: 1024 * MIB }
    }
}

/// Where a `pnet` section comes from. A later source is laid over an earlier, key by key.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    InitializationOptions,
    Configuration,
}

/// The last section from each source.
#[derive(Default)]
pub(crate) struct Layers {
    sections: [Layer; 2],
    /// Each bad value that has had its complaint, with its key.
    refused: HashSet<(&'static str, String)>,
}

#[derive(Default)]
struct Layer {
    budget: Option<Duration>,
    memory: Option<usize>,
}

impl Layers {
    pub(crate) fn settings(&self) -> Settings {
        self.sections.iter().fold(Settings::default(), |below, layer| Settings {
            budget: layer.budget.unwrap_or(below.budget),
            memory: layer.memory.unwrap_or(below.memory),
        })
    }

    /// A bad value counts as none, and gives a complaint the first time that it is seen.
    pub(crate) fn set(&mut self, source: Source, section: &Value) -> Vec<String> {
        let value = |key| &section["analysis"][key];
        let budget = value("budget").as_str().and_then(|text| humantime::parse_duration(text).ok());
        let mib = value("memoryMiB").as_u64().and_then(|mib| usize::try_from(mib).ok());
        let memory = mib.filter(|&mib| mib > 0).map(|mib| mib.saturating_mul(MIB));
        self.sections[source as usize] = Layer { budget, memory };

        let mut complaints = Vec::new();
        for (key, is_good, wanted) in [
            ("budget", budget.is_some(), r#"a time with its unit, such as "500ms" or "10s""#),
            ("memoryMiB", memory.is_some(), "a whole number above 0, such as 1024"),
        ] {
            if !is_good
                && !value(key).is_null()
                && self.refused.insert((key, value(key).to_string()))
            {
                complaints
                    .push(format!("pnet.analysis.{key} must be {wanted}. Its value is ignored."));
            }
        }
        complaints
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_configuration_is_laid_over_the_options_key_by_key() {
        let mut layers = Layers::default();
        layers.set(Source::InitializationOptions, &json!({ "analysis": { "budget": "1m" } }));
        for (analysis, seconds, mib) in [
            (json!({ "memoryMiB": 5 }), 60, 5),
            (json!({ "budget": "2s" }), 2, 1024),
            (json!({ "budget": "soon" }), 60, 1024),
            (json!({}), 60, 1024),
        ] {
            layers.set(Source::Configuration, &json!({ "analysis": analysis }));
            let expected = Settings { budget: Duration::from_secs(seconds), memory: mib * MIB };
            assert_eq!(layers.settings(), expected, "{analysis}");
        }
    }
}
