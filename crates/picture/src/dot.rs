use pnet_source::printable;

use crate::scene::Form;
use crate::{Node, Scene};

/// Graphviz reads backslashes and entities even within quotes.
fn quote(text: &str) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
    )
}

fn state(node: &Node) -> String {
    let note =
        node.note.as_ref().map(|note| format!(", xlabel={}", quote(note))).unwrap_or_default();
    let looks =
        [("start", ", penwidth=2"), ("final", ", peripheries=2"), ("deadlock", ", color=red")];
    let looks: String = looks.iter().filter(|look| node.has(look.0)).map(|look| look.1).collect();
    let style = if node.has("cut") { "rounded,dashed" } else { "rounded" };
    format!("shape=box, style=\"{style}\", label={}{looks}{note}", quote(&node.label))
}

impl Scene {
    /// The scene for Graphviz.
    pub fn to_dot(&self) -> String {
        let mut dot =
            format!("digraph {} {{\n  rankdir=LR\n  node [fontname=sans]\n", quote(&self.title));
        let mut members = vec![Vec::new(); self.nodes.len() + 1];
        for (number, node) in self.nodes.iter().enumerate() {
            members[node.parent.map_or(0, |parent| parent + 1)].push(number);
        }
        self.write_members(&members, 0, "  ", &mut dot);
        for arrow in self.arrows() {
            let spelt = |text: String| if arrow.weight == 1 { quote(&text) } else { text };
            let text = Some(arrow.lines().concat()).filter(|text| !text.is_empty());
            let label = text.map(|text| format!(" [label={}]", spelt(text)));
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

    /// `members` has the nodes outside all groups, and then those of each node.
    fn write_members(&self, members: &[Vec<usize>], of: usize, indent: &str, dot: &mut String) {
        for &number in &members[of] {
            let (node, name) = (&self.nodes[number], quote(&self.nodes[number].label));
            let attributes = match node.tokens {
                _ if node.form == Form::Group => {
                    *dot += &format!(
                        "{indent}subgraph cluster_{number} {{\n{indent}  graph [label={name}, style=rounded, fontname=sans]\n"
                    );
                    self.write_members(members, number + 1, &format!("{indent}  "), dot);
                    *dot += &format!("{indent}}}\n");
                    continue;
                }
                None if node.form == Form::State => state(node),
                None => format!("shape=box, label={name}"),
                Some(tokens) => {
                    let inside = if tokens <= 2 {
                        "●".repeat(tokens as usize)
                    } else {
                        tokens.to_string()
                    };
                    format!("shape=circle, margin=0, label=\"{inside}\", xlabel={name}")
                }
            };
            *dot += &format!("{indent}n{number} [{attributes}]\n");
        }
    }
}
