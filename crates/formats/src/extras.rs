//! What an attribute, an element or an option means that is no part of a format's own grammar.
//!
//! Only what is listed here is harmless. All else is named in a warning, or refused.

use compact_str::CompactString;

pub(crate) const GRAPHICS: &str = "graphics";
pub(crate) const NOTES: &str = "notes and descriptions";
pub(crate) const SECOND_PLAYER: &str = "the second player of a game";

/// What an extra stands on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Owner {
    #[default]
    Net,
    Place,
    Transition,
    Arc,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// An id, or a setting at its default.
    Nothing,
    /// It has no bearing on behaviour, but a conversion loses it.
    Detail(&'static str),
    /// A feature that only restricts behaviour.
    LeftOut(&'static str),
    /// A feature that makes the net something else.
    Refused(&'static str),
    Unknown,
}

impl Meaning {
    pub(crate) fn is_harmless(self) -> bool {
        matches!(self, Self::Nothing | Self::Detail(_))
    }
}

/// `value` is empty for a bare flag, and None for an element that holds more than a text.
pub(crate) fn meaning(owner: Owner, key: &str, value: Option<&str>) -> Meaning {
    if key.starts_with("xmlns") || key.starts_with("xml:") {
        return Meaning::Nothing;
    }
    let key = key.rsplit(':').next().unwrap_or(key);
    let (plain, value) = (plain(key), value.map(str::trim));
    if let Some(meaning) = remark(owner, &plain, value) {
        return meaning;
    }
    if let Some(feature) = other_kind_of_net(owner, &plain, value) {
        return Meaning::Refused(feature);
    }
    match &*plain {
        _ if value.is_some_and(|value| is_default(owner, &plain, value)) => Meaning::Nothing,
        _ if is_graphics(key, value) => Meaning::Detail(GRAPHICS),
        "time" | "distributiontype" => Meaning::LeftOut("time"),
        "priority" => Meaning::LeftOut("priority"),
        _ => Meaning::Unknown,
    }
}

/// A key in lower case, without the marks between its words or the `is` of a flag.
pub(crate) fn plain(key: &str) -> CompactString {
    let letters = key.strip_prefix("is").unwrap_or(key).chars().filter(|c| c.is_alphanumeric());
    letters.map(|c| c.to_ascii_lowercase()).collect()
}

pub(crate) fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.trim().eq_ignore_ascii_case(word))
}

pub(crate) fn is_off(value: &str) -> bool {
    is_one_of(value, &["false", "no", "0", "off", "none", "null"])
}

/// Ids and comments, whose words mean nothing.
fn remark(owner: Owner, key: &str, value: Option<&str>) -> Option<Meaning> {
    let may_be_weight = || value.and_then(|value| value.parse::<u64>().ok()).is_some_and(|n| n > 1);
    match key {
        "id"
        | "uid"
        | "uuid"
        | "guid"
        | "nodeid"
        | "localnodeid"
        | "version"
        | "tool"
        | "generator"
        | "schemalocation"
        | "nonamespaceschemalocation" => Some(Meaning::Nothing),
        "name" | "label" if owner == Owner::Arc && may_be_weight() => None,
        "name" | "label" | "title" | "caption" | "comment" | "comments" | "description"
        | "desc" | "documentation" | "doc" | "note" | "notes" | "remark" | "info" | "author"
        | "creator" | "created" | "modified" => Some(Meaning::Detail(NOTES)),
        _ => None,
    }
}

fn other_kind_of_net(owner: Owner, key: &str, value: Option<&str>) -> Option<&'static str> {
    if value.is_some_and(is_off) {
        return None;
    }
    let is_filled = value != Some("");
    match (owner, key) {
        (Owner::Arc, _) => special_arc(key).or_else(|| special_arc_among_words(value?)),
        (_, "inhibitorarc" | "inhibitorarcs" | "resetarc" | "resetarcs")
        | (Owner::Transition, "inhibitor" | "inhibitors" | "inhibitedby" | "resets")
            if is_filled =>
        {
            special_arc(key)
        }
        (Owner::Place, "colorset" | "colourset" | "colset")
            if !value.is_some_and(|value| is_one_of(value, &["", "unit", "dot"])) =>
        {
            Some("a colour set")
        }
        _ => None,
    }
}

