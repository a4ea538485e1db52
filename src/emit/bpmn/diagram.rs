//! Coordinates for the shapes, the flows and their labels.

use super::flow::Role;
use super::model::Process;
use super::text::{INSIDE, OUTSIDE, measure};
use crate::graph::NodeIndex;
use crate::layout::engine::{self, Diagram, Node, Outline, Shape, Spacing};
use crate::layout::{Extent, Gap, Plan, Point, Pull, Px, Rect, Size};

const TASK: Size = Size { width: 100, height: 80 };
const GATEWAY: Size = Size { width: 50, height: 50 };
const EVENT: Size = Size { width: 36, height: 36 };
const SPACING: Spacing = Spacing { beside_node: 25, over_node: 20, around_edge: 15, inside_border: 5 };

/// The padding of a task and the width of a label outside a shape are those of bpmn-js.
const PADDING: Px = 7;
const LABEL_WIDTH: Px = 90;
/// Between a flow and the name above it.
const LABEL_GAP: Px = 4;

/// One process, with the left end of its axis at (0, 0).
pub(super) struct Drawing {
    pub extent: Extent,
    /// One for each element.
    pub shapes: Vec<Figure>,
    /// One for each flow.
    pub edges: Vec<Edge>,
}

pub(super) struct Figure {
    pub bounds: Rect,
    /// The middle of its axis, where the drawing of a sub-process has its own.
    pub middle: Point,
    pub label: Option<Rect>,
}

pub(super) struct Edge {
    pub waypoints: Vec<Point>,
    pub label: Option<Rect>,
}

