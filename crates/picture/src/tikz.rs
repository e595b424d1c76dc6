//! A figure for LaTeX, in the styles of TikZ's `petri` library.

use pnet_source::printable;

use crate::geometry::{Point, Rect};
use crate::scene::Form;
use crate::{Layout, Node, Scene};

/// pdfLaTeX stops at a letter that its fonts lack, so it shows the letter's number instead.
const LETTER: &str =
    r"\providecommand{\pnetletter}[2]{\ifdefined\Umathchar#2\else\textlangle U+#1\textrangle\fi}";

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            '\\' => escaped += r"\textbackslash{}",
            '^' => escaped += r"\textasciicircum{}",
            '~' => escaped += r"\textasciitilde{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '|' => escaped += r"\textbar{}",
            '"' | '`' => {
                escaped += &format!(r"\texttt{{\char{}}}", c as u32 - if c == '`' { 78 } else { 0 })
            }
            // Two of these would be joined into another sign.
            '-' | '\'' => escaped.extend([c, '{', '}']),
            '×' => escaped += r"$\times$",
            '“' => escaped += "``",
            '”' => escaped += "''",
            '…' => escaped += r"\dots{}",
            'ω' => escaped += r"$\omega$",
            ' '..='~' | 'À'..='ÿ' if !"ÐÞðþ".contains(c) => escaped.push(c),
            _ => escaped += &format!(r"\pnetletter{{{:04X}}}{{{c}}}", c as u32),
        }
    }
    escaped
}

/// In braces, because a `[` after a line's end would be read as a length.
fn stacked(lines: &[String]) -> String {
    match lines {
        [only] => escape(only),
        _ => Vec::from_iter(lines.iter().map(|line| format!("{{{}}}", escape(line)))).join(r"\\"),
    }
}

fn at(point: Point) -> String {
    format!("({:.1}, {:.1})", point.x, point.y)
}

impl Scene {
    /// The scene as a `tikzpicture`, by a layout that was made for it. The document loads the `petri`
    /// library: loaded inside one figure, it would be lost to the next.
    pub fn to_tikz(&self, layout: &Layout) -> String {
        /// TeX has no lengths past 16,384 points.
        const WIDEST: f64 = 7000.0;
        let (drawing, bounds) = (&layout.drawing, layout.drawing.bounds());
        let unit = f64::min(0.6, WIDEST / 2.0 / bounds.half.x.max(bounds.half.y));
        // Nor numbers past that, so a very large picture counts in larger steps.
        let step = (0.6 / unit).ceil();
        let at = |point: Point| at((point - bounds.low()) * (1.0 / step));
        let size = |rect: Rect| {
            format!(
                "minimum width={:.1}pt, minimum height={:.1}pt",
                2.0 * unit * rect.half.x,
                2.0 * unit * rect.half.y
            )
        };
        let mut body = String::new();
        // A frame goes below what it holds.
        let (groups, others): (Vec<_>, Vec<_>) =
            self.nodes.iter().enumerate().partition(|entry| entry.1.form == Form::Group);
        for (number, node) in groups.into_iter().chain(others) {
            let (rect, mut lines) = (drawing.shapes[number], node.lines());
            let (style, inside) = match (&node.form, node.tokens) {
                (Form::Group, _) => {
                    let title = format!("label={{[anchor=north]above:{{{}}}}}", stacked(&lines));
                    (format!("draw=gray, rounded corners, {}, {title}", size(rect)), String::new())
                }
                (Form::Single, Some(0)) => ("place".into(), String::new()),
                (Form::Single, Some(tokens @ ..=4)) => {
                    (format!("place, tokens={tokens}"), String::new())
                }
                (Form::Single, Some(tokens)) => ("place".into(), tokens.to_string()),
                (Form::Single, None) => (format!("transition, {}", size(rect)), stacked(&lines)),
                (form, _) => {
                    if let Form::Folded(summary) = form {
                        lines.push(summary.clone());
                    }
                    (format!("draw, rounded corners, {}", size(rect)), stacked(&lines))
                }
            };
            let (looks, centre) = (looks(node), at(rect.centre));
            body += &format!("  \\node[{style}{looks}] (n{number}) at {centre} {{{inside}}};\n");
            body.extend(drawing.labels[number].map(|label| {
                format!("  \\node at {} {{{}}};\n", at(label.centre), stacked(&lines))
            }));
        }
        for (arrow, route) in layout.arrows().iter().zip(&drawing.routes) {
            let bends =
                route.points.get(1..route.points.len().saturating_sub(1)).unwrap_or_default();
            let bends: String = bends.iter().map(|&bend| format!(" -- {}", at(bend))).collect();
            let style = if arrow.is_two_way { "pre and post" } else { "post" };
            let corners = if bends.is_empty() { "" } else { ", rounded corners=4pt" };
            // TikZ aims at a node's centre, which would lay two opposite arrows on one another.
            let end = |node: usize, point: Option<&Point>| match point {
                Some(&point) if arrow.opposite.is_some() && bends.is_empty() => at(point),
                _ => format!("(n{node})"),
            };
            let (from, to) =
                (end(arrow.from, route.points.first()), end(arrow.to, route.points.last()));
            body += &format!("  \\draw[{style}{corners}] {from}{bends} -- {to};\n");
        }
        for (arrow, route) in layout.arrows().iter().zip(&drawing.routes) {
            body.extend(route.label.map(|spot| {
                let text = stacked(&arrow.lines());
                format!("  \\node[fill=white] at {} {{{text}}};\n", at(spot.centre))
            }));
        }
        for (node, spot) in self.nodes.iter().zip(layout.notes(self)) {
            let colour = if node.has("final") { "" } else { ", text=red!80!black" };
            body.extend(spot.zip(node.note.as_ref()).map(|(spot, note)| {
                let (centre, note) = (at(spot.centre), escape(note));
                format!("  \\node[font=\\scriptsize{colour}] at {centre} {{{note}}};\n")
            }));
        }
        body.extend(self.footnote.as_ref().map(|line| {
            format!("  \\node[below=6pt] at (current bounding box.south) {{{}}};\n", escape(line))
        }));
        let letter =
            if body.contains(r"\pnetletter") { format!("{LETTER}\n") } else { String::new() };
        format!(
            "% {}\n% The preamble needs \\usepackage{{tikz}} and \\usetikzlibrary{{petri}}.\n{letter}\\begin{{tikzpicture}}[x={1:.3}pt, y=-{1:.3}pt, >=stealth, font=\\footnotesize, inner sep=1pt, align=center,
    every place/.style={{minimum size={2:.1}pt}}, every transition/.style={{fill=black!8}}]\n{body}\\end{{tikzpicture}}\n",
            escape(&self.title),
            unit * step,
            2.0 * unit * crate::layout::RADIUS,
        )
    }
}

/// The colours and borders that the SVG has. Of two that clash, the later wins.
fn looks(node: &Node) -> String {
    let looks = [
        ("start", if node.form == Form::State { ", thick" } else { "" }),
        ("final", ", double"),
        ("enabled", ", fill=green!20"),
        ("current", ", fill=green!20"),
        ("deadlock", ", fill=red!15"),
        ("competing", ", fill=red!15"),
        ("violation", ", very thick, draw=orange"),
        ("conflict", ", very thick, draw=blue"),
        ("cut", ", dashed"),
        ("undeclared", ", dashed"),
    ];
    looks.iter().filter(|look| node.has(look.0)).map(|look| look.1).collect()
}