fn special_arc(word: &str) -> Option<&'static str> {
    match word {
        _ if word.contains("inhibit") && !word.starts_with("no") => Some("an inhibitor arc"),
        "inh" | "inhib" => Some("an inhibitor arc"),
        _ if word.starts_with("reset") => Some("a reset arc"),
        "transport" | "transportarc" => Some("a transport arc"),
        "transfer" | "transferarc" => Some("a transfer arc"),
        _ => None,
    }
}

/// A value may be a little record of its own, such as `inhibitor: false`.
fn special_arc_among_words(value: &str) -> Option<&'static str> {
    let mut words = value.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    while let Some(word) = words.next() {
        let feature = special_arc(&plain(word));
        if feature.is_some() && !words.clone().next().is_some_and(is_off) {
            return feature;
        }
    }
    None
}

/// Whether the value says that the feature is not in use.
fn is_default(owner: Owner, key: &str, value: &str) -> bool {
    let is = |number: f64| value.parse() == Ok(number);
    match key {
        "read" | "readarc" | "test" | "testarc" | "informational" | "bidirectional" | "timed"
        | "tagged" | "urgent" | "infiniteserver" => is_off(value),
        _ if special_arc(key).is_some() => is_off(value) || value.is_empty(),
        "type" | "kind" | "arctype" | "arckind" => {
            is_one_of(value, &["normal", "regular", "ordinary", "standard", "default", "petrinet"])
        }
        "weight" | "multiplicity" | "cardinality" => owner == Owner::Arc && is(1.0),
        "tokens" | "marking" | "time" | "delay" | "timedelay" | "duration" | "priority"
        | "player" => value.is_empty() || is(0.0),
        "distributiontype" => is_one_of(value, &["", "immediate"]),
        _ => false,
    }
}

/// Whether all the words of a key such as `nameOffsetX` are about the picture.
fn is_graphics(key: &str, value: Option<&str>) -> bool {
    let (mut is_drawn, mut is_colour) = (false, false);
    for word in words(key) {
        match &*CompactString::from_str_to_lowercase(word) {
            "x" | "y" | "z" | "dx" | "dy" | "pos" | "posx" | "posy" | "xpos" | "ypos" | "coord"
            | "coords" | "coordinates" | "position" | "positions" | "width" | "height"
            | "radius" | "dimension" | "bounds" | "angle" | "rotation" | "rotated"
            | "orientation" | "horizontal" | "vertical" | "graphics" | "graphic" | "graphical"
            | "tokengraphics" | "layout" | "diagram" | "font" | "fill" | "frame" | "line"
            | "stroke" | "border" | "background" | "foreground" | "style" | "shape" | "icon"
            | "curve" | "curved" | "spline" | "bend" | "bendpoint" | "bendpoints" | "waypoint"
            | "waypoints" | "arcpath" | "anchor" | "zoom" | "grid" | "viewport" | "display"
            | "show" | "selected" => is_drawn = true,
            "color" | "colour" => is_colour = true,
            "name" | "label" | "text" | "node" | "arc" | "marking" | "offset" | "point"
            | "points" | "size" | "info" | "is" => {}
            _ => return false,
        }
    }
    // `color="red"` may as well be the colour of a token.
    let is_rgb = |value: &str| value.starts_with('#') || value.starts_with("rgb");
    is_drawn
        || (is_colour && value.is_some_and(is_rgb))
        || is_one_of(key, &["offset", "point", "points", "nodeSize", "labelOffset", "nameOffset"])
}

/// The parts of `camelCase`, `snake_case` and the like.
fn words(mut key: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        key = key.trim_start_matches(|c: char| !c.is_alphabetic());
        let mut was_lower = false;
        let end = key.find(|c: char| {
            let starts_word =
                std::mem::replace(&mut was_lower, c.is_lowercase()) && c.is_uppercase();
            starts_word || !c.is_alphabetic()
        });
        let word;
        (word, key) = key.split_at(end.unwrap_or(key.len()));
        (!word.is_empty()).then_some(word)
    })
}
