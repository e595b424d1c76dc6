use pnet_source::printable;

use crate::Scene;

/// Graphviz reads backslashes and entities even within quotes.
fn quote(text: &str) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
    )
}

impl Scene {
    /// The scene for Graphviz.
    pub fn to_dot(&self) -> String {
        let mut dot =
            format!("digraph {} {{\n  rankdir=LR\n  node [fontname=sans]\n", quote(&self.title));
        for (number, node) in self.nodes.iter().enumerate() {
            let name = quote(&node.label);
            dot += &match node.tokens {
                None => format!("  n{number} [shape=box, label={name}]\n"),
                Some(tokens) => {
                    let inside = if tokens <= 2 {
                        "●".repeat(tokens as usize)
                    } else {
                        tokens.to_string()
                    };
                    format!(
                        "  n{number} [shape=circle, margin=0, label=\"{inside}\", xlabel={name}]\n"
                    )
                }
            };
        }
        for arrow in self.arrows() {
            let label = (arrow.weight != 1).then(|| format!(" [label={}]", arrow.weight));
            let heads = if arrow.is_two_way { " [dir=both]" } else { "" };
            dot += &format!(
                "  n{} -> n{}{}{heads}\n",
                arrow.from,
                arrow.to,
                label.unwrap_or_default()
            );
        }
        dot + "}\n"
    }
}
