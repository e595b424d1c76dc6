//! Counts the faults of a picture from its SVG, in the same way for pnet's and for Graphviz's.

use roxmltree::{Document, Node, ParsingOptions};

type Point = [f64; 2];
type Line = [Point; 2];

#[derive(Clone, Copy, Default)]
pub(crate) struct Tangles {
    pub(crate) crossings: usize,
    /// Arcs through a label, or through a node that is neither of their ends.
    pub(crate) hits: usize,
    pub(crate) overlaps: usize,
}

#[derive(Clone, Copy)]
struct Area {
    centre: Point,
    half: Point,
    is_round: bool,
}

impl Area {
    fn holds(&self, point: Point) -> bool {
        let [x, y] = [0, 1].map(|axis| (point[axis] - self.centre[axis]).abs() / self.half[axis]);
        (if self.is_round { x.hypot(y) } else { x.max(y) }) < 0.98
    }

    fn is_hit_by(&self, [a, b]: Line) -> bool {
        let steps = (b[0] - a[0]).hypot(b[1] - a[1]).ceil() as usize / 2 + 1;
        (0..=steps).any(|step| self.holds(between(a, b, step as f64 / steps as f64)))
    }

    fn overlaps(&self, other: &Self) -> bool {
        let [x, y] = [0, 1].map(|axis| {
            (self.centre[axis] - other.centre[axis]).abs() / (self.half[axis] + other.half[axis])
        });
        (if self.is_round && other.is_round { x.hypot(y) } else { x.max(y) }) < 1.0
    }
}

fn between(a: Point, b: Point, part: f64) -> Point {
    [0, 1].map(|axis| a[axis] + part * (b[axis] - a[axis]))
}

fn points(text: &str) -> Vec<Point> {
    let numbers: Vec<f64> = text.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
    numbers.chunks_exact(2).map(|pair| [pair[0], pair[1]]).collect()
}

/// A path of `M`, `L`, `Q` and `C`, with each curve as short lines.
fn flatten(path: &str) -> Vec<Line> {
    let mut all: Vec<Point> = Vec::new();
    let commands = path.matches(['M', 'L', 'Q', 'C']).zip(path.split(['M', 'L', 'Q', 'C']).skip(1));
    for (command, arguments) in commands {
        let degree =
            1 + ["Q", "C"].iter().position(|curve| *curve == command).map_or(0, |at| at + 1);
        for controls in points(arguments).chunks(degree) {
            let (curve, steps) = (
                [&all[all.len().saturating_sub(1)..], controls].concat(),
                if degree > 1 { 8 } else { 1 },
            );
            all.extend((1..=steps).map(|step| {
                let mut curve = curve.clone();
                while curve.len() > 1 {
                    curve = curve
                        .windows(2)
                        .map(|ends| between(ends[0], ends[1], f64::from(step) / f64::from(steps)))
                        .collect();
                }
                curve[0]
            }));
        }
    }
    all.windows(2).map(|ends| [ends[0], ends[1]]).collect()
}

fn cross([a, b]: Line, [c, d]: Line) -> bool {
    let side = |a: Point, b: Point, c: Point| {
        (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    };
    side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0
}

fn number(element: Node, name: &str) -> Option<f64> {
    element.attribute(name)?.parse().ok()
}

fn shape(element: Node) -> Option<Area> {
    let pair = |x, y| Some([number(element, x)?, number(element, y)?]);
    let boxed = |low: Point, high: Point| Area {
        centre: between(low, high, 0.5),
        half: [0, 1].map(|axis| (high[axis] - low[axis]).abs() / 2.0),
        is_round: false,
    };
    Some(match element.tag_name().name() {
        "circle" => Area { centre: pair("cx", "cy")?, half: pair("r", "r")?, is_round: true },
        "ellipse" => Area { centre: pair("cx", "cy")?, half: pair("rx", "ry")?, is_round: true },
        "rect" => {
            let ([x, y], [width, height]) = (pair("x", "y")?, pair("width", "height")?);
            boxed([x, y], [x + width, y + height])
        }
        "polygon" => points(element.attribute("points")?)
            .get(..3)
            .map(|corners| boxed(corners[0], corners[2]))?,
        _ => return None,
    })
}

fn label(text: Node) -> Option<Area> {
    let size = text.ancestors().find_map(|element| number(element, "font-size"))?;
    let half = [0.28 * size * text.text()?.chars().count() as f64, 0.4 * size];
    Some(Area {
        centre: [number(text, "x")?, number(text, "y")? - 0.35 * size],
        half,
        is_round: false,
    })
}

pub(crate) fn count(svg: &str) -> Tangles {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(svg, options).unwrap();
    let (mut shapes, mut labels, mut arcs) = (Vec::new(), Vec::new(), Vec::new());
    for group in document.descendants().filter(|element| element.has_tag_name("g")) {
        let title = group
            .children()
            .find(|child| child.has_tag_name("title"))
            .and_then(|title| title.text());
        let title = title.unwrap_or_default();
        match group.attribute("class").and_then(|classes| classes.split(' ').next()) {
            Some("node" | "place" | "transition") => {
                let area = group.children().find_map(shape).unwrap();
                labels.extend(
                    group
                        .children()
                        .filter(|child| child.has_tag_name("text"))
                        .filter_map(label)
                        .filter(|label| !area.holds(label.centre)),
                );
                shapes.push((group.attribute("data-node").unwrap_or(title), area));
            }
            Some("arc" | "edge") => {
                let ends = group
                    .attribute("data-from")
                    .zip(group.attribute("data-to"))
                    .or(title.split_once("->"));
                arcs.push((
                    ends.unwrap(),
                    flatten(group.children().find_map(|child| child.attribute("d")).unwrap()),
                ));
            }
            _ => {}
        }
    }
    let mut tangles = Tangles::default();
    for (at, ((from, to), lines)) in arcs.iter().enumerate() {
        let others = || arcs[..at].iter().flat_map(|arc| &arc.1);
        tangles.crossings += lines
            .iter()
            .map(|&line| others().filter(|&&other| cross(line, other)).count())
            .sum::<usize>();
        let obstacles = shapes
            .iter()
            .filter(|shape| ![*from, *to].contains(&shape.0))
            .map(|shape| &shape.1)
            .chain(&labels);
        tangles.hits +=
            obstacles.filter(|area| lines.iter().any(|&line| area.is_hit_by(line))).count();
    }
    let overlaps =
        |at: usize| shapes[..at].iter().filter(|other| other.1.overlaps(&shapes[at].1)).count();
    Tangles { overlaps: (0..shapes.len()).map(overlaps).sum(), ..tangles }
}
