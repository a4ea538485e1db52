//! `andor info`.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::selection::Selection;
use super::{Outcome, Status, output};
use crate::graph::Keyword;
use crate::net::{Net, NetKey, Properties, StNet};
use crate::recursion::{HeapStack, on_heap};
use crate::syntax::literal::bracketed;
use crate::wording::{counted, excerpt};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    selection: Selection,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let net = arguments.selection.compile()?.net;
    output::to_stdout(|out| {
        writeln!(out, "{}: {}", net.name().unwrap_or_default(), summary(&net))?;
        let mut shown = vec![(&net, None)];
        on_heap(async |stack| {
            tree(stack, out, &net, &mut String::new(), &mut FxHashSet::default(), &mut shown).await
        })?;
        flowcharts(out, shown)?;
        facts(out, &net)
    })?;
    Ok(Status::Fine)
}

fn summary(net: &Net) -> String {
    let meaning = match net.keyword() {
        Keyword::And => "parallel",
        Keyword::Or => "choice",
        Keyword::Mixed => "proved",
        Keyword::Flow => "flowchart",
    };
    format!("{} ({meaning}), {}", net.class(), counted(net.size().nodes(), "node"))
}

/// Of the variants of a block with more children than this, only the first is opened.
const MOST_REPEATED: usize = 20;

/// Each definition is opened once, so the tree grows no faster than the source.
///
/// Each block that it shows is added to `shown`, with the label of its node.
async fn tree<'net>(
    stack: &mut HeapStack,
    out: &mut dyn Write,
    net: &'net Net,
    indent: &mut String,
    opened: &mut FxHashSet<NetKey>,
    shown: &mut Vec<(&'net Net, Option<&'net str>)>,
) -> io::Result<()> {
    let mut children = net.children().peekable();
    while let Some((node, child)) = children.next() {
        let (branch, below) =
            if children.peek().is_some() { ("├─ ", "│  ") } else { ("└─ ", "   ") };
        shown.push((child, net.label(node)));
        let mut name = String::new();
        net.push_segment(node, &mut name);
        let given = child.name().map(|name| format!(" = {name}")).unwrap_or_default();
        let is_large = child.children().nth(MOST_REPEATED).is_some();
        let again = if child.depth() > 0 && !opened.insert(child.key()) {
            ", as above"
        } else if is_large && !opened.insert(child.block_key()) {
            ", a variant of one above"
        } else {
            ""
        };
        let node = bracketed(child.border(), &format!("{}{given}", excerpt(&name)));
        writeln!(out, "{indent}{branch}{node}: {}{again}", summary(child))?;
        if again.is_empty() {
            indent.push_str(below);
            stack.run(|stack| tree(stack, out, child, indent, opened, shown)).await?;
            indent.truncate(indent.len() - below.len());
        }
    }
    Ok(())
}

/// The roles, and for each flow its outcomes and the joins that the compiler put in.
fn flowcharts(out: &mut dyn Write, mut definitions: Vec<(&Net, Option<&str>)>) -> io::Result<()> {
    let mut blocks = FxHashSet::default();
    definitions.retain(|(net, _)| blocks.insert(net.block_key()));
    let mut known = FxHashSet::default();
    let roles =
        definitions.iter().flat_map(|(net, _)| net.names().roles()).filter(|&role| known.insert(role));
    let roles: Vec<String> = roles.map(excerpt).collect();
    if !roles.is_empty() {
        writeln!(out, "\nRoles: {}", roles.join(", "))?;
    }
    for (net, title, flow) in definitions.iter().filter_map(|&(net, title)| Some((net, title, net.flow()?))) {
        let outcomes: Vec<String> = net.outcomes().map(|(_, text)| excerpt(text)).collect();
        let (name, waits) = (|node| net.written_name(node), net.waits());
        if !outcomes.is_empty() || !waits.is_empty() {
            writeln!(out, "\nIn {}:", excerpt(net.name().or(title).unwrap_or("a flow without a name")))?;
        }
        for (vertex, text) in waits {
            writeln!(
                out,
                "  {} waits for {text}",
                flow.describe(flow.control.vertex(vertex).endpoint(), &name)
            )?;
        }
        if !outcomes.is_empty() {
            writeln!(out, "  Outcomes: {}", outcomes.join(", "))?;
        }
    }
    Ok(())
}

fn facts(out: &mut dyn Write, net: &Net) -> io::Result<()> {
    let (measure, Properties { and_or, is_linked, free_choice, st_net }) = (net.measure(), net.properties());
    let (size, border) = (measure.size, net.border().noun());
    let answer = |holds: bool| if holds { "yes" } else { "no" };
    let st_net = match st_net {
        StNet::Yes => "yes",
        StNet::NotAsWritten => "not as written",
        StNet::No => "no",
    };
    writeln!(out)?;
    writeln!(
        out,
        "Flat size:   {}, {}, {}",
        counted(size.places, "place"),
        counted(size.transitions, "transition"),
        counted(size.arcs, "arc")
    )?;
    writeln!(
        out,
        "Border:      {}, {}",
        counted(measure.inputs, &format!("input {border}")),
        counted(measure.outputs, &format!("output {border}"))
    )?;
    writeln!(out, "Hierarchy:   {}, depth {}", counted(measure.blocks, "block"), net.depth())?;
    writeln!(
        out,
        "Sub-sound:   yes\nAND-OR:      {}\nST-net:      {st_net}\nFree-choice: {}",
        if is_linked { "not as written" } else { answer(and_or) },
        answer(free_choice)
    )
}
