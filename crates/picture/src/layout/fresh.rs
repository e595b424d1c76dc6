//! The picture of a scene's structure, with no regard to pins: in layers for a flow, as a wheel or
//! a mirror image for equal parts, and by stress for any other net of cycles.

use super::drawing::Drawing;
use super::error::LayoutError;
use super::figure::Figure;
use super::{groups, layers, lettering, routing, stress, symmetry, untangling};
use crate::geometry::Point;

pub(super) fn draw(figure: &Figure) -> Result<Drawing, LayoutError> {
    clearest(figure).map(|drawing| with_room_for_text(figure, drawing))
}

/// The kind that suits the net, unless the other is far less tangled.
fn clearest(figure: &Figure) -> Result<Drawing, LayoutError> {
    /// Layers take too long to be tried just in case, on more nodes and arcs than this.
    const QUICK_IN_LAYERS: usize = 100;
    let nowhere = vec![None; figure.len()];
    let (layered, free) = (|| layers::draw(figure, &nowhere), || free(figure, &nowhere));
    if figure.scene.is_ordered {
        return layered();
    }
    let is_cyclic = figure.is_cyclic();
    let Some(first) = (if is_cyclic { Some(free()) } else { layered().ok() }) else {
        return Ok(free());
    };
    let tangles = first.tangles(figure);
    if let Some(regular) = is_cyclic.then(|| symmetric(figure, &first, tangles)).flatten() {
        return Ok(regular);
    }
    let second = match is_cyclic {
        _ if tangles <= 3 => None,
        true => (figure.len() + figure.arrows.len() <= QUICK_IN_LAYERS)
            .then(layered)
            .and_then(Result::ok),
        false => Some(free()),
    };
    Ok(second.filter(|second| is_much_clearer(second.tangles(figure), tangles)).unwrap_or(first))
}

pub(super) fn is_much_clearer(tangles: usize, than: usize) -> bool {
    tangles + tangles / 4 + 3 < than
}

/// A drawing with no layers, around the nodes that have their places already.
pub(super) fn free(figure: &Figure, fixed: &[Option<Point>]) -> Drawing {
    let mut centres = stress::place(figure, fixed);
    untangling::separate(figure, &mut centres, fixed);
    untangling::untangle(figure, &mut centres, fixed);
    if figure.solid.len() < figure.len() && fixed.iter().all(Option::is_none) {
        groups::separate(figure, &mut centres);
    }
    let whole = |(centre, fixed): (Point, &Option<Point>)| fixed.unwrap_or(centre.rounded());
    routing::draw(figure, &Vec::from_iter(centres.into_iter().zip(fixed).map(whole)), |_| None)
}

/// A picture with the net's symmetry, if it has one that costs few tangles.
fn symmetric(figure: &Figure, rough: &Drawing, tangles: usize) -> Option<Drawing> {
    let symmetry = symmetry::Symmetry::of(figure)?;
    let mut centres = symmetry.place(figure, &rough.centres())?;
    untangling::separate(figure, &mut centres, &vec![None; figure.len()]);
    let centres = Vec::from_iter(centres.into_iter().map(Point::rounded));
    let drawing = Drawing { is_symmetric: true, ..routing::draw(figure, &centres, |_| None) };
    // An arrow from one half to the other crosses its own image, so a plain cycle is no mirror image.
    let is_clear = match symmetry.is_mirror() {
        true => drawing.tangles(figure) <= 2 * tangles,
        false => !is_much_clearer(tangles, drawing.tangles(figure)),
    };
    is_clear.then_some(drawing)
}

/// Spreads the nodes out until no text lies on anything, if a few rounds of that are enough.
fn with_room_for_text(figure: &Figure, drawing: Drawing) -> Drawing {
    const LARGEST: usize = 700;
    let (mut least, mut best) = (drawing.overlaps(figure), None);
    for round in (1..=8).take_while(|_| figure.len() + figure.arrows.len() <= LARGEST) {
        if least == 0 {
            break;
        }
        let growth = 0.1 * f64::from(round);
        // Captions are wide and low, so between the layers of a graph, height helps most.
        let by =
            Point::new(1.0 + if figure.is_tall() { growth / 2.0 } else { growth }, 1.0 + growth);
        let wider = stretched(figure, &drawing, by);
        let overlaps = wider.overlaps(figure);
        if 2 * overlaps <= least {
            (least, best) = (overlaps, Some(wider));
        }
    }
    best.unwrap_or(drawing)
}

fn stretched(figure: &Figure, drawing: &Drawing, by: Point) -> Drawing {
    let scaled = |point: Point| Point::new(point.x * by.x, point.y * by.y);
    let mut wider = drawing.clone();
    wider.shapes.iter_mut().for_each(|shape| shape.centre = scaled(shape.centre).rounded());
    for (arrow, route) in figure.arrows.iter().zip(&mut wider.routes) {
        for point in &mut route.points {
            // What is at a node goes with it.
            let is_at = |&node: &usize| {
                let shape = drawing.shapes[node];
                arrow.from == arrow.to || shape.grown(20.0).reach(*point - shape.centre) <= 1.0
            };
            *point = match [arrow.from, arrow.to].into_iter().find(is_at) {
                Some(node) => *point + wider.shapes[node].centre - drawing.shapes[node].centre,
                None => scaled(*point),
            };
        }
    }
    lettering::place_labels(figure, &mut wider);
    wider.frame_groups(figure);
    lettering::place_captions(figure, &mut wider);
    wider
}
