//! Puts the text of each arrow where it cannot be taken for another's.

use super::drawing::{Drawing, Route};
use super::figure::{Figure, text_width};
use crate::geometry::{Point, Rect};

/// A caption that is on its own arrow already stays there, unless an opposite arrow runs alongside.
pub(super) fn place(figure: &Figure, drawing: &mut Drawing) {
    for (at, arrow) in figure.arrows.iter().enumerate() {
        let Some(text) = arrow.caption() else { continue };
        let (route, half) = (&drawing.routes[at], Point::new(text_width(&text) / 2.0 + 2.0, 8.0));
        let opposite =
            arrow.opposite.filter(|&other| other != at).map(|other| &drawing.routes[other]);
        let touches = |route: &Route, spot: Rect| route.lines().any(|line| spot.is_hit_by(line));
        let covers_opposite = |spot| opposite.is_some_and(|other| touches(other, spot));
        if route.label.is_some_and(|spot| touches(route, spot) && !covers_opposite(spot)) {
            continue;
        }
        let spots = route.lines().flat_map(|line @ [a, b]| {
            [0.5, 0.35, 0.65].map(|part| {
                let spot = Rect { centre: a + (b - a) * part, half };
                opposite
                    .filter(|_| covers_opposite(spot))
                    .map_or(spot, |other| beside(spot, line, other))
            })
        });
        let captions = drawing.routes.iter().enumerate().filter(|entry| entry.0 != at);
        let taken = captions
            .flat_map(|entry| &entry.1.label)
            .chain(drawing.labels.iter().flatten())
            .chain(figure.solid.iter().map(|&node| &drawing.shapes[node]));
        drawing.routes[at].label =
            spots.min_by_key(|spot| taken.clone().filter(|&&other| spot.overlaps(other)).count());
    }
}

/// Moves a spot off its line, to the side that is away from the other route.
fn beside(spot: Rect, [a, b]: [Point; 2], other: &Route) -> Rect {
    let across = Point::new(a.y - b.y, b.x - a.x) * (1.0 / (b - a).length().max(1.0));
    let side = across.dot(a - Point::mean(other.points.iter().copied())).signum();
    let clear = across.x.abs() * spot.half.x + across.y.abs() * spot.half.y;
    Rect { centre: spot.centre + across * (side * clear), ..spot }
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
            for route in Layout::new(&scene, None).unwrap().drawing.routes {
                let caption = route.label.unwrap().grown(1.0);
                assert!(route.lines().any(|line| caption.is_hit_by(line)), "{seed}: {route:?}");
            }
        }
    }
}
