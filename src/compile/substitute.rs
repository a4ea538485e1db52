//! `substitute E { target = E }`.

use std::borrow::Cow;

use super::Value;
use super::evaluate::Context;
use super::outline::{NodeInfo, Outline, Refinement};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::graph::Kind;
use crate::source::Span;
use crate::syntax::{Replacement, Substitute, literal};
use crate::wording::{excerpt, listed};

pub(super) fn substitute(context: &mut Context<'_>, substitution: &Substitute) -> Value {
    let mut result = context.value_of(substitution.base);
    let mut replacements: Vec<&Replacement> = substitution.replacements.iter().collect();
    // A target may lie inside a net that a shorter path puts in.
    replacements.sort_by_key(|replacement| replacement.path.len());
    for replacement in replacements {
        let names: Vec<Cow<'_, str>> =
            replacement.path.iter().map(|name| literal::name(name.of(context.file.text()))).collect();
        let way =
            result.outline.clone().and_then(|top| follow(context, top, replacement, &names, substitution));
        let Some(way) = way else {
            result.net = None;
            continue;
        };
        let value = context.value_of(replacement.value);
        result.net = result
            .net
            .zip(value.net)
            .and_then(|(net, new)| context.within_depth(net.substitute(&names, &new), replacement.target));
        let here = (context.id, replacement.target);
        result.outline =
            way.into_iter().rev().fold(value.outline, |inner, Step { outline, node, refined_at }| {
                let (file, span) = refined_at.unwrap_or(here);
                Some(outline.with(&node, Refinement { file, span, outline: inner }))
            });
    }
    if substitution.damaged {
        return Value::default();
    }
    result
}

/// One segment of a path.
struct Step {
    outline: Outline,
    node: NodeInfo,
    refined_at: Option<(super::FileId, Span)>,
}

/// The way from the top block to a target that can be replaced. Otherwise it reports why not.
fn follow(
    context: &mut Context<'_>,
    top: Outline,
    replacement: &Replacement,
    names: &[Cow<'_, str>],
    substitution: &Substitute,
) -> Option<Vec<Step>> {
    let program = context.program;
    let mut way = Vec::new();
    let mut outline = top;
    for (index, (name, &span)) in names.iter().zip(&replacement.path).enumerate() {
        let Some(&node) = outline.nodes(program).get(&**name) else {
            if !outline.is_damaged(program) && !name.is_empty() {
                let error = no_such_node(context, &outline, name, span);
                context.report(error);
            }
            return None;
        };
        let shown = literal::bracketed(node.kind, &excerpt(name));
        let home = &program[outline.file].source;
        let refinement = outline.refinement(program, &node);
        let refined_at = refinement.as_ref().map(|refinement| (refinement.file, refinement.span));
        way.push(Step { outline, node, refined_at });
        let error = match (refinement, index + 1 == names.len()) {
            (Some(refinement), false) => {
                outline = refinement.outline?;
                continue;
            }
            (None, false) if substitution.damaged => return None,
            (None, false) => context
                .diagnostic(
                    Code::UnknownTarget,
                    span.to(replacement.path[index + 1]),
                    format!("there is nothing inside {shown}"),
                )
                .also_in(home, node.mention, "this is a single node")
                .with_help(format!("replace {shown} itself")),
            (Some(earlier), true) => context
                .diagnostic(
                    Code::AlreadyRefined,
                    replacement.target,
                    format!("{shown} is already refined, so it is no longer there to replace"),
                )
                .labelled("replaced again here")
                .also_in(&program[earlier.file].source, earlier.span, "replaced here")
                .with_help(format!(
                    "keep one of the two, or replace a node inside it with a path such as `[{}.Step]`",
                    excerpt(name)
                )),
            (None, true) if node.kind != replacement.kind => {
                // The node is clear enough to go on with.
                let error = wrong_kind(context, replacement, node.kind, name).also_in(
                    home,
                    node.mention,
                    format!("a {}", node.kind.noun()),
                );
                context.report(error);
                break;
            }
            (None, true) => break,
        };
        context.report(error);
        return None;
    }
    Some(way)
}

fn no_such_node(context: &mut Context<'_>, outline: &Outline, name: &str, span: Span) -> Diagnostic {
    let home = &context.program[outline.file];
    let block = home.tree[outline.block].span;
    let heading = Span::new(block.start as usize, home.text().ceil_char_boundary(block.start as usize + 1));
    let error = context
        .diagnostic(
            Code::UnknownTarget,
            span,
            format!("there is no node called `{}` to replace", excerpt(name)),
        )
        .labelled("not found")
        .also_in(&home.source, heading, "it is not in this block");
    let nodes = outline.nodes(context.program);
    match context.suggester.closest(name, nodes.keys().map(|name| (&**name, ()))) {
        Some((meant, ())) => {
            error.with_edit(format!("Write `{}`", excerpt(meant)), span, literal::spelt(meant))
        }
        None if (1..=100).contains(&nodes.len()) => {
            let mut known: Vec<_> = nodes.iter().collect();
            known.sort_by_key(|(_, node)| node.mention);
            let known = listed(
                known.into_iter().map(|(name, node)| literal::bracketed(node.kind, &excerpt(name))),
                "and",
            );
            error.with_help(format!(
                "the block has {known}. A node further in needs its path, as in `[Fulfil.Pack]`"
            ))
        }
        None => error,
    }
}

fn wrong_kind(context: &Context<'_>, replacement: &Replacement, kind: Kind, name: &str) -> Diagnostic {
    let Span { start, end } = replacement.target;
    let brackets = literal::bracketed(kind, "");
    let edits = [
        Edit::new(Span { start, end: start + 1 }, &brackets[..1]),
        Edit::new(Span { start: end - 1, end }, &brackets[1..]),
    ];
    let message = format!("`{}` is a {}, not a {}", excerpt(name), kind.noun(), replacement.kind.noun());
    context
        .diagnostic(Code::TargetKind, replacement.target, message)
        .labelled(format!("written as a {}", replacement.kind.noun()))
        .with_fix(format!("Write it as a {}", kind.noun()), edits)
}
