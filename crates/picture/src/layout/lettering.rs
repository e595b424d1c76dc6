//! Puts text where it covers nothing: the names of circles, the captions of arrows, and notes.

use super::drawing::{Drawing, Route};
use super::figure::Figure;
use crate::geometry::{Point, Rect};
use crate::text::extent;

const BELOW_FIRST: [(f64, f64); 8] = [
    (0.0, 1.0),
    (0.0, -1.0),
    (1.0, 0.0),
    (-1.0, 0.0),
    (1.0, 1.0),
    (-1.0, 1.0),
    (1.0, -1.0),
    (-1.0, -1.0),
];

/// What is on the page already.
struct Taken {
    boxes: Vec<Rect>,
    heads: Vec<Rect>,
    /// Each with the number of its arrow.
    lines: Vec<(usize, [Point; 2])>,
}

impl Taken {
    fn of(figure: &Figure, drawing: &Drawing) -> Self {
        let (mut heads, mut lines) = (Vec::new(), Vec::new());
        for (at, (arrow, route)) in figure.arrows.iter().zip(&drawing.routes).enumerate() {
            let head = |[from, tip]: [Point; 2]| Rect {
                centre: tip + (from - tip) * (4.5 / (from - tip).length().max(1.0)),
                half: Point::new(4.5, 4.5),
            };
            let back = route.lines().next().filter(|_| arrow.is_two_way).map(|[a, b]| [b, a]);
            heads.extend(route.lines().last().into_iter().chain(back).map(head));
            lines.extend(route.lines().map(|line| (at, line)));
        }
        Self { boxes: drawing.boxes(figure).collect(), heads, lines }
    }

    /// Takes the best of some spots, each of which comes with a cost of its own.
    fn take(&mut self, spots: &[(Rect, usize)], own_arrow: Option<usize>) -> Option<Rect> {
        const BOX: usize = 1000;
        const HEAD: usize = 100;
        const LINE: usize = 10;
        let area = Rect::around(spots.iter().map(|spot| spot.0))?.grown(2.0);
        let near =
            |all: &[Rect]| Vec::from_iter(all.iter().copied().filter(|&one| area.overlaps(one)));
        let (boxes, heads) = (near(&self.boxes), near(&self.heads));
        let lines = self.lines.iter().filter(|line| Some(line.0) != own_arrow);
        let lines = Vec::from_iter(lines.map(|line| line.1).filter(|&line| area.is_hit_by(line)));
        let mut best = (usize::MAX, area);
        for &(spot, own) in spots {
            let covered =
                |all: &[Rect]| all.iter().filter(|one| spot.grown(1.0).overlaps(**one)).count();
            let cost = if own < best.0 { own + BOX * covered(&boxes) } else { continue };
            let cost = if cost < best.0 { cost + HEAD * covered(&heads) } else { continue };
            let crossed = lines.iter().filter(|&&line| spot.grown(1.0).is_hit_by(line)).count();
            best = std::cmp::min_by_key(best, (cost + LINE * crossed, spot), |one| one.0);
        }
        self.boxes.push(best.1);
        Some(best.1)
    }
}

/// Spots on all sides of a node. Farther off they cost more, as they seem less its own.
fn around(shape: Rect, is_round: bool, half: Point, gaps: &[f64]) -> Vec<(Rect, usize)> {
    let spot = |gap: f64, (x, y): (f64, f64)| {
        let reach = match is_round && x * y != 0.0 {
            true => shape.half * 0.75 + Point::new(gap - 2.0, gap - 2.0),
            false => shape.half + Point::new(gap, gap),
        };
        let step = Point::new(x * (reach.x + half.x), y * (reach.y + half.y));
        (Rect { centre: shape.centre + step, half }, (4.0 * (gap - gaps[0])) as usize)
    };
    gaps.iter().flat_map(|&gap| BELOW_FIRST.map(|side| spot(gap, side))).collect()
}

