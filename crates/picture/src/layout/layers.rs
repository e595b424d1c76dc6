//! The layered layout. Nothing else knows of `graphlay`.

use graphlay::{Edge, GraphBuilder, LayoutOptions, Margins, NodeId, Shape, Size};

use super::drawing::{Drawing, Route};
use super::error::LayoutError;
use super::figure::{Figure, RADIUS};
use super::{lettering, routing};
use crate::Scene;
use crate::geometry::{Point, Rect};
use crate::scene::{Arrow, Form};
use crate::text::extent;

/// Nodes stay near their seeds.
pub(super) fn draw(figure: &Figure, seeds: &[Option<Point>]) -> Result<Drawing, LayoutError> {
    let (scene, mut graph) = (figure.scene, GraphBuilder::new());
    for (at, node) in scene.nodes.iter().enumerate() {
        graph.add_node(graphlay::Node {
            position: seeds[at].map(|seed| graphlay::Point::new(seed.x, seed.y)),
            parent: node.parent.map(|parent| NodeId(parent as u32)),
            ..shape(figure.halves[at], figure.labels[at])
        });
    }
    let label_size = |arrow: &Arrow| {
        let lines = Some(arrow.lines()).filter(|lines| !lines.is_empty());
        lines
            .map(|lines| extent(&lines))
            .map(|half| Size::new(2.0 * half.x + 6.0, 2.0 * half.y + 3.0))
    };
    for (arrow, is_backward) in figure.arrows.iter().zip(backward_arrows(scene, figure.arrows)) {
        let edge = Edge::new(NodeId(arrow.from as u32), NodeId(arrow.to as u32));
        graph.add_edge(Edge {
            label_size: label_size(arrow),
            reverse_for_ranking: is_backward,
            ..edge
        });
    }
    let (graph, size) = (graph.build(), figure.len() + figure.arrows.len());
    let attempt = |mut options: LayoutOptions| {
        if figure.is_tall() {
            options.direction = graphlay::Direction::TopBottom;
            options.spacing.layer_gap = 44.0;
        }
        graphlay::layout(&graph, &options)
    };
    let mut found =
        attempt(careful(size)).or_else(|_| attempt(quick())).map_err(|cause| match cause {
            graphlay::LayoutError::TooLarge { .. } => {
                LayoutError("too many of its arcs would run far across it".into())
            }
            other => LayoutError(other.to_string()),
        })?;
    if scene.nodes.iter().all(|node| matches!(node.form, Form::Single | Form::Folded(_))) {
        narrow_gaps(&mut found);
    }
    let rect = |centre: graphlay::Point, size: Size| Rect {
        centre: Point::new(centre.x, centre.y).rounded(),
        half: Point::new(size.width, size.height) * 0.5,
    };
    let shapes: Vec<_> = found.nodes.iter().map(|node| rect(node.center, node.size)).collect();
    let route = |(arrow, found): (&Arrow, &graphlay::EdgeRoute)| {
        let mut points: Vec<_> =
            found.points.iter().map(|point| Point::new(point.x, point.y)).collect();
        // Each end at a circle is turned to point at its centre.
        for node in [arrow.to, arrow.from] {
            if let ([.., before, end], Some(_)) = (&mut points[..], figure.labels[node]) {
                *end = routing::rim(figure, (node, shapes[node]), *before);
            }
            points.reverse();
        }
        Route { points, label: None }
    };
    let routes = figure.arrows.iter().zip(&found.edges).map(route).collect();
    let mut drawing = Drawing { shapes, routes, is_layered: true, ..Drawing::default() };
    lettering::place_labels(figure, &mut drawing);
    drawing.frame_groups(figure);
    lettering::place_captions(figure, &mut drawing);
    Ok(drawing)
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
    let routes = drawing.edges.iter_mut().flat_map(|route| &mut route.points);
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

fn shape(half: Point, label: Option<Point>) -> graphlay::Node {
    let size = Size::new(2.0 * half.x, 2.0 * half.y);
    let Some(label) = label else { return graphlay::Node { size, ..Default::default() } };
    let overhang = (label.x - RADIUS - 8.0).max(0.0);
    let margin = Margins {
        along_neg: overhang,
        along_pos: overhang,
        cross_neg: 0.0,
        cross_pos: 2.0 * label.y,
    };
    graphlay::Node { size, shape: Shape::Ellipse, margin, ..Default::default() }
}

/// A net with one marked place reads best from there on, so the arrows that return there run
/// backwards. In any other, the layout turns as few arrows as it can.
fn backward_arrows(scene: &Scene, arrows: &[Arrow]) -> Vec<bool> {
    let mut starts = (0..scene.nodes.len()).filter(|&node| scene.nodes[node].has("start"));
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