/// A drawing for each process. Each must come after its sub-processes.
pub(super) fn draw(processes: &[Process<'_>]) -> Vec<Drawing> {
    let mut drawings = Vec::with_capacity(processes.len());
    for process in processes {
        drawings.push(draw_one(process, &drawings));
    }
    drawings
}

/// The name of a branch. A box on the flow keeps room for it, and is not drawn.
#[derive(Clone, Copy)]
struct Sign {
    node: NodeIndex,
    text: Size,
}

fn draw_one(process: &Process<'_>, inner: &[Drawing]) -> Drawing {
    let flow = &process.flow;
    let (mut nodes, extents): (Vec<Node>, Vec<Extent>) =
        flow.elements.iter().map(|element| node(element.role, element.name.unwrap_or(""), inner)).unzip();
    let signs = add_signs(process, &mut nodes);
    let mut edges = Vec::with_capacity(flow.flows.len());
    for (&(from, to), sign) in flow.flows.iter().zip(&signs) {
        match sign {
            Some(sign) => edges.extend([(from, sign.node), (sign.node, to)]),
            None => edges.push((from, to)),
        }
    }
    let diagram = Diagram { nodes: &nodes, edges: &edges, inputs: &[0], outputs: &[flow.indices().end - 1] };
    let mut plan = engine::arrange(diagram, SPACING);
    align_left(&mut plan, &nodes, flow.elements.len());
    let placement = plan.place(|node| extents[node as usize], 0);

    let figure = |index: NodeIndex| {
        let (middle, offset) = (placement.node(index), plan.seats[index as usize].caption);
        let label = match nodes[index as usize] {
            Node::Shape(Shape { caption, .. }) if caption.height > 0 => {
                Some(Rect::around(Point { x: middle.x + offset.x, y: middle.y + offset.y }, caption))
            }
            _ => None,
        };
        Figure { bounds: extents[index as usize].at(middle), middle, label }
    };
    let mut routes = plan.routes.iter().map(|route| placement.route(route));
    let edge = |sign: &Option<Sign>| {
        let mut waypoints = routes.next().unwrap_or_default();
        let label = sign.map(|Sign { node, text }| {
            waypoints.pop();
            waypoints.extend(routes.next().into_iter().flatten().skip(1));
            let middle = placement.node(node);
            Rect::around(Point { y: middle.y - LABEL_GAP - text.height / 2, ..middle }, text)
        });
        Edge { waypoints, label }
    };
    Drawing {
        extent: placement.extent,
        shapes: flow.indices().map(figure).collect(),
        edges: signs.iter().map(edge).collect(),
    }
}

/// Makes the branches of a gateway start near it and in line with one another, as is usual in BPMN.
///
/// The nodes from `first_sign` on are signs.
fn align_left(plan: &mut Plan, nodes: &[Node], first_sign: usize) {
    let Plan { columns, seats, .. } = plan;
    let mut occupants = vec![None; columns.pulls.len()];
    for (index, (seat, &node)) in seats.iter().zip(nodes).enumerate() {
        occupants[seat.column as usize] = Some(node);
        columns.pulls[seat.column as usize] = match seat.mirrored {
            false => Pull::Start,
            true if index >= first_sign => Pull::Next,
            true => Pull::Middle,
        };
    }
    // For a gap from a gateway to a node, the part of it that lies inside the node.
    let inside = |gap: &Gap| match (occupants[gap.from as usize]?, occupants[gap.to as usize]?) {
        (Node::Shape(Shape { outline: Outline::Diamond, .. }), next) => match next {
            Node::Shape(shape) => Some(shape.size.width / 2),
            Node::Block => Some(0),
        },
        _ => None,
    };
    let mut leads = vec![0; columns.pulls.len()];
    for gap in &columns.gaps {
        let lead = &mut leads[gap.from as usize];
        *lead = inside(gap).map_or(0, |inside| gap.length - inside).max(*lead);
    }
    for gap in &mut columns.gaps {
        gap.length = inside(gap).map_or(gap.length, |inside| leads[gap.from as usize] + inside);
    }
}

/// For each flow, its sign if it has a name. Those of one choice are equally wide, to line up its steps.
fn add_signs(process: &Process<'_>, nodes: &mut Vec<Node>) -> Vec<Option<Sign>> {
    let texts: Vec<Option<Size>> =
        process.branch_names.iter().map(|name| name.as_deref().map(label)).collect();
    let mut widest = vec![0; nodes.len()];
    for (&(from, _), text) in process.flow.flows.iter().zip(&texts) {
        widest[from as usize] = text.map_or(0, |text| text.width).max(widest[from as usize]);
    }
    let sign = |(&(from, _), text): (&(NodeIndex, NodeIndex), Option<Size>)| {
        let text = text?;
        // Text needs less room around it than a shape, so it reaches into the box's margins.
        let size = Size {
            width: round_up(widest[from as usize] - 2 * SPACING.beside_node, 10).max(2),
            height: 2 * (text.height + LABEL_GAP - SPACING.over_node / 2),
        };
        nodes.push(Node::Shape(Shape {
            outline: Outline::Box,
            size,
            caption: Size::default(),
            branches_upright: false,
        }));
        Some(Sign { node: nodes.len() as NodeIndex - 1, text })
    };
    process.flow.flows.iter().zip(texts).map(sign).collect()
}

fn node(role: Role, name: &str, inner: &[Drawing]) -> (Node, Extent) {
    let (outline, size, caption) = match role {
        Role::SubProcess(process) => return (Node::Block, frame(name, inner[process].extent)),
        Role::Task | Role::Part(_) => (Outline::Box, task(name), Size::default()),
        Role::Start | Role::End => (Outline::Circle, EVENT, label(name)),
        Role::Split(_) | Role::Join(_) => (Outline::Diamond, GATEWAY, label(name)),
    };
    (Node::Shape(Shape { outline, size, caption, branches_upright: true }), size.into())
}

/// The usual size, unless the name needs more.
fn task(name: &str) -> Size {
    let text = measure(name, INSIDE, TASK.width - 2 * PADDING);
    Size {
        width: round_up(text.width + 2 * PADDING, 20).max(TASK.width),
        height: round_up(text.height + 2 * PADDING, 20).max(TASK.height),
    }
}

/// A sub-process, which has its name at the top.
fn frame(name: &str, content: Extent) -> Extent {
    let title = measure(name, INSIDE, content.width - 2 * PADDING);
    Extent {
        width: content.width.max(title.width + 2 * PADDING),
        above: content.above + round_up(title.height, 10),
        ..content
    }
}

fn label(name: &str) -> Size {
    // A second line for a few letters looks careless, and a modeller might not need it.
    let roomy = measure(name, OUTSIDE, LABEL_WIDTH + 20);
    if roomy.height <= OUTSIDE.line_height { roomy } else { measure(name, OUTSIDE, LABEL_WIDTH) }
}

fn round_up(length: Px, step: Px) -> Px {
    (length + step - 1).div_euclid(step) * step
}
