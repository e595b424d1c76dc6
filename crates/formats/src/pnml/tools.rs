//! What the tools that we know keep in `<toolspecific>` with no bearing on which sequences fire.
//!
//! A tool's name is in lower case, with letters and digits alone.

/// NUPN's units describe the net, and the others hold pictures and comments.
pub(super) fn is_all_bookkeeping(tool: &str) -> bool {
    matches!(tool, "nupn" | "orgpnmltooltext" | "orgpnmltoolsepnkdiagraminfo")
}

pub(super) fn is_bookkeeping(tool: &str, key: &str) -> bool {
    let keys: &[&str] = match tool {
        "woped" => WOPED,
        "prom" | "pm4py" => &["activity", "logevent", "spline", "cluster"],
        // `distributionType` tells whether there is time.
        "stochasticpetrinet" => {
            &["distributionParameters", "weight", "trainingData", "timeUnit", "executionPolicy"]
        }
        // The values of these parameters are also written where they are used.
        "pipe" => &["markingDefinition", "rateDefinition"],
        "yasper" => &["roles", "role", "cost", "emitor", "collector"],
        _ => &[],
    };
    keys.contains(&key)
}

/// An operator is also written out as plain transitions, and a subprocess's net is refused.
const WOPED: &[&str] = &[
    "operator",
    "subprocess",
    "trigger",
    "timeUnit",
    "probability",
    "displayProbabilityOn",
    "displayProbabilityPosition",
    "route",
    "resources",
    "transitionResource",
    "simulations",
    "scale",
    "treeWidth",
    "treeWidthRight",
    "treeHeightOverview",
    "treePanelVisible",
    "overviewPanelVisible",
    "partnerLinks",
    "variables",
    "assign",
    "invoke",
    "receive",
    "reply",
    "wait",
    "empty",
];
