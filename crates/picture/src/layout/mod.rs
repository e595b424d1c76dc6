//! Where things go. A layout follows from its scene alone, in three steps:
//!
//! 1. `fresh` draws the structure, and knows nothing of pins.
//! 2. `pins` moves the pinned nodes there, so a new pin moves one node.
//! 3. A scene that folds or leaves out a part of another takes its positions from that.

mod continuing;
mod detour;
mod drawing;
mod error;
mod figure;
mod fresh;
mod groups;
mod layers;
mod lettering;
mod outline;
mod pins;
mod routing;
mod stress;
mod symmetry;
mod untangling;

use std::collections::HashMap;
use std::sync::Arc;

use pnet_source::Position;

pub(crate) use self::drawing::Drawing;
pub use self::error::LayoutError;
use self::figure::Figure;
pub(crate) use self::figure::RADIUS;
use self::outline::Outline;
use self::pins::Pins;
use crate::Scene;
use crate::geometry::{Point, Rect};
use crate::scene::{Arrow, Form};

/// The most nodes and arcs, together, that are laid out.
pub const LAYOUT_LIMIT: usize = 3000;

/// Up to this many places and transitions, folding moves none of them. In a larger net, that would
/// leave the boxes too far apart to be read.
const STILL_UP_TO: usize = 80;

/// The positions of a scene's nodes and arrows.
#[derive(Clone, Debug)]
pub struct Layout {
    outline: Arc<Outline>,
    /// Each with whether it is exact. None if the positions come from `whole`.
    pins: Option<Vec<(Option<Position>, bool)>>,
    /// The picture of the structure, if it was needed.
    base: Option<Arc<Drawing>>,
    /// Whether the nodes without pins are where the base has them.
    follows_base: bool,
    pub(crate) drawing: Arc<Drawing>,
    /// How many pixels a unit of the pins is.
    scale: f64,
    whole: Option<Arc<Self>>,
}

impl Layout {
    /// Lays a scene out. Nodes that an earlier layout has too stay near their places.
    ///
    /// # Errors
    /// When the scene is larger than [`LAYOUT_LIMIT`].
    pub fn new(scene: &Scene, earlier: Option<&Self>) -> Result<Self, LayoutError> {
        let Some((earlier, seeds)) = earlier.and_then(|one| Some((one, one.seeds(scene)?))) else {
            return Self::of(scene, earlier);
        };
        let was_layered = earlier.base.as_ref().is_some_and(|base| base.is_layered);
        Self::alone(scene, Some(earlier), |figure| continuing::draw(figure, &seeds, was_layered))
    }

    /// The one layout of a scene. `cache` only saves work, where it was made for a like scene.
    ///
    /// # Errors
    /// When the scene is larger than [`LAYOUT_LIMIT`].
    #[doc(hidden)]
    pub fn of(scene: &Scene, cache: Option<&Self>) -> Result<Self, LayoutError> {
        let is_small = |whole: &Scene| {
            whole.nodes.iter().filter(|node| node.form == Form::Single).count() <= STILL_UP_TO
        };
        let matters =
            |whole: &&Scene| is_small(whole) || whole.nodes.iter().any(|node| node.pin.is_some());
        let Some(whole) = scene.whole.as_deref().filter(matters) else {
            return Self::alone(scene, cache, fresh::draw);
        };
        Self::part(scene, Self::alone(whole, cache, fresh::draw)?, is_small(whole), cache)
    }

    fn alone(
        scene: &Scene,
        cache: Option<&Self>,
        structure: impl FnOnce(&Figure) -> Result<Drawing, LayoutError>,
    ) -> Result<Self, LayoutError> {
        let (outline, like) = outline(scene, cache)?;
        let given = Some(scene.nodes.iter().map(|node| (node.pin, node.is_pin_exact)).collect());
        if let Some(same) = like.filter(|like| like.pins == given) {
            return Ok(same.clone());
        }
        let figure = Figure::new(scene, &outline.arrows);
        let (pins, mut base) = (Pins::of(&figure), like.and_then(|like| like.base.clone()));
        let is_needed = pins.count() < figure.solid.len();
        if is_needed && base.is_none() {
            base = Some(Arc::new(structure(&figure)?));
        }
        let below = base.as_ref().filter(|base| is_needed && !pins.replace(&figure, base));
        let drawing = Arc::new(match below {
            Some(base) => pins.draw_over(&figure, base),
            None => pins.draw_alone(&figure),
        });
        let (follows_base, scale) = (below.is_some(), pins.scale);
        Ok(Self { outline, pins: given, base, follows_base, drawing, scale, whole: None })
    }

