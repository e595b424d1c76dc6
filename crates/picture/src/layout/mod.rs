//! Where things go: in layers for a flow, as a wheel for a ring of equal parts, and by stress for
//! any other net of cycles or one with pins.

mod captions;
mod detour;
mod drawing;
mod figure;
mod groups;
mod layers;
mod pins;
mod routing;
mod stress;
mod symmetry;
mod untangling;

use std::collections::HashMap;
use std::fmt;

use pnet_source::Position;

pub(crate) use self::drawing::Drawing;
use self::figure::Figure;
pub(crate) use self::figure::{FONT_SIZE, LINE_HEIGHT, RADIUS, text_width};
use crate::Scene;
use crate::geometry::Point;
use crate::scene::Arrow;

/// The most nodes and arcs, together, that are laid out.
pub const LAYOUT_LIMIT: usize = 3000;

/// A picture of up to this many nodes is made anew after an edit, if that is much the clearer.
const SMALL: usize = 40;

/// Why a scene has no layout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayoutError(String);

impl fmt::Display for LayoutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LayoutError {}

/// The positions of a scene's nodes and arrows.
#[derive(Clone, Debug)]
pub struct Layout {
    /// All that the positions depend on.
    outline: (Vec<Outline>, Vec<Arrow>),
    pub(crate) drawing: Drawing,
    /// How many pixels a unit of the pins is.
    scale: f64,
}

#[derive(Clone, Debug, PartialEq)]
struct Outline {
    key: String,
    caption: String,
    parent: Option<usize>,
    pin: Option<Position>,
}

impl Layout {
    /// Lays a scene out. Nodes that an earlier layout has too stay near their places.
    ///
    /// # Errors
    /// When the scene is larger than [`LAYOUT_LIMIT`].
    pub fn new(scene: &Scene, earlier: Option<&Self>) -> Result<Self, LayoutError> {
        let outline = |node: &crate::Node| Outline {
            key: node.key.clone(),
            caption: node.caption(),
            parent: node.parent,
            pin: node.pin,
        };
        let outline = (scene.nodes.iter().map(outline).collect(), scene.arrows());
        if let Some(same) = earlier.filter(|earlier| earlier.outline == outline) {
            return Ok(same.clone());
        }
        let size = scene.nodes.len() + outline.1.len();
        if size > LAYOUT_LIMIT {
            return Err(LayoutError(format!(
                "it has {size} nodes and arcs, and at most {LAYOUT_LIMIT} can be laid out"
            )));
        }
        let figure = Figure::new(scene, &outline.1);
        let (pins, scale) = pins::usable(&figure);
        let has_pins = pins.iter().any(Option::is_some);
        // Clearing the pins asks for a new picture, and another scale moves them all.
        let earlier =
            earlier.filter(|earlier| earlier.scale == scale && (has_pins || !earlier.has_pins()));
        let seeds =
            earlier.and_then(|earlier| Some((earlier.seeds(scene)?, earlier.drawing.is_layered)));
        let drawing = match (has_pins, seeds) {
            (true, seeds) => {
                let is_under_pin = |at: usize, seed: Point| {
                    let covers = |(other, pin): (usize, &Option<Point>)| {
                        pin.is_some_and(|pin| {
                            figure.shape(other, pin).grown(8.0).overlaps(figure.shape(at, seed))
                        })
                    };
                    pins.iter().enumerate().any(covers)
                };
                let kept = |at: usize| {
                    pins[at]
                        .or_else(|| seeds.as_ref()?.0[at].filter(|&seed| !is_under_pin(at, seed)))
                };
                Drawing::free(&figure, &Vec::from_iter((0..pins.len()).map(kept)))
            }
            (false, Some((seeds, was_layered))) => continued(&figure, &seeds, was_layered)?,
            (false, None) => fresh(&figure)?,
        };
        Ok(Self { outline, drawing, scale })
    }

    /// The centre of a numbered node, in pixels from the top left.
    pub fn position(&self, node: usize) -> (f64, f64) {
        let from_corner = self.drawing.shapes[node].centre - self.drawing.bounds().low();
        (from_corner.x, from_corner.y)
    }

    /// The pin that holds a numbered node this many pixels right of and below where it is.
    pub fn pin(&self, node: usize, (right, down): (f64, f64)) -> (f64, f64) {
        let pin = (self.drawing.shapes[node].centre + Point::new(right, down)) * (1.0 / self.scale);
        (pin.x, pin.y)
    }

    pub(crate) fn arrows(&self) -> &[Arrow] {
        &self.outline.1
    }

    fn has_pins(&self) -> bool {
        self.outline.0.iter().any(|node| node.pin.is_some())
    }

    /// Where each node of a scene was. None if little is left, which would only cramp the new picture.
    fn seeds(&self, scene: &Scene) -> Option<Vec<Option<Point>>> {
        let known = self.outline.0.iter().zip(&self.drawing.shapes);
        let known: HashMap<_, _> =
            known.map(|(node, shape)| (node.key.as_str(), shape.centre)).collect();
        let seeds: Vec<_> =
            scene.nodes.iter().map(|node| known.get(node.key.as_str()).copied()).collect();
        (4 * seeds.iter().flatten().count() >= 3 * seeds.len().max(known.len())).then_some(seeds)
    }
}

/// The kind that suits the net, unless the other is far less tangled.
fn fresh(figure: &Figure) -> Result<Drawing, LayoutError> {
    /// Layers take too long to be tried just in case, on more nodes and arcs than this.
    const QUICK_IN_LAYERS: usize = 100;
    let nowhere = vec![None; figure.len()];
    let (layered, free) = (|| layers::draw(figure, &nowhere), || Drawing::free(figure, &nowhere));
    if figure.scene.is_ordered {
        return layered();
    }
    let is_cyclic = figure.is_cyclic();
    let Some(first) = (if is_cyclic { Some(free()) } else { layered().ok() }) else {
        return Ok(free());
    };
    let tangles = first.tangles(figure);
    let wheel = is_cyclic.then(|| first.symmetric(figure)).flatten();
    if let Some(wheel) = wheel.filter(|wheel| !is_much_clearer(tangles, wheel.tangles(figure))) {
        return Ok(wheel);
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

fn is_much_clearer(tangles: usize, than: usize) -> bool {
    tangles + tangles / 4 + 3 < than
}

fn continued(
    figure: &Figure,
    seeds: &[Option<Point>],
    was_layered: bool,
) -> Result<Drawing, LayoutError> {
    let is_small = figure.len() <= SMALL;
    // A small net that is being typed becomes a ring once it closes.
    if figure.scene.is_ordered || was_layered && !(is_small && figure.is_cyclic()) {
        return layers::draw(
            figure,
            &if was_layered { seeds.to_vec() } else { vec![None; seeds.len()] },
        );
    }
    let kept = (!was_layered).then(|| Drawing::free(figure, seeds));
    let Some(kept) = kept.clone().filter(|_| !is_small) else {
        let anew = fresh(figure)?;
        let is_good_enough = |kept: &Drawing| {
            let has_new_part = anew.is_symmetric && seeds.contains(&None);
            !is_much_clearer(anew.tangles(figure), kept.tangles(figure))
                && kept.is_even()
                && !has_new_part
        };
        return match kept.filter(is_good_enough) {
            Some(kept) => Ok(kept),
            None if anew.is_layered && was_layered => layers::draw(figure, seeds),
            None if anew.is_layered => Ok(anew),
            None if anew.is_symmetric => Ok(anew),
            None => Ok(Drawing::free(figure, &stress::aligned(&anew.centres(), seeds))),
        };
    };
    Ok(kept)
}
