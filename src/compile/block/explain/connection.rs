//! Nodes that no case can reach, or leave. Most often a name is misspelt.

use rustc_hash::FxHashSet;

use crate::compile::block::written::{Subject, Written};
use crate::compile::evaluate::Context;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::graph::{Adjacency, Fault, Graph, NodeIndex, Side};
use crate::syntax::literal;
use crate::wording::excerpt;

pub(super) fn explain(context: &mut Context<'_>, written: &Written<'_>, graph: &Graph, faults: &[Fault]) {
    let cut_off = |wanted: Side| {
        faults.iter().find_map(|fault| match fault {
            Fault::Disconnected(side, nodes) if *side == wanted => Some(&nodes[..]),
            _ => None,
        })
    };
    let [unreached, stuck] = Side::BOTH.map(|side| cut_off(side).unwrap_or_default());
    if unreached.is_empty() && stuck.is_empty() {
        return;
    }
    let (starts, ends) =
        (causes(written, graph, Side::In, unreached), causes(written, graph, Side::Out, stuck));
    let is_among =
        |nodes: &[NodeIndex], node: u32| nodes.binary_search(&written.nodes[node as usize].index).is_ok();
    let pairs = (0..).zip(&written.subjects).filter_map(|(term, subject)| {
        if let Subject::Node(node) = subject { Some((*node, term)) } else { None }
    });
    let mentions = Adjacency::new(written.nodes.len(), pairs.collect::<Vec<_>>().into_iter());
    let mut explained = FxHashSet::default();
    for (side, node) in
        starts.iter().map(|&node| (Side::In, node)).chain(ends.iter().map(|&node| (Side::Out, node)))
    {
        // The far end of a piece that hangs loose at both ends is no second mistake.
        let loose = is_among(unreached, node) && is_among(stuck, node);
        if !explained.insert(node) || (loose && side == Side::Out) {
            continue;
        }
        let counterparts = side.pick(&ends, &starts).iter().copied();
        let twin = twin(context, written, node, counterparts)
            .or_else(|| twin(context, written, node, 0..written.nodes.len() as u32));
        let mut error = plain(written, side, node, loose);
        if let Some(twin) = twin {
            let both_at_fault =
                side.pick(&ends, &starts).binary_search(&twin).is_ok() && explained.insert(twin);
            error = misspelt(written, error, &mentions, [node, twin], side, both_at_fault);
        }
        context.report(error);
    }
}

/// Of the nodes that are cut off on `side`, those where the trouble starts. They are sorted.
fn causes(written: &Written<'_>, graph: &Graph, side: Side, cut_off: &[NodeIndex]) -> Vec<u32> {
    if cut_off.is_empty() {
        return Vec::new();
    }
    let back = side.pick(graph.predecessors(), graph.successors());
    let is_closed = |nodes: &Vec<NodeIndex>| {
        nodes.iter().flat_map(|&node| back.of(node)).all(|other| nodes.binary_search(other).is_ok())
    };
    let first_written =
        |nodes: Vec<NodeIndex>| match nodes.iter().find_map(|&node| written.subject_at(node))? {
            Subject::Node(node) => Some(node),
            _ => None,
        };
    let components = back.components().into_iter().filter(|nodes| cut_off.binary_search(&nodes[0]).is_ok());
    let mut causes: Vec<u32> = components.filter(is_closed).filter_map(first_written).collect();
    causes.sort_unstable();
    causes
}

/// Another node of the same kind with nearly the same name.
fn twin(
    context: &mut Context<'_>,
    written: &Written<'_>,
    node: u32,
    others: impl Iterator<Item = u32>,
) -> Option<u32> {
    let own = &written.nodes[node as usize];
    // Every node counts against the suggester's budget, so those that do not qualify get no name.
    let candidates = others.map(|other| {
        let candidate = &written.nodes[other as usize];
        (
            candidate
                .name
                .as_deref()
                .filter(|_| other != node && candidate.kind == own.kind)
                .unwrap_or_default(),
            other,
        )
    });
    context.suggester.closest(own.name.as_deref()?, candidates).map(|(_, other)| other)
}

fn plain(written: &Written<'_>, side: Side, node: u32, loose: bool) -> Diagnostic {
    let (span, name) =
        (written.span(written.nodes[node as usize].first as usize), written.show(Subject::Node(node)));
    let (code, message, label, help) = match side {
        Side::In if loose => (
            Code::Unreachable,
            format!("{name} is not connected to the rest of the block"),
            "no case comes here",
            "put it on a path from `in` to `out`, or remove it",
        ),
        Side::In => (
            Code::Unreachable,
            format!("{name} is never reached"),
            "no path leads here from `in`",
            "draw an arrow to it from the node that it follows",
        ),
        Side::Out => (
            Code::DeadEnd,
            format!("a case that reaches {name} could never finish"),
            "no path leads from here to `out`",
            "draw an arrow from it to what comes next. Every branch must lead to `out`, one that ends early too",
        ),
    };
    written.diagnostic(code, span, message).labelled(label).with_help(help)
}

fn misspelt(
    written: &Written<'_>,
    mut error: Diagnostic,
    mentions: &Adjacency,
    [node, twin]: [u32; 2],
    side: Side,
    both_at_fault: bool,
) -> Diagnostic {
    let show = |node: u32| written.show(Subject::Node(node));
    let twin_span = written.span(written.nodes[twin as usize].first as usize);
    if both_at_fault {
        let (start, end) = side.pick((node, twin), (twin, node));
        error.message = format!(
            "{} leads nowhere and {} is never reached: is one of them misspelt?",
            show(end),
            show(start)
        );
        error = error
            .also(twin_span, side.pick("no path leads from here to `out`", "no path leads here from `in`"));
        error.help = Some("two spellings make two nodes".to_owned());
    } else {
        error = error.also(twin_span, "this has nearly the same name");
    }
    // The spelling that is used more often, or else first, is likelier to be right.
    let mut choices = vec![(node, twin)];
    if both_at_fault {
        choices.push((twin, node));
        choices.sort_by_cached_key(|&(_, kept)| {
            (std::cmp::Reverse(written.nodes[kept as usize].mentions), kept)
        });
    }
    for (wrong, kept) in choices {
        let name = written.nodes[kept as usize].name.as_deref().unwrap_or_default();
        let spans = mentions.of(wrong).iter().filter_map(|&term| written.terms()[term as usize].node()?.name);
        error = error.with_fix(
            format!("Write `{}`", excerpt(name)),
            spans.map(|span| Edit::new(span, literal::spelt(name))),
        );
    }
    error
}
