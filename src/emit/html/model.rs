//! A net as the viewer reads it. viewer/model.d.ts describes every field.

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::emit::svg::marks;
use crate::graph::NodeIndex;
use crate::layout::shape::{Closed, Figure, Header};
use crate::layout::{self, Layout, Part, Point, Px, Size};
use crate::net::Net;

#[derive(Serialize)]
pub(super) struct Model<'net> {
    top: Node<'net>,
    definitions: Vec<Definition<'net>>,
    nets: Vec<Title<'net>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<u32>,
}

#[derive(Serialize)]
struct Title<'net> {
    name: &'net str,
    #[serde(skip_serializing_if = "Option::is_none")]
    documentation: Option<&'net str>,
}

#[derive(Serialize)]
struct Definition<'net> {
    nodes: Vec<Node<'net>>,
    arcs: Vec<(NodeIndex, NodeIndex)>,
    inputs: Vec<NodeIndex>,
    outputs: Vec<NodeIndex>,
    plan: Plan,
}

#[derive(Default, Serialize)]
struct Node<'net> {
    segment: String,
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'net str>,
    shape: Piece,
    #[serde(skip_serializing_if = "Option::is_none")]
    mirrored: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    flow: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    net: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    child: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    header: Option<Piece>,
}

#[derive(Default, Serialize)]
struct Piece {
    width: Px,
    height: Px,
    markup: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Plan {
    columns: Axis,
    rows: Axis,
    main_row: u32,
    seats: Vec<(u32, u32, bool)>,
    routes: Vec<Vec<(u32, u32, Px, Px)>>,
}

#[derive(Serialize)]
struct Axis {
    pulls: Vec<u8>,
    gaps: Vec<Gap>,
}

#[derive(Serialize)]
struct Gap(u32, u32, Px, Option<NodeIndex>, Option<NodeIndex>);

impl<'net> Model<'net> {
    /// `depth` is where the net had to be cut to fit.
    pub fn new(layout: &Layout<'net>, depth: Option<u32>) -> Model<'net> {
        let mut titles = Titles::default();
        let definitions: Vec<_> =
            layout.definitions.iter().map(|laid| Definition::new(laid, &mut titles)).collect();
        let net = layout.top().net;
        let top = Node {
            kind: net.border().noun(),
            label: net.name(),
            flow: Some(layout.header.flow.word()),
            net: titles.position(net),
            child: Some(definitions.len() - 1),
            header: Some(Piece::header(&layout.header)),
            ..Node::default()
        };
        Model { top, definitions, nets: titles.list, depth }
    }
}

/// The names and the documentation of nets, each once however often it is used.
#[derive(Default)]
struct Titles<'net> {
    list: Vec<Title<'net>>,
    /// By the address of the name, since nets of different files can be called the same.
    positions: FxHashMap<*const str, usize>,
}

impl<'net> Titles<'net> {
    fn position(&mut self, net: &'net Net) -> Option<usize> {
        let name = net.name()?;
        Some(*self.positions.entry(name).or_insert_with(|| {
            self.list.push(Title { name, documentation: net.documentation() });
            self.list.len() - 1
        }))
    }
}

impl<'net> Definition<'net> {
    fn new(laid: &layout::Definition<'net>, titles: &mut Titles<'net>) -> Definition<'net> {
        let (net, graph) = (laid.net, laid.net.graph().into_owned());
        let nodes = graph.nodes().zip(&laid.parts).zip(&laid.plan.seats).map(|((index, part), seat)| {
            let mut segment = String::new();
            net.push_segment(index, &mut segment);
            Node {
                segment,
                kind: graph.kind(index).noun(),
                label: net.label(index),
                net: net.refinement(index).and_then(|inner| titles.position(inner)),
                ..Node::looks(part, seat.caption)
            }
        });
        let (nodes, plan) = (nodes.collect(), Plan::from(&laid.plan));
        Definition { nodes, arcs: graph.arcs, inputs: graph.inputs, outputs: graph.outputs, plan }
    }
}

impl Node<'_> {
    fn looks(part: &Part, caption: Point) -> Self {
        let closed = |closed: &Closed| Node {
            shape: Piece::closed(closed),
            flow: Some(closed.flow.word()),
            ..Node::default()
        };
        match part {
            Part::Figure(figure) => Node {
                shape: Piece::figure(figure, caption),
                mirrored: (caption.x != 0)
                    .then(|| Piece::figure(figure, Point { x: -caption.x, ..caption }).markup),
                ..Node::default()
            },
            Part::Closed(shut) => closed(shut),
            Part::Open(inner) => Node {
                child: Some(inner.definition),
                header: Some(Piece::header(&inner.header)),
                ..closed(&inner.folded)
            },
        }
    }
}

impl Piece {
    fn new(Size { width, height }: Size, draw: impl FnOnce(&mut String)) -> Piece {
        let mut markup = String::new();
        draw(&mut markup);
        Piece { width, height, markup }
    }

    fn figure(figure: &Figure, caption: Point) -> Piece {
        Piece::new(figure.size, |out| marks::figure(figure, Point::default(), caption, out))
    }

    fn closed(closed: &Closed) -> Piece {
        Piece::new(closed.size, |out| marks::closed(closed, Point::default(), out))
    }

    fn header(header: &Header) -> Piece {
        Piece::new(header.size, |out| marks::header(header, Point::default(), out))
    }
}

impl From<&layout::Plan> for Plan {
    fn from(plan: &layout::Plan) -> Plan {
        let corners = |route: &layout::Route| {
            route
                .points
                .iter()
                .map(|point| (point.column, point.row, point.offset.x, point.offset.y))
                .collect()
        };
        Plan {
            columns: Axis::from(&plan.columns),
            rows: Axis::from(&plan.rows),
            main_row: plan.main_row,
            seats: plan.seats.iter().map(|seat| (seat.column, seat.row, seat.mirrored)).collect(),
            routes: plan.routes.iter().map(corners).collect(),
        }
    }
}

impl From<&layout::Axis> for Axis {
    fn from(axis: &layout::Axis) -> Axis {
        Axis {
            pulls: axis.pulls.iter().map(|&pull| pull as u8).collect(),
            gaps: axis
                .gaps
                .iter()
                .map(|gap| Gap(gap.from, gap.to, gap.length, gap.after, gap.before))
                .collect(),
        }
    }
}
