//! A picture that needs no style sheet, and has classes for one that wants to recolour it.

use std::f64::consts::TAU;

use pnet_source::printable;

use crate::geometry::{Point, Rect};
use crate::layout::{Drawing, RADIUS};
use crate::scene::Form;
use crate::text::{FONT_SIZE, LINE_HEIGHT, text_width};
use crate::{Layout, Node, Scene};

const INK: &str = "#1f2328";
const VIOLATION: &str = "#bf8700";
const NOTE: &str = "#cf222e";
const PADDING: f64 = 24.0;

fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

fn text(class: &str, x: f64, y: f64, content: &str) -> String {
    let baseline = y + 0.35 * FONT_SIZE;
    format!(r#"<text class="{class}" x="{x:.1}" y="{baseline:.1}">{}</text>"#, escape(content))
}

/// With a rim of paper, so that it can be read where an arrow passes.
fn free_text(class: &str, x: f64, y: f64, content: &str) -> String {
    let rim = r#" stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke">"#;
    text(class, x, y, content).replacen('>', rim, 1)
}

/// Lines of text, one below another around a centre.
fn lines(
    write: fn(&str, f64, f64, &str) -> String,
    class: &str,
    at: Point,
    lines: &[String],
) -> String {
    let top = at.y - LINE_HEIGHT * (lines.len() as f64 - 1.0) / 2.0;
    let line = |(number, line): (usize, &String)| {
        write(class, at.x, top + LINE_HEIGHT * number as f64, line)
    };
    lines.iter().enumerate().map(line).collect()
}

/// The pictures one below another, in one SVG.
pub fn stack_svg(pictures: &[(Scene, Layout)]) -> String {
    let (mut body, mut width, mut height) = (String::new(), 0.0_f64, 0.0);
    for (scene, layout) in pictures {
        let (drawing, [x, y, own_width, own_height]) = scene.drawing(layout);
        body.extend(
            (height > 0.0)
                .then(|| format!(r##"<path d="M0 {height:.0}H99999" stroke="#d0d7de"/>"##)),
        );
        body +=
            &format!("<g transform=\"translate({:.0} {:.0})\">\n{drawing}</g>\n", -x, height - y);
        (width, height) = (width.max(own_width), height + own_height);
    }
    document(
        pictures.first().map_or("", |picture| &picture.0.title),
        [0.0, 0.0, width, height],
        &body,
    )
}

fn document(title: &str, [x, y, width, height]: [f64; 4], body: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}" width="{width:.0}" height="{height:.0}" font-family="sans-serif" font-size="{FONT_SIZE}" text-anchor="middle" fill="{INK}">
<title>{}</title>
<rect class="paper" x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>
{body}</svg>
"#,
        escape(title)
    )
}

impl Scene {
    /// The scene as SVG, by a layout that was made for it.
    pub fn to_svg(&self, layout: &Layout) -> String {
        let (drawing, frame) = self.drawing(layout);
        document(&self.title, frame, &drawing)
    }

    /// The elements, and the left, top, width and height of a page for them.
    fn drawing(&self, layout: &Layout) -> (String, [f64; 4]) {
        let notes = layout.notes(self);
        let element = |(number, node): (usize, &Node)| {
            let (drawing, rect) = (&layout.drawing, layout.drawing.shapes[number]);
            let (kind, mut parts) = match (&node.form, node.tokens) {
                (Form::Group, _) => ("instance unfolded", group(node, rect)),
                (Form::Folded(summary), _) => ("instance folded", folded(node, summary, rect)),
                (Form::State, _) => ("state", state(node, rect)),
                (_, Some(count)) => ("place", place(node, count, drawing, number)),
                _ => ("transition", boxed(node, rect, 3.0)),
            };
            parts.extend(notes[number].map(|spot| note(node, spot.centre)));
            let (classes, title) =
                ([&[kind], &node.classes[..]].concat().join(" "), escape(&node.label));
            format!(
                "<g class=\"{classes}\" data-node=\"{number}\"><title>{title}</title>{parts}</g>\n"
            )
        };
        let (groups, others): (Vec<_>, Vec<_>) =
            self.nodes.iter().enumerate().partition(|entry| entry.1.form == Form::Group);
        let mut svg: String = groups.into_iter().map(element).collect();
        // Captions come after all arrows, so that none is struck out.
        let mut captions = String::new();
        for (arrow, route) in layout.arrows().iter().zip(&layout.drawing.routes) {
            let mut parts = line(&route.points) + &head(route.points.iter().rev());
            if arrow.is_two_way {
                parts += &head(route.points.iter());
            }
            let ends = format!(r#"data-from="{}" data-to="{}""#, arrow.from, arrow.to);
            svg += &format!("<g class=\"arc\" {ends}>{parts}</g>\n");
            captions.extend(route.label.map(|spot| {
                format!("<g class=\"caption\" {ends}>{}</g>\n", caption(spot, &arrow.lines()))
            }));
        }
        svg += &captions;
        svg.extend(others.into_iter().map(element));
        let drawn = layout.drawing.bounds();
        let notes = notes.iter().flatten().map(|note| note.grown(4.0));
        let page = Rect::around(notes.chain([drawn.grown(PADDING)])).unwrap_or(drawn);
        let footnote = self.footnote.as_ref().map(|line| {
            let half = Point::new(text_width(line) / 2.0 + PADDING, LINE_HEIGHT);
            let centre = page.centre + Point::new(0.0, page.half.y + LINE_HEIGHT / 2.0);
            svg += &text("footnote", centre.x, centre.y, line);
            Rect { centre, half }
        });
        let page = Rect::around(footnote.into_iter().chain([page])).unwrap_or(page);
        (svg, [page.low().x, page.low().y, 2.0 * page.half.x, 2.0 * page.half.y])
    }
}

fn note(node: &Node, at: Point) -> String {
    let colour = if node.has("final") { INK } else { NOTE };
    let looks = format!(r#" fill="{colour}" font-size="11" font-weight="600">"#);
    free_text("note", at.x, at.y, node.note.as_deref().unwrap_or_default()).replacen('>', &looks, 1)
}

fn rounded(paint: &str, rect: Rect, radius: f64) -> String {
    let (Point { x, y }, size) = (rect.low(), rect.half * 2.0);
    format!(
        r#"<rect {paint} x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" rx="{radius}"/>"#,
        size.x, size.y
    )
}

fn boxed(node: &Node, rect: Rect, radius: f64) -> String {
    rounded(&paint(node), rect, radius) + &lines(text, "label", rect.centre, &node.lines())
}

fn state(node: &Node, rect: Rect) -> String {
    let ring =
        rounded(&format!(r#"class="end" fill="none" stroke="{INK}""#), rect.grown(-3.0), 11.0);
    boxed(node, rect, 14.0) + if node.has("final") { &ring } else { "" }
}

fn group(node: &Node, rect: Rect) -> String {
    let paint = r##"class="frame" fill="#656d76" fill-opacity="0.06" stroke="#8c959f""##;
    rounded(paint, rect, 9.0) + &text("label", rect.centre.x, rect.low().y + 13.0, &node.lines()[0])
}

fn folded(node: &Node, summary: &str, rect: Rect) -> String {
    let Point { x, y } = rect.centre;
    let summary = text("summary", x, y + 10.0, summary).replacen('>', r#" font-size="11">"#, 1);
    [rounded(&paint(node), rect, 9.0), text("label", x, y - 8.0, &node.lines()[0]), summary]
        .concat()
}

fn paint(node: &Node) -> String {
    let (has, is_state) = (|class| node.has(class), node.form == Form::State);
    let fill = match node.tokens {
        _ if has("deadlock") || has("competing") => "#ffd8d3",
        _ if has("enabled") || has("current") => "#d3f2dc",
        None if !is_state => "#eaeef2",
        _ => "white",
    };
    let (stroke, thickness) = match (has("violation"), has("conflict")) {
        (_, true) => ("#0969da", 2.6),
        (true, _) => (VIOLATION, 2.6),
        _ if is_state && has("start") => (INK, 2.6),
        _ => (INK, 1.4),
    };
    let dashes = if has("cut") || has("undeclared") { r#" stroke-dasharray="4 3""# } else { "" };
    format!(r#"class="shape" fill="{fill}" stroke="{stroke}" stroke-width="{thickness}"{dashes}"#)
}

fn place(node: &Node, count: u64, drawing: &Drawing, number: usize) -> String {
    let Point { x, y } = drawing.shapes[number].centre;
    let label =
        drawing.labels[number].map(|label| lines(free_text, "label", label.centre, &node.lines()));
    let circle =
        |paint: &str, radius| format!(r#"<circle {paint} cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#);
    let ring = format!(r#"class="ring" fill="none" stroke="{VIOLATION}" stroke-width="2.2""#);
    let has_both = ["violation", "conflict"].iter().all(|class| node.has(class));
    let ring = if has_both { circle(&ring, RADIUS - 3.4) } else { String::new() };
    [circle(&paint(node), RADIUS), ring, tokens(x, y, count), label.unwrap_or_default()].concat()
}

fn tokens(x: f64, y: f64, count: u64) -> String {
    const MOST_DOTS: u64 = 4;
    if count > MOST_DOTS {
        let digits = count.to_string();
        let size = FONT_SIZE.min(FONT_SIZE * 1.8 * RADIUS / text_width(&digits));
        let baseline = y + 0.35 * size;
        return format!(
            r#"<text class="count" x="{x:.1}" y="{baseline:.1}" font-size="{size:.1}">{digits}</text>"#
        );
    }
    let dot = |at: u64| {
        let (angle, distance) =
            (TAU * (at as f64 + 0.5) / count as f64, if count == 1 { 0.0 } else { 7.0 });
        let (cx, cy) = (x + distance * angle.sin(), y + distance * angle.cos());
        format!(r#"<circle class="token" cx="{cx:.1}" cy="{cy:.1}" r="4"/>"#)
    };
    (0..count).map(dot).collect()
}

/// The point at a distance from `from` on the way to `to`, but not past the middle.
fn towards(from: Point, to: Point, distance: f64) -> Point {
    let part = (distance / (to.x - from.x).hypot(to.y - from.y)).min(0.5);
    Point::new(from.x + part * (to.x - from.x), from.y + part * (to.y - from.y))
}

fn line(points: &[Point]) -> String {
    const CORNER: f64 = 24.0;
    let at = |point: Point| format!("{:.1} {:.1}", point.x, point.y);
    let (Some(&first), Some(&last)) = (points.first(), points.last()) else { return String::new() };
    let corner = |three: &[Point]| {
        let [before, after] = [three[0], three[2]].map(|end| at(towards(three[1], end, CORNER)));
        format!("L{before}Q{} {after}", at(three[1]))
    };
    let corners: String = points.windows(3).map(corner).collect();
    format!(
        r#"<path class="line" d="M{}{corners}L{}" fill="none" stroke="{INK}" stroke-width="1.2"/>"#,
        at(first),
        at(last)
    )
}

/// At the first of the points.
fn head<'a>(mut points: impl Iterator<Item = &'a Point>) -> String {
    let Some(&tip) = points.next() else { return String::new() };
    let Some(back) = points.find(|point| (point.x - tip.x).hypot(point.y - tip.y) > 1.0) else {
        return String::new();
    };
    let angle = (back.y - tip.y).atan2(back.x - tip.x);
    let barb = |turn: f64| {
        format!(
            "{:.1} {:.1}",
            tip.x + 9.0 * (angle + turn).cos(),
            tip.y + 9.0 * (angle + turn).sin()
        )
    };
    format!(
        r#"<path class="head" d="M{:.1} {:.1}L{}L{}Z"/>"#,
        tip.x,
        tip.y,
        barb(0.38),
        barb(-0.38)
    )
}

fn caption(spot: Rect, text_lines: &[String]) -> String {
    rounded(r#"class="paper" fill="white""#, spot, 0.0)
        + &lines(text, "weight", spot.centre, text_lines)
}
