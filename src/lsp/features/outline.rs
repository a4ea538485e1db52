//! The outline of a file, and the search for a net in the workspace.

use gen_lsp_types::SymbolKind;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::hover::heading;
use crate::compile::File;
use crate::graph::Kind;
use crate::lsp::protocol::positions;
use crate::lsp::view::View;
use crate::lsp::workspace::Workspace;
use crate::source::Span;
use crate::syntax::{ExpressionId, Form, Term, literal};
use crate::wording::excerpt;

/// The JSON readers of some editors give up at a depth of 128, and each level takes two.
const DEEPEST: usize = 50;
const MOST_MATCHES: usize = 1000;

struct Entry {
    name: String,
    detail: String,
    kind: SymbolKind,
    whole: Span,
    selection: Span,
    children: Vec<Entry>,
}

pub(in crate::lsp) fn of_document(view: &View<'_>) -> Value {
    let file = view.file();
    let named =
        file.tree.definitions.iter().filter(|definition| !definition.name.of(file.text()).trim().is_empty());
    let nets = named.map(|definition| Entry {
        name: definition.name.of(file.text()).to_owned(),
        detail: heading(file, definition).split(' ').take(1).collect(),
        kind: SymbolKind::Class,
        whole: definition.span,
        selection: definition.name,
        children: inside(file, definition.value, DEEPEST),
    });
    if view.client.nested_symbols {
        return nets.map(|entry| nested(view, &entry)).collect();
    }
    let (uri, mut list) = (view.uri(&file.source), Vec::new());
    let mut pending: Vec<(Entry, Option<String>)> = nets.rev().map(|entry| (entry, None)).collect();
    while let Some((Entry { name, kind, whole, children, .. }, container)) = pending.pop() {
        let mut symbol =
            json!({ "name": name, "kind": kind, "location": { "uri": uri, "range": view.range(whole) } });
        if let Some(container) = container {
            symbol["containerName"] = container.into();
        }
        list.push(symbol);
        pending.extend(children.into_iter().rev().map(|child| (child, Some(name.clone()))));
    }
    list.into()
}

fn nested(view: &View<'_>, entry: &Entry) -> Value {
    let Entry { name, detail, kind, whole, selection, children } = entry;
    let mut symbol = json!({ "name": name, "detail": detail, "kind": kind, "range": view.range(*whole), "selectionRange": view.range(*selection) });
    symbol["children"] = children.iter().map(|child| nested(view, child)).collect();
    symbol
}

/// The named nodes and the targets that are written in an expression, each once.
fn inside(file: &File, mut id: ExpressionId, depth: usize) -> Vec<Entry> {
    let (tree, text) = (&file.tree, file.text());
    let entry = |kind, name: &str, whole, selection, value: Option<ExpressionId>| Entry {
        name: literal::bracketed(kind, &excerpt(name)),
        detail: match value.map(|value| &tree[value]) {
            Some(value) if matches!(value.form, Form::Reference { .. }) => {
                format!("= {}", value.span.of(text))
            }
            _ => String::new(),
        },
        kind: if kind == Kind::Place { SymbolKind::Variable } else { SymbolKind::Function },
        whole,
        selection,
        children: value.filter(|_| depth > 1).map(|value| inside(file, value, depth - 1)).unwrap_or_default(),
    };
    let mut entries = Vec::new();
    let terms = loop {
        match &tree[id].form {
            Form::Complete { inner, .. } => id = *inner,
            Form::Substitute(substitute) => {
                entries.extend(substitute.replacements.iter().map(|new| {
                    let path: Vec<&str> = new.path.iter().map(|name| name.of(text)).collect();
                    entry(
                        new.kind,
                        &path.join("."),
                        new.target.to(tree[new.value].span),
                        new.target,
                        Some(new.value),
                    )
                }));
                id = substitute.base;
            }
            form => break form.terms(),
        }
    };
    let mut nodes = FxHashMap::default();
    for term in terms {
        let Some((node, span)) = Term::node(term).and_then(|node| Some((node, node.name?))) else { continue };
        let name = literal::name(span.of(text));
        if node.refinement.is_some() || !nodes.contains_key(&name) {
            nodes.insert(name.clone(), entry(node.kind, &name, term.span, span, node.refinement));
        }
    }
    entries.extend(nodes.into_values());
    entries.sort_by_key(|entry| entry.whole);
    entries
}

/// The nets whose names hold the letters of `query`, in order.
pub(in crate::lsp) fn of_workspace(workspace: &Workspace, query: &str) -> Value {
    let query = literal::identifier(query).to_lowercase();
    let matches = |name: &str| {
        let name = literal::identifier(name).to_lowercase();
        let mut letters = name.chars();
        !name.is_empty() && query.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    let program = workspace.whole_program(None);
    let nets =
        program.files.iter().flat_map(|file| file.tree.definitions.iter().map(move |net| (file, net.name)));
    let symbols = nets.filter(|(file, name)| matches(name.of(file.text()))).take(MOST_MATCHES).map(|(file, name)| {
        let location = json!({ "uri": workspace.uri_of(file.source.path()), "range": positions::range(&file.source, name) });
        json!({ "name": name.of(file.text()), "kind": SymbolKind::Class, "location": location })
    });
    symbols.collect()
}