    /// Each node is where it is in the whole. Of a large whole, it only takes how far that has
    /// moved it.
    fn part(
        scene: &Scene,
        whole: Self,
        is_small: bool,
        cache: Option<&Self>,
    ) -> Result<Self, LayoutError> {
        let (outline, like) = outline(scene, cache)?;
        let is_same = |known: &Arc<Self>| Arc::ptr_eq(&known.drawing, &whole.drawing);
        if let Some(same) = like.filter(|like| like.whole.as_ref().is_some_and(is_same)) {
            return Ok(same.clone());
        }
        let figure = Figure::new(scene, &outline.arrows);
        let numbers: Option<Vec<_>> = whole.outline.numbers(scene).into_iter().collect();
        let numbers = numbers.ok_or_else(|| LayoutError("it is no part of its whole".into()))?;
        let mut centres = Vec::from_iter(numbers.iter().map(|&at| whole.drawing.shapes[at].centre));
        let mut base = like.and_then(|like| like.base.clone());
        let drawing = match whole.base.as_ref().filter(|_| whole.follows_base && !is_small) {
            Some(before) => {
                let own = base.take().map_or_else(|| fresh::draw(&figure).map(Arc::new), Ok)?;
                for (node, centre) in centres.iter_mut().enumerate() {
                    let shift = *centre - before.shapes[numbers[node]].centre;
                    let is_box = scene.nodes[node].form != Form::Single;
                    *centre =
                        own.shapes[node].centre + if is_box { Point::default() } else { shift };
                }
                pins::moved(&figure, base.insert(own), &centres)
            }
            None => {
                let ends = whole.arrows().iter().map(|arrow| (arrow.from, arrow.to));
                let known: HashMap<_, _> = ends.zip(0..).collect();
                routing::draw(&figure, &centres, |at| {
                    let Arrow { from, to, .. } = figure.arrows[at];
                    let &at = known.get(&(numbers[from], numbers[to]))?;
                    Some(whole.drawing.way(&whole.arrows()[at], at))
                })
            }
        };
        let (drawing, scale, whole) = (Arc::new(drawing), whole.scale, Some(Arc::new(whole)));
        Ok(Self { outline, pins: None, base, follows_base: false, drawing, scale, whole })
    }

    /// The centre of a numbered node, in pixels from the top left.
    pub fn position(&self, node: usize) -> (f64, f64) {
        let from_corner = self.drawing.shapes[node].centre - self.drawing.bounds().low();
        (from_corner.x, from_corner.y)
    }

    /// The centre of a numbered node as the SVG has it, which is also its exact pin.
    #[doc(hidden)]
    pub fn centre(&self, node: usize) -> (f64, f64) {
        let Point { x, y } = self.drawing.shapes[node].centre;
        (x, y)
    }

    /// The pin that holds a numbered node this many pixels right of and below where it is.
    pub fn pin(&self, node: usize, (right, down): (f64, f64)) -> (f64, f64) {
        let pin = (self.drawing.shapes[node].centre + Point::new(right, down)) * (1.0 / self.scale);
        (pin.x, pin.y)
    }

    pub(crate) fn arrows(&self) -> &[Arrow] {
        &self.outline.arrows
    }

    /// Where the note of each node goes.
    pub(crate) fn notes(&self, scene: &Scene) -> Vec<Option<Rect>> {
        lettering::notes(&Figure::new(scene, self.arrows()), &self.drawing)
    }

    /// Where each node of a scene was. None if little is left, which would only cramp the new picture.
    fn seeds(&self, scene: &Scene) -> Option<Vec<Option<Point>>> {
        let shapes = &self.base.as_ref()?.shapes;
        let seeds = self.outline.numbers(scene).into_iter().map(|at| Some(shapes[at?].centre));
        let seeds = Vec::from_iter(seeds);
        (4 * seeds.iter().flatten().count() >= 3 * seeds.len().max(shapes.len())).then_some(seeds)
    }
}

impl Scene {
    /// Whether it is within [`LAYOUT_LIMIT`].
    #[doc(hidden)]
    pub fn fits(&self) -> bool {
        self.nodes.len() + self.arrows().len() <= LAYOUT_LIMIT
    }
}

/// With a layout from the cache that has the same.
fn outline<'a>(
    scene: &Scene,
    cache: Option<&'a Layout>,
) -> Result<(Arc<Outline>, Option<&'a Layout>), LayoutError> {
    let outline = Outline::of(scene);
    let size = outline.size();
    if size > LAYOUT_LIMIT {
        return Err(LayoutError(format!(
            "it has {size} nodes and arcs, and at most {LAYOUT_LIMIT} can be laid out"
        )));
    }
    let mut cached = std::iter::successors(cache, |layout| layout.whole.as_deref());
    let like = cached.find(|layout| *layout.outline == outline);
    Ok((Arc::new(outline), like))
}
