//! Where things go, by `graphlay`'s layered layout.

use std::collections::HashMap;
use std::fmt;

use graphlay::{Edge, GraphBuilder, LayoutOptions, Margins, NodeId, Point, Shape, Size};
use unicode_width::UnicodeWidthStr;

use crate::scene::{Arrow, Form};
use crate::{Node, Scene};

/// The most nodes and arcs, together, that are laid out.
pub const LAYOUT_LIMIT: usize = 3000;

pub(crate) const FONT_SIZE: f64 = 13.0;
pub(crate) const RADIUS: f64 = 17.0;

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
    pub(crate) drawing: graphlay::Layout,
}

/// A node's key, its caption and its parent.
type Outline = (String, String, Option<usize>);

/// A generous guess, because the font is the viewer's.
pub(crate) fn text_width(text: &str) -> f64 {
    0.62 * FONT_SIZE * text.width() as f64
}

impl Layout {
    /// Lays a scene out. Nodes that an earlier layout has too stay near their places.
    ///
    /// # Errors
    /// When the scene is larger than [`LAYOUT_LIMIT`].
    pub fn new(scene: &Scene, earlier: Option<&Self>) -> Result<Self, LayoutError> {
        let names = scene
            .nodes
            .iter()
            .map(|node| (node.key.clone(), node.caption(), node.parent))
            .collect();
        let outline = (names, scene.arrows());
        if let Some(same) = earlier.filter(|earlier| earlier.outline == outline) {
            return Ok(same.clone());
        }
        let size = scene.nodes.len() + outline.1.len();
        if size > LAYOUT_LIMIT {
            return Err(LayoutError(format!(
                "it has {size} nodes and arcs, and at most {LAYOUT_LIMIT} can be laid out"
            )));
        }
        let seeds = earlier.map(|earlier| earlier.seeds(scene)).unwrap_or_default();
        let mut graph = GraphBuilder::new();
        for node in &scene.nodes {
            graph.add_node(graphlay::Node {
                position: seeds.get(node.key.as_str()).copied(),
                parent: node.parent.map(|parent| NodeId(parent as u32)),
                ..shape(node)
            });
        }
        for (arrow, is_backward) in outline.1.iter().zip(backward_arrows(scene, &outline.1)) {
            let label_size = (arrow.weight != 1)
                .then(|| Size::new(text_width(&arrow.weight.to_string()) + 6.0, 16.0));
            let edge = Edge::new(NodeId(arrow.from as u32), NodeId(arrow.to as u32));
            graph.add_edge(Edge { label_size, reverse_for_ranking: is_backward, ..edge });
        }
        let graph = graph.build();
        let drawing = graphlay::layout(&graph, &careful(size))
            .or_else(|_| graphlay::layout(&graph, &quick()));
        let mut drawing = drawing.map_err(|cause| match cause {
            graphlay::LayoutError::TooLarge { .. } => {
                LayoutError("too many of its arcs would run far across it".into())
            }
            other => LayoutError(other.to_string()),
        })?;
        if scene.nodes.iter().all(|node| node.form != Form::Group) {
            narrow_gaps(&mut drawing);
        }
        for (arrow, route) in outline.1.iter().zip(&mut drawing.edges) {
            for node in [arrow.to, arrow.from] {
                if scene.nodes[node].tokens.is_some() {
                    aim_at(&mut route.points, drawing.nodes[node].center);
                }
                route.points.reverse();
            }
        }
        Ok(Self { outline, drawing })
    }

    /// The centre of a numbered node, in pixels from the top left.
    pub fn position(&self, node: usize) -> (f64, f64) {
        let (centre, corner) = (self.drawing.nodes[node].center, self.drawing.bounds.min);
        (centre.x - corner.x, centre.y - corner.y)
    }

    pub(crate) fn arrows(&self) -> &[Arrow] {
        &self.outline.1
    }

    /// None if little of the earlier picture is left, which would only cramp the new one.
    fn seeds(&self, scene: &Scene) -> HashMap<&str, Point> {
        let known = self.outline.0.iter().zip(&self.drawing.nodes);
        let seeds: HashMap<_, _> =
            known.map(|(name, placed)| (name.0.as_str(), placed.center)).collect();
        let kept = scene.nodes.iter().filter(|node| seeds.contains_key(node.key.as_str())).count();
        if 4 * kept >= 3 * scene.nodes.len().max(seeds.len()) { seeds } else { HashMap::new() }
    }
}

