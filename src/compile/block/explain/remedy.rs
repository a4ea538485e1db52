//! The edits that mend a wrong split or join. Each gives up where the source is not simple enough.

use super::ways::{Site, Ways};
use crate::analysis::prove_mixed;
use crate::compile::block::written::{Subject, Written};
use crate::diagnostic::Edit;
use crate::graph::{Keyword, Kind, Side, base_faults};
use crate::net::Draft;
use crate::syntax::Link;
use crate::syntax::literal::{bracketed, spelt};

/// A larger block is not put to the prover merely for a suggestion.
const MOST_NODES_TO_PROVE: usize = 200;
/// A longer group is not edited: walking it for each of its nodes would take quadratic time.
const LARGEST_GROUP: usize = 100;

/// Leads all arrows at `site` through one new node of the kind that may branch in this block.
pub(super) fn hub(written: &Written<'_>, ways: &Ways, keyword: Keyword, site: Site) -> Option<Vec<Edit>> {
    let (ways_here, side) = (ways.at(site), site.side);
    let kind = if keyword == Keyword::And { Kind::Transition } else { Kind::Place };
    let hub = match ways_here {
        [_] => bracketed(kind, ""),
        _ => bracketed(kind, &spelt(&free_name(written, &hub_name(written, site, kind)))),
    };
    // Text goes before a term to meet its incoming arrows, and after it to meet its outgoing ones.
    let beside = |term: usize, inner: &str, outer: &str| match side {
        Side::In => Edit::new(written.span(term).before(), format!("{outer}{inner}")),
        Side::Out => Edit::new(written.span(term).after(), format!("{inner}{outer}")),
    };
    let anchor = ways_here
        .iter()
        .filter(|way| written.is_alone(way.own))
        .min_by_key(|way| can_replace(written, way.own, side))?
        .own;
    let mut edits = Vec::new();
    for way in ways_here {
        // The hub is of the other kind than the node, and the border must stay of one kind.
        let at_border = way.others.clone().any(|term| written.node(written.subjects[term]).is_none());
        let outer = if at_border && ways.neighbours(Site::border(side)).len() > 1 {
            let pad = bracketed(kind.other(), "");
            written
                .is_alone(way.own)
                .then(|| side.pick(format!("{pad} -> {hub}"), format!("{hub} -> {pad}")))?
        } else {
            hub.clone()
        };
        edits.push(match way.own {
            own if own == anchor => beside(own, " -> ", &outer),
            own if can_replace(written, own, side) => Edit::new(written.span(own), outer),
            own if written.is_alone(own) => beside(own, "; ", &outer),
            _ => return None,
        });
    }
    Some(edits)
}

/// Whether `term` is only there for its arrows on `side`.
fn can_replace(written: &Written<'_>, term: usize, side: Side) -> bool {
    let beyond = side.other();
    let far_end = (0..LARGEST_GROUP)
        .map(|steps| beyond.pick(term - steps.min(term), term + steps))
        .find(|&end| written.link(end, beyond) != Link::Comma);
    written.is_plain(term) && far_end.is_some_and(|end| written.link(end, beyond) == Link::Start)
}

fn hub_name(written: &Written<'_>, site: Site, kind: Kind) -> String {
    let hidden = if kind == Kind::Transition { "_" } else { "" };
    match (site.subject, written.node(site.subject).and_then(|node| node.name.as_deref())) {
        (Subject::In, _) => format!("{hidden}start"),
        (Subject::Out, _) => format!("{hidden}end"),
        (_, Some(name)) if name.len() <= 60 => {
            format!("{hidden}{} {}", site.side.pick("before", "after"), name.trim_start_matches('_'))
                .trim_end()
                .to_owned()
        }
        _ => format!("_{}", site.side.pick("join", "split")),
    }
}

/// `wanted`, with a number if the block has that name already.
fn free_name(written: &Written<'_>, wanted: &str) -> String {
    let is_free = |name: &String| {
        [Kind::Place, Kind::Transition]
            .iter()
            .all(|&kind| !written.by_name.contains_key(&(kind, name.as_str().into())))
    };
    // The number of nodes is free after a try or two, however many names are numbered.
    let numbers = (2..10).chain(written.nodes.len().max(10)..);
    std::iter::once(wanted.to_owned())
        .chain(numbers.map(|number| format!("{wanted} {number}")))
        .find(is_free)
        .unwrap_or_default()
}

/// Moves the branches of a split, if they are one group, into a block of the other keyword.
pub(super) fn nested(written: &Written<'_>, ways: &Ways, keyword: Keyword, site: Site) -> Option<Vec<Edit>> {
    let [way] = ways.at(site) else { return None };
    if site.side == Side::In || !written.is_alone(way.own) {
        return None;
    }
    let first = written.node(written.subjects[way.others.start])?;
    let is_movable = |term: usize| {
        written.node(written.subjects[term]).is_some_and(|node| node.mentions == 1 && node.kind == first.kind)
    };
    if !way.others.clone().all(is_movable) {
        return None;
    }
    let (name, inner, hub) = if keyword == Keyword::And {
        ("Choose", "or", Kind::Place)
    } else {
        ("Work", "and", Kind::Transition)
    };
    // Branches of the hub's own kind cannot stand at the border side by side.
    let pad = if first.kind == hub { format!("{} -> ", bracketed(hub, "")) } else { String::new() };
    let brackets = bracketed(first.kind, "");
    Some(vec![
        Edit::new(
            written.span(way.others.start).before(),
            format!("{}{} = {inner} {{ in -> {pad}", &brackets[..1], free_name(written, name)),
        ),
        Edit::new(written.span(way.others.end - 1).after(), format!(" -> {pad}out }}{}", &brackets[1..])),
    ])
}

/// Removes the `-> out` at term `end`, if it follows a single node.
pub(super) fn without_end(written: &Written<'_>, end: usize) -> Option<Edit> {
    let last = end.checked_sub(1).filter(|&last| written.is_alone(last) && written.is_alone(end))?;
    let removed = written.span(last).after().to(written.span(end));
    (!removed.of(written.source.text()).contains('/')).then(|| Edit::new(removed, ""))
}

/// A keyword under which the block would be valid as it stands.
pub(super) fn other_keyword(written: &Written<'_>, keyword: Keyword, draft: &Draft) -> Option<Keyword> {
    let opposite = if keyword == Keyword::And { Keyword::Or } else { Keyword::And };
    let fits = |keyword| !written.in_doubt && base_faults(&draft.graph, keyword).is_empty();
    if fits(opposite) {
        return Some(opposite);
    }
    (draft.graph.kinds.len() <= MOST_NODES_TO_PROVE
        && fits(Keyword::Mixed)
        && prove_mixed(&draft.graph).is_ok())
    .then_some(Keyword::Mixed)
}
