//! From a block's chains to a checked block, or to diagnostics that say why not.

mod lower;
mod mentions;
mod mixed;
mod written;

use super::evaluate::Context;
use crate::graph::{Keyword, Side};
use crate::net::{Block, Net, Rejection};
use crate::syntax::{self, Link, Role, Term};
use written::Written;

pub(super) fn compile(context: &mut Context<'_>, block: &syntax::Block) -> Option<Net> {
    let mut written = Written::read(context, block);
    let draft = lower::lower(context, &mut written);
    let checked = match Block::check(block.keyword.unwrap_or(Keyword::Mixed), draft) {
        Ok(checked) => checked,
        Err(rejected) => {
            match *rejected {
                (_, Rejection::Faults(faults)) => context.report(context.diagnostic(
                    crate::diagnostic::Code::Syntax,
                    block.keyword_span,
                    format!("{faults:?}"),
                )),
                (_, Rejection::Unproved(_)) if written.in_doubt => {}
                (draft, Rejection::Unproved(failure)) => {
                    context.report(mixed::explain(&written, &draft, &failure))
                }
            }
            return None;
        }
    };
    if written.in_doubt {
        return None;
    }
    let children: Option<Vec<_>> = written
        .nodes
        .iter()
        .filter_map(|node| Some((checked.index_of_drafted(node.index), node.refinement?.1)))
        .map(|(node, value)| Some((node, context.file.net(value)?.clone())))
        .collect();
    let net = Net::new(checked);
    match children? {
        children if children.is_empty() => Some(net),
        children => context.within_depth(net.refined(children), block.keyword_span),
    }
}

/// `[x]` means `and { in -> [x] -> out }`.
pub(super) fn compile_single_node(context: &mut Context<'_>, term: &Term, keyword: Keyword) -> Option<Net> {
    let border = |side, link| Term { span: term.span, link, role: Role::Border(side) };
    let terms = vec![
        border(Side::In, Link::Start),
        Term { link: Link::Arrow, ..*term },
        border(Side::Out, Link::Arrow),
    ];
    compile(
        context,
        &syntax::Block {
            keyword: Some(keyword),
            keyword_span: term.span,
            braces: term.span,
            terms,
            damaged: false,
        },
    )
}
