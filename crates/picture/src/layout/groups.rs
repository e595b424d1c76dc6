//! Keeps what is no member of a group out of its frame.

use super::figure::Figure;
use crate::geometry::{Point, Rect};

/// Moves the members of each group, and then the groups as wholes, until no two siblings overlap.
pub(super) fn separate(figure: &Figure, centres: &mut [Point]) {
    let nodes = &figure.scene.nodes;
    let groups = (0..nodes.len()).rev().filter(|&at| figure.is_group(at));
    let mut rooms: Vec<_> =
        centres.iter().enumerate().map(|(node, &centre)| figure.room(node, centre)).collect();
    for parent in groups.map(Some).chain([None]) {
        let members: Vec<_> = (0..nodes.len()).filter(|&at| nodes[at].parent == parent).collect();
        let mut boxes: Vec<_> = members.iter().map(|&at| rooms[at]).collect();
        spread(&mut boxes);
        for (&member, room) in members.iter().zip(&boxes) {
            let by = room.centre - rooms[member].centre;
            (0..nodes.len())
                .filter(|&at| figure.lineage(at).any(|outer| outer == member))
                .for_each(|at| centres[at] = centres[at] + by);
        }
        if let Some(group) = parent {
            // A label may come to lie on either side of its circle.
            let labelled = |(&member, room): (&usize, Rect)| Rect {
                half: room.half
                    + Point::new(figure.labels[member].map_or(0.0, |label| label.x + 8.0), 0.0),
                ..room
            };
            let Rect { centre, half } = Rect::around(members.iter().zip(boxes).map(labelled))
                .unwrap_or_default()
                .grown(14.0);
            rooms[group] = Rect {
                centre,
                half: Point::new(half.x.max(figure.halves[group].x + 10.0), half.y + 8.0),
            };
        }
    }
}

fn spread(boxes: &mut [Rect]) {
    for round in 1_u32.. {
        let mut is_crowded = false;
        for (a, b) in (0..boxes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let (first, second) = (boxes[a], boxes[b]);
            if first.overlaps(second) {
                let push = first.escape(second, (a + b) as f64);
                let [own, other] = [first, second].map(|one| one.half.x * one.half.y);
                let share = other / (own + other);
                (boxes[a].centre, boxes[b].centre, is_crowded) =
                    (first.centre - push * share, second.centre + push * (1.0 - share), true);
            }
        }
        if !is_crowded {
            return;
        } else if round % 12 == 0 {
            boxes.iter_mut().for_each(|one| one.centre = one.centre * 1.08);
        }
    }
}