/// The layout widens a gap between layers for each long arrow that crosses it, which in a tall
/// picture pushes neighbours out of one another's view.
fn narrow_gaps(drawing: &mut graphlay::Layout) {
    const WIDEST: f64 = 200.0;
    let extent = |node: &graphlay::Placement| {
        (node.center.x - node.size.width / 2.0, node.center.x + node.size.width / 2.0)
    };
    let mut extents: Vec<_> = drawing.nodes.iter().map(extent).collect();
    extents.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut gaps, mut reached) = (Vec::new(), extents.first().map_or(0.0, |first| first.1));
    for (left, right) in extents {
        gaps.extend((left - reached > WIDEST).then_some((reached, left - reached)));
        reached = reached.max(right);
    }
    let routes = drawing
        .edges
        .iter_mut()
        .flat_map(|route| route.points.iter_mut().chain(&mut route.label_anchor));
    for point in drawing
        .nodes
        .iter_mut()
        .map(|node| &mut node.center)
        .chain(routes)
        .chain([&mut drawing.bounds.max])
    {
        let saved = |&(start, width): &(f64, f64)| {
            (point.x - start).clamp(0.0, width) * (1.0 - WIDEST / width)
        };
        point.x -= gaps.iter().map(saved).sum::<f64>();
    }
}

/// Turns the end of a line to point at the centre of its circle.
fn aim_at(points: &mut [Point], centre: Point) {
    if let [.., before, end] = points {
        let (dx, dy) = (before.x - centre.x, before.y - centre.y);
        let part = RADIUS / dx.hypot(dy).max(RADIUS);
        *end = Point::new(centre.x + part * dx, centre.y + part * dy);
    }
}

fn shape(node: &Node) -> graphlay::Node {
    let width = text_width(&node.caption());
    if node.form != Form::Single {
        return graphlay::Node {
            size: Size::new(width.max(70.0) + 36.0, 48.0),
            ..Default::default()
        };
    } else if node.tokens.is_none() {
        return graphlay::Node {
            size: Size::new((width + 16.0).max(32.0), 32.0),
            ..Default::default()
        };
    }
    let overhang = (width / 2.0 - RADIUS - 8.0).max(0.0);
    graphlay::Node {
        size: Size::new(2.0 * RADIUS, 2.0 * RADIUS),
        shape: Shape::Ellipse,
        margin: Margins {
            along_neg: overhang,
            along_pos: overhang,
            cross_neg: 0.0,
            cross_pos: FONT_SIZE,
        },
        ..Default::default()
    }
}

/// A net with one marked place reads best from there on, so the arrows that return there run
/// backwards. In any other, the layout turns as few arrows as it can.
fn backward_arrows(scene: &Scene, arrows: &[Arrow]) -> Vec<bool> {
    let mut starts =
        (0..scene.nodes.len()).filter(|&node| scene.nodes[node].classes.contains(&"start"));
    let only_start = starts.next().filter(|_| starts.next().is_none());
    arrows.iter().map(|arrow| Some(arrow.to) == only_start && !arrow.is_two_way).collect()
}

/// The time goes with the bends of long arcs, and steeply, so this gives up where they are many.
fn careful(size: usize) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.routing.style = graphlay::RoutingStyle::Diagonal;
    options.routing.port_sides = graphlay::PortSides::FacingOnly;
    (options.spacing.layer_gap, options.spacing.node_gap) = (64.0, 36.0);
    (options.spacing.compound_padding, options.spacing.compound_header) = (16.0, 16.0);
    options.seed_mode = graphlay::SeedMode::Structure;
    options.limits.max_dummies = Some(400);
    if size > 300 {
        options.effort = graphlay::Effort::Fast;
    }
    options
}

fn quick() -> LayoutOptions {
    let mut options = careful(0);
    options.limits.max_dummies = Some(10_000);
    options.effort = graphlay::Effort::Custom(graphlay::EffortBudget {
        order_seeds: 1,
        order_sweeps: 4,
        exhaustive_layer_max: 0,
        sifting_rounds: 0,
        pullin_rounds: 0,
        kick_patience: 0,
    });
    options.coords.placement = graphlay::options::Placement::BrandesKoepf;
    options.compaction.mode = graphlay::Compaction::None;
    options.tuning.order.kick_rounds = 0;
    options
}