/// Below its circle, unless another side is freer. Frames and captions come later.
pub(super) fn place_labels(figure: &Figure, drawing: &mut Drawing) {
    drawing.labels = vec![None; figure.len()];
    drawing.titles.clear();
    drawing.routes.iter_mut().for_each(|route| route.label = None);
    let mut taken = Taken::of(figure, drawing);
    for (node, half) in figure.labels.iter().enumerate() {
        let Some(half) = *half else { continue };
        // Its own circle is round, so a corner of that box is free.
        let own = taken.boxes.iter().position(|&one| one == drawing.shapes[node]);
        let own = own.map(|at| taken.boxes.swap_remove(at));
        let spots = around(drawing.shapes[node], true, half, &[3.5, 12.0]);
        drawing.labels[node] = taken.take(&spots, None);
        taken.boxes.extend(own);
    }
}

/// On its own arrow or right beside it, so that it cannot be taken for another's.
pub(super) fn place_captions(figure: &Figure, drawing: &mut Drawing) {
    let mut taken = Taken::of(figure, drawing);
    // A short arrow has the least choice.
    let mut order = Vec::from_iter(0..figure.arrows.len());
    order.sort_by_cached_key(|&at| drawing.routes[at].length() as u64);
    for at in order {
        let lines = figure.arrows[at].lines();
        if !lines.is_empty() {
            let spots = along(&drawing.routes[at], extent(&lines) + Point::new(2.0, 1.5));
            drawing.routes[at].label = taken.take(&spots, Some(at));
        }
    }
}

fn along(route: &Route, half: Point) -> Vec<(Rect, usize)> {
    let steps = (route.length() / 24.0).clamp(6.0, 20.0) as i32;
    let mut spots = Vec::new();
    for step in (0..steps).flat_map(|step| [-step, step + 1]) {
        let part = 0.5 + 0.44 * f64::from(step) / f64::from(steps);
        let Some((centre, way)) = route.at(part) else { continue };
        let across = Point::new(-way.y, way.x);
        let clear = across.x.abs() * half.x + across.y.abs() * half.y;
        for (side, cost) in [(0.0, 0), (1.0, 3), (-1.0, 3)] {
            let spot = Rect { centre: centre + across * (side * clear), half };
            spots.push((spot, cost + (12.0 * (part - 0.5).abs()) as usize));
        }
    }
    spots
}

/// Where the note of each node goes. Notes come and go with the game, so nothing makes way for them.
pub(super) fn notes(figure: &Figure, drawing: &Drawing) -> Vec<Option<Rect>> {
    let mut taken = None;
    let note = |(at, node): (usize, &crate::Node)| {
        let half = extent(&[node.note.clone()?]);
        let spots = around(drawing.shapes[at], false, half, &[2.0, 6.0, 12.0, 20.0, 32.0, 48.0]);
        taken.get_or_insert_with(|| Taken::of(figure, drawing)).take(&spots, None)
    };
    figure.scene.nodes.iter().enumerate().map(note).collect()
}

#[cfg(test)]
mod tests {
    use crate::{Layout, Node, Scene};

    #[test]
    fn each_caption_is_by_its_own_arrow() {
        for seed in 0..60 {
            let (mut rng, mut scene) = (fastrand::Rng::with_seed(seed), Scene::default());
            scene.is_ordered = true;
            for at in 0..8 {
                scene.add(Node::state(at.to_string(), format!("marking {at}")));
                if at > 0 {
                    let parent = rng.usize(..at);
                    scene.connect_with(parent, at, "forward".into());
                    if rng.bool() {
                        scene.connect_with(at, parent, "back".into());
                    }
                }
            }
            for route in &Layout::new(&scene, None).unwrap().drawing.routes {
                let caption = route.label.unwrap().grown(1.0);
                assert!(route.lines().any(|line| caption.is_hit_by(line)), "{seed}: {route:?}");
            }
        }
    }
}
