//! Lays the positions that a text gives over the picture of its structure.

use std::f64::consts::TAU;

use super::drawing::Drawing;
use super::figure::Figure;
use super::{fresh, routing};
use crate::geometry::{Point, Rect};

/// Which of two nodes keeps a place that both want: the earlier kind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hold {
    /// It never makes way.
    Exact,
    Firm,
    Loose,
}

pub(super) struct Pins {
    /// In pixels.
    at: Vec<Option<Point>>,
    /// How many pixels a unit is, for those that are not exact.
    pub(super) scale: f64,
}

impl Pins {
    /// A pin is left out if an earlier node has the same, or if it is not exact and lies so far off
    /// that the others could not be seen beside it.
    pub(super) fn of(figure: &Figure) -> Self {
        const FARTHEST: f64 = 1e12;
        let (mut exact, mut plain) = (Vec::<(usize, Point)>::new(), Vec::new());
        for &at in &figure.solid {
            let node = &figure.scene.nodes[at];
            let alike = if node.is_pin_exact { &mut exact } else { &mut plain };
            let is_usable = |pin: &Point| {
                pin.x.abs().max(pin.y.abs()) < FARTHEST && alike.iter().all(|other| other.1 != *pin)
            };
            let pin = node.pin.map(|pin| Point::new(pin.x(), pin.y())).filter(is_usable);
            alike.extend(pin.map(|pin| (at, pin)));
        }
        let [x, y] = [|pin: Point| pin.x, |pin: Point| pin.y]
            .map(|part| median(plain.iter().map(|pin| part(pin.1)).collect()).unwrap_or(0.0));
        let apart = |pin: Point| (pin - Point::new(x, y)).length();
        let usual = median(plain.iter().map(|pin| apart(pin.1)).collect()).unwrap_or(0.0);
        plain.retain(|pin| apart(pin.1) <= 20.0 * usual + 5000.0);

        let tell_units = plain.len() >= 4 && 3 * (plain.len() + exact.len()) >= figure.solid.len();
        let scale = if tell_units { scale(figure, &plain) } else { 1.0 };
        let mut at = vec![None; figure.len()];
        plain.into_iter().for_each(|(node, pin)| at[node] = Some((pin * scale).rounded()));
        exact.into_iter().for_each(|(node, pin)| at[node] = Some(pin.rounded()));
        Self { at, scale }
    }

    pub(super) fn count(&self) -> usize {
        self.at.iter().flatten().count()
    }

    /// Whether they make a picture of their own, rather than touch up the one of the structure.
    pub(super) fn replace(&self, figure: &Figure, base: &Drawing) -> bool {
        let moved = |(pin, shape): (&Option<Point>, &Rect)| Some(((*pin)? - shape.centre).length());
        let moves = Vec::from_iter(self.at.iter().zip(&base.shapes).filter_map(moved));
        moves.len() >= 3
            && 3 * moves.len() >= figure.solid.len()
            && median(moves).is_some_and(|usual| usual > 1.5 * figure.arrow_length())
    }

    fn hold(&self, figure: &Figure, node: usize) -> Hold {
        match self.at[node] {
            Some(_) if figure.scene.nodes[node].is_pin_exact => Hold::Exact,
            Some(_) => Hold::Firm,
            None => Hold::Loose,
        }
    }

    /// The other nodes find their room around the pinned ones.
    pub(super) fn draw_alone(&self, figure: &Figure) -> Drawing {
        let mut fixed = self.at.clone();
        make_way(figure, &mut fixed, |node| self.hold(figure, node));
        fresh::free(figure, &fixed)
    }

    /// The other nodes stay where they are in `base`, unless a pinned one covers them.
    pub(super) fn draw_over(&self, figure: &Figure, base: &Drawing) -> Drawing {
        let wanted = |(pin, shape): (&Option<Point>, &Rect)| pin.or(Some(shape.centre));
        let mut centres = Vec::from_iter(self.at.iter().zip(&base.shapes).map(wanted));
        make_way(figure, &mut centres, |node| self.hold(figure, node));
        moved(figure, base, &Vec::from_iter(centres.into_iter().flatten()))
    }
}

/// A drawing again, with some nodes in other places.
pub(super) fn moved(figure: &Figure, base: &Drawing, centres: &[Point]) -> Drawing {
    if figure.solid.iter().all(|&node| base.shapes[node].centre == centres[node]) {
        return base.clone();
    }
    routing::draw(figure, centres, |at| Some(base.way(&figure.arrows[at], at)))
}

/// Moves each node that is covered by one with a better hold to the nearest free spot.
pub(super) fn make_way(
    figure: &Figure,
    centres: &mut [Option<Point>],
    hold: impl Fn(usize) -> Hold,
) {
    let mut order = figure.solid.clone();
    order.sort_by_key(|&node| hold(node));
    let holding = order.partition_point(|&node| hold(node) != Hold::Loose);
    for (rank, &node) in order.iter().enumerate().filter(|entry| hold(*entry.1) != Hold::Exact) {
        let Some(wanted) = centres[node] else { continue };
        let touches = |others: &[usize], at: Point, gap: f64| {
            let shape = figure.shape(node, at).grown(gap);
            let others = others.iter().filter(|&&other| other != node);
            others
                .filter_map(|&other| Some(figure.shape(other, centres[other]?)))
                .any(|other| shape.overlaps(other))
        };
        if touches(&order[..rank.min(holding)], wanted, 4.0) {
            let rings = std::iter::successors(Some(16.0), |radius| Some(radius * 1.25));
            let mut spots = rings.flat_map(|radius| {
                (0..12).map(move |at| wanted + Point::at_angle(TAU * f64::from(at) / 12.0) * radius)
            });
            centres[node] = spots.find(|&spot| !touches(&order, spot, 14.0)).map(Point::rounded);
        }
    }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len().checked_sub(1)? / 2).copied()
}

/// Other tools draw smaller nodes, or count in other units. The scale moves in coarse steps, so
/// that a drag seldom has to hold the other nodes against it.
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
    // A few close ones make way instead.
    match needs.get(needs.len() * 4 / 5) {
        Some(&need) if need > 1.0 => 2_f64.powf((2.0 * need.log2()).ceil() / 2.0),
        Some(&need) if need < 0.05 => 2_f64.powf(need.log2().ceil() + 1.0),
        _ => 1.0,
    }
}
