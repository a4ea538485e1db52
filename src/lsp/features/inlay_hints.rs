//! Shows the joins that the compiler found, where the arrows meet.

use std::borrow::Cow;

use gen_lsp_types::Range;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::compile::File;
use crate::flow::Endpoint;
use crate::graph::Side;
use crate::lsp::view::FileView;
use crate::net::NodeName;
use crate::syntax::{ExpressionId, Link, Term, TermKind, literal};

/// A node, a group or an `out` that waits for several arrows.
pub(super) struct Meeting<'a> {
    /// Where an arrow first leads to it. For a group, that is its last member.
    pub term: &'a Term,
    pub awaited: String,
}

pub(in crate::lsp) fn hints(view: &FileView<'_>, range: Range) -> Vec<Value> {
    let (file, shown) = (view.file(), view.offset(range.start)..=view.offset(range.end));
    let blocks = (0..).map(ExpressionId).zip(&file.tree.expressions);
    let visible =
        blocks.filter(|(_, block)| block.span.start <= *shown.end() && *shown.start() <= block.span.end);
    let mut all: Vec<Meeting<'_>> = visible.flat_map(|(block, _)| meetings(file, block)).collect();
    all.retain(|meeting| shown.contains(&meeting.term.span.end));
    all.sort_by_cached_key(|meeting| meeting.term.span.end);
    let hint = |Meeting { term, awaited }| json!({ "position": view.range(term.span).end, "label": format!("waits for {awaited}"), "paddingLeft": true });
    all.into_iter().map(hint).collect()
}

#[derive(PartialEq, Eq, Hash)]
enum TermKey<'a> {
    Named(Cow<'a, str>),
    Anonymous(u32),
    Out,
}

/// Those of a flow that compiles.
pub(super) fn meetings(file: &File, block: ExpressionId) -> Vec<Meeting<'_>> {
    let terms = file.tree[block].form.terms();
    let Some((net, flow)) =
        file.net(block).filter(|_| !terms.is_empty()).and_then(|net| Some((net, net.flow()?)))
    else {
        return Vec::new();
    };
    let (mut mentions, mut anonymous) = (FxHashMap::<_, Vec<&Term>>::default(), 0);
    for term in terms {
        let key = match term.kind {
            TermKind::Border(Side::In) => continue,
            TermKind::Border(Side::Out) => TermKey::Out,
            TermKind::Node(node) => {
                anonymous += u32::from(node.name.is_none());
                node.name.map_or(TermKey::Anonymous(anonymous), |name| {
                    TermKey::Named(literal::name(name.of(file.text())))
                })
            }
        };
        mentions.entry(key).or_default().push(term);
    }
    let meeting = |(vertex, awaited)| {
        let (node, link) = match flow.control.vertex(vertex).endpoint() {
            Endpoint::Node(node) => (Some(node), Link::Arrow),
            Endpoint::Group(group) => (flow.chart.groups[group as usize].last().copied(), Link::Ampersand),
            Endpoint::In | Endpoint::Out => (None, Link::Arrow),
        };
        let key = match node.map(|node| net.names().name(flow.net_nodes[node as usize])) {
            Some(NodeName::Written(name)) => TermKey::Named(name.into()),
            Some(NodeName::Anonymous(number)) => TermKey::Anonymous(number),
            _ => TermKey::Out,
        };
        let mentions = mentions.get(&key)?;
        Some(Meeting { term: mentions.iter().find(|term| term.link == link).or(mentions.first())?, awaited })
    };
    net.waits().into_iter().filter_map(meeting).collect()
}
