//! Which of the positions that a file gives can be drawn, and at what scale.

use super::figure::Figure;
use crate::geometry::{Point, Rect};

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len().checked_sub(1)? / 2).copied()
}

/// The pins in pixels, and how many of those a unit is. A pin is left out if an earlier node has
/// the same, or if it lies so far off that the others could not be seen beside it.
pub(super) fn usable(figure: &Figure) -> (Vec<Option<Point>>, f64) {
    const FARTHEST: f64 = 1e12;
    let mut pins: Vec<(usize, Point)> = Vec::new();
    for &node in &figure.solid {
        let pin = figure.scene.nodes[node].pin.map(|pin| Point::new(pin.x(), pin.y()));
        let is_usable = |pin: &Point| {
            pin.x.abs().max(pin.y.abs()) < FARTHEST && pins.iter().all(|other| other.1 != *pin)
        };
        pins.extend(pin.filter(is_usable).map(|pin| (node, pin)));
    }
    let [x, y] = [|pin: Point| pin.x, |pin: Point| pin.y]
        .map(|part| median(pins.iter().map(|pin| part(pin.1)).collect()));
    let apart = |pin: Point| (pin - Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0))).length();
    let usual = median(pins.iter().map(|pin| apart(pin.1)).collect()).unwrap_or(0.0);
    pins.retain(|pin| apart(pin.1) <= 20.0 * usual + 5000.0);

    let (scale, mut all) = (scale(figure, &pins), vec![None; figure.len()]);
    pins.into_iter().for_each(|(node, pin)| all[node] = Some(pin * scale));
    (all, scale)
}

/// Other tools draw smaller nodes, or count in other units. The scale moves in coarse steps, so
/// that dragging a node does not change it.
fn scale(figure: &Figure, pins: &[(usize, Point)]) -> f64 {
    let need = |&(node, at): &(usize, Point)| {
        let reach = |&(other, there): &(usize, Point)| {
            Rect { centre: at, half: figure.halves[node] + figure.halves[other] }
                .grown(16.0)
                .reach(there - at)
        };
        1.0 / pins.iter().filter(|other| other.0 != node).map(reach).fold(f64::INFINITY, f64::min)
    };
    let mut needs: Vec<_> = pins.iter().map(need).collect();
    needs.sort_by(f64::total_cmp);
    // A few pins say nothing about units, and a few close ones are pushed apart instead.
    match needs.get(needs.len() * 4 / 5).filter(|_| needs.len() >= 4) {
        Some(&need) if need > 1.0 => 2_f64.powf((2.0 * need.log2()).ceil() / 2.0),
        Some(&need) if need < 0.05 => 2_f64.powf(need.log2().ceil() + 1.0),
        _ => 1.0,
    }
}
