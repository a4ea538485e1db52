//! `substitute E { target = E }`.

use super::Value;
use super::evaluate::Context;
use super::link::LinkSite;
use super::outline::{Outline, ResolvedPath, substituted};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::graph::Kind;
use crate::source::Span;
use crate::syntax::{Replacement, Substitute, literal};
use crate::wording::{excerpt, listed};

pub(super) fn substitute(context: &mut Context<'_>, substitution: &Substitute) -> Value {
    let file = context.file;
    let mut net = file.net(substitution.base).cloned();
    let outline = substituted(context.program, context.id, substitution, |replacement, path| {
        let error = mistake(context, replacement, path, substitution.damaged);
        context.diagnostics.extend(error);
        net = net.take().filter(|_| path.target(replacement).is_some()).and_then(|net| {
            let (names, part) = (file.names(&replacement.path), file.net(replacement.value)?);
            let &(outer, step) = net.way_to(&names)?.last()?;
            let site = LinkSite { outer, step, span: replacement.target, value: replacement.value };
            site.check(context, |_| None).then_some(())?;
            context.within_depth(net.substitute(&names, part), replacement.target)
        });
        true
    });
    if substitution.damaged { Value::default() } else { Value { net, outline } }
}

/// What is wrong with the path of a replacement, unless an error that was reported may be the cause.
fn mistake(
    context: &mut Context<'_>,
    replacement: &Replacement,
    path: &ResolvedPath,
    damaged: bool,
) -> Option<Diagnostic> {
    let (program, text) = (context.program, context.file.text());
    let (found, missing) = replacement.path.split_at(path.segments.len());
    if let (Some(&span), Some(outline)) = (missing.first(), &path.inside) {
        let name = literal::name(span.of(text));
        return (!outline.is_damaged(program) && !name.is_empty())
            .then(|| no_such_node(context, outline, &name, span));
    }
    let (last, span) = path.segments.last().zip(found.last())?;
    let (node, name, home) = (last.node, literal::name(span.of(text)), &program[last.outline.file].source);
    let shown = literal::bracketed(node.kind, &excerpt(&name));
    Some(match (&last.refinement, missing.first()) {
        (None, Some(&next)) if !damaged => context
            .diagnostic(Code::UnknownTarget, span.to(next), format!("there is nothing inside {shown}"))
            .also_in(home, node.mention, "this is a single node")
            .with_help(format!("replace {shown} itself")),
        (Some(earlier), None) => context
            .diagnostic(
                Code::AlreadyRefined,
                replacement.target,
                format!("{shown} is already refined, so it is no longer there to replace"),
            )
            .labelled("replaced again here")
            .also_in(&program[earlier.file].source, earlier.span, "replaced here")
            .with_help(format!(
                "keep one of the two, or replace a node inside it with a path such as `[{}.Step]`",
                excerpt(&name)
            )),
        (None, None) if node.kind != replacement.kind => wrong_kind(context, replacement, node.kind, &name)
            .also_in(home, node.mention, format!("a {}", node.kind.word())),
        _ => return None,
    })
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
            known.sort_by_cached_key(|(_, node)| node.mention);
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
    let message = format!("`{}` is a {}, not a {}", excerpt(name), kind.word(), replacement.kind.word());
    context
        .diagnostic(Code::TargetKind, replacement.target, message)
        .labelled(format!("written as a {}", replacement.kind.word()))
        .with_fix(format!("Write it as a {}", kind.word()), edits)
}
