//! Completion of nodes, paths, nets, imports and whole blocks.

mod context;
mod flows;
mod snippets;

use std::borrow::Cow;

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, Documentation, InsertTextFormat, Position,
    TextEdit,
};
use rustc_hash::FxHashSet;

use super::hover::heading;
use super::keywords::meaning;
use crate::compile::File;
use crate::compile::outline::{ResolvedPath, substituted};
use crate::graph::Kind;
use crate::lsp::sources;
use crate::lsp::symbols::touches;
use crate::lsp::view::FileView;
use crate::lsp::workspace::identify;
use crate::source::Span;
use crate::syntax::{BlockExpression, Form, Substitute, Term, literal};
use context::{CompletionContext, Preceding};

pub(in crate::lsp) fn complete(view: &FileView<'_>, position: Position) -> Vec<CompletionItem> {
    let file = view.file();
    let Some((context, typed)) = context::find(file, view.offset(position)) else { return Vec::new() };
    let mut menu = Menu { view, typed, items: Vec::new() };
    match context {
        CompletionContext::Item => menu.snippets(&snippets::ITEMS),
        CompletionContext::ImportPath => menu.files(),
        CompletionContext::Expression => menu.nets(),
        CompletionContext::Statement { brace, after } => menu.statement(brace, after),
        CompletionContext::Name { brace, kind, path } => menu.names(brace, kind, &file.names(&path)),
        CompletionContext::Role => menu.roles(),
        CompletionContext::StepKind => menu.step_kinds(),
        CompletionContext::Label { brace, dash, is_error } => menu.labels(brace, dash, is_error),
    }
    menu.items
}

struct Menu<'a> {
    view: &'a FileView<'a>,
    /// What an item replaces.
    typed: Span,
    items: Vec<CompletionItem>,
}

/// A node that can be named at the cursor.
struct NodeCandidate {
    name: String,
    kind: Kind,
    /// Whether a path must go on into it.
    leads_on: bool,
}

impl Menu<'_> {
    fn add(&mut self, label: &str, kind: CompletionItemKind, text: String) -> &mut CompletionItem {
        let edit = TextEdit { range: self.view.range(self.typed), new_text: text };
        self.items.push_mut(CompletionItem {
            label: label.to_owned(),
            kind: self.view.client.completion_kind(kind),
            sort_text: Some(format!("{:07}", self.items.len())),
            text_edit: Some(CompletionItemTextEdit::TextEdit(edit)),
            ..CompletionItem::default()
        })
    }

    fn keyword(&mut self, keyword: &str, text: &str) -> &mut CompletionItem {
        let item = self.add(keyword, CompletionItemKind::Keyword, text.to_owned());
        item.detail = meaning(keyword).map(str::to_owned);
        item
    }

    fn snippets(&mut self, snippets: &[(&str, &str)]) {
        for &(keyword, snippet) in snippets {
            if self.view.client.snippets {
                let kind = self.view.client.completion_kind(CompletionItemKind::Snippet);
                let item = self.keyword(keyword, snippet);
                (item.kind, item.insert_text_format) = (kind, Some(InsertTextFormat::Snippet));
            } else {
                self.keyword(keyword, keyword);
            }
        }
    }

    fn files(&mut self) {
        let file = self.view.file();
        let typed = self.typed.of(file.text());
        let folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
        self.typed.start += folder.len() as u32;
        // Imports start from the real file, not from a link to it.
        let own = identify(file.source.path());
        let folder = own.with_file_name(&*literal::label(&format!("\"{folder}")));
        for path in sources::entries(&folder).iter().filter(|path| **path != own) {
            let Some(name) = path.file_name().and_then(|name| name.to_str()) else { continue };
            let quoted = literal::quoted(name);
            let inside = &quoted[1..quoted.len() - 1];
            if path.is_dir() {
                self.add(&format!("{name}/"), CompletionItemKind::Folder, format!("{inside}/"));
            } else if sources::is_source(path) {
                let closer = if self.rest_of_line().contains('"') { "" } else { "\"" };
                self.add(name, CompletionItemKind::File, format!("{inside}{closer}"));
            }
        }
    }

    fn nets(&mut self) {
        let (program, file) = (&*self.view.program, self.view.file());
        if let Some((alias, _)) = self.typed.of(file.text()).split_once('.') {
            self.typed.start += alias.len() as u32 + 1;
            if let Some(imported) =
                file.scope.aliases.get(&*literal::identifier(alias)).and_then(|&import| file.imports[import])
            {
                self.nets_of(&program[imported], "", None);
            }
            return;
        }
        // A net cannot stand inside itself.
        let own = file.tree.definitions.iter().rposition(|net| net.span.start <= self.typed.start);
        self.nets_of(file, "", own);
        let mut aliases: Vec<_> = file.scope.aliases.iter().collect();
        aliases.sort();
        for (alias, &import) in aliases {
            if let Some(imported) = file.imports[import] {
                self.nets_of(&program[imported], &format!("{alias}."), None);
            }
        }
        self.snippets(&snippets::EXPRESSIONS);
    }

    fn nets_of(&mut self, home: &File, prefix: &str, except: Option<usize>) {
        for (index, definition) in home.tree.definitions.iter().enumerate() {
            let name = definition.name.of(home.text());
            if except != Some(index) && literal::is_identifier(name) {
                let written = format!("{prefix}{name}");
                let item = self.add(&written, CompletionItemKind::Class, written.clone());
                item.detail = Some(heading(home, definition));
                item.documentation = literal::documentation(home.text(), &home.tree, definition.preamble)
                    .map(Documentation::String);
            }
        }
    }

    /// Outside brackets, a node comes with its own.
    fn statement(&mut self, brace: u32, after: Preceding) {
        let Some((candidates, is_block)) = self.candidates(brace, &[]) else { return };
        let border = match after {
            Preceding::StatementStart => Some("in"),
            Preceding::Arrow => Some("out"),
            _ => None,
        };
        if let Some(border) = border.filter(|_| is_block) {
            self.keyword(border, border);
        }
        for NodeCandidate { name, kind, .. } in candidates.into_iter().filter(|candidate| !candidate.leads_on)
        {
            let written = literal::bracketed(kind, &literal::spelt(&name));
            self.add(&written, icon(kind), written.clone()).filter_text = Some(name);
        }
    }

    fn names(&mut self, brace: u32, kind: Kind, path: &[Cow<'_, str>]) {
        let Some((candidates, _)) = self.candidates(brace, path) else { return };
        let in_quotes = self.typed.of(self.view.file().text()).starts_with('"');
        let closer = if kind == Kind::Place { ")" } else { "]" };
        let rest = self.rest_of_line();
        let is_closed = rest.split(['[', '(']).next().is_some_and(|rest| rest.contains(closer));
        // The rest of the word goes too, or the quote that an editor has closed.
        let word = rest.len() - rest.trim_start_matches(char::is_alphanumeric).len();
        self.typed.end += (word + usize::from(in_quotes && rest[word..].starts_with('"'))) as u32;
        for NodeCandidate { name, kind, leads_on } in
            candidates.into_iter().filter(|node| node.leads_on || node.kind == kind)
        {
            let written = if in_quotes { literal::quoted(&name).into() } else { literal::spelt(&name) };
            let ending = if leads_on {
                "."
            } else if is_closed {
                ""
            } else {
                closer
            };
            let item = self.add(&name, icon(kind), format!("{written}{ending}"));
            item.filter_text = in_quotes.then(|| written.into());
            item.detail = Some(if leads_on { "has a block inside" } else { kind.word() }.to_owned());
        }
    }

    /// The nodes for the braces that open at `brace`, and whether those are a block's.
    fn candidates(&self, brace: u32, path: &[Cow<'_, str>]) -> Option<(Vec<NodeCandidate>, bool)> {
        self.view.file().tree.expressions.iter().find_map(|expression| match &expression.form {
            Form::Block(block) if block.braces.start == brace && path.is_empty() => {
                Some((self.nodes(block), true))
            }
            Form::Substitute(substitute) if substitute.braces.start == brace => {
                Some((self.targets(substitute, path)?, false))
            }
            _ => None,
        })
    }

    /// The nodes that are mentioned anywhere but at the cursor.
    fn nodes(&self, block: &BlockExpression) -> Vec<NodeCandidate> {
        let named =
            block.terms.iter().filter_map(Term::node).filter_map(|node| Some((node.kind, node.name?)));
        let elsewhere = named.filter(|&(_, name)| !touches(name, self.typed.start));
        let mut seen = FxHashSet::default();
        let nodes = elsewhere.map(|(kind, name)| (kind, literal::name(name.of(self.view.file().text()))));
        let nodes = nodes.filter(|node| !node.1.is_empty() && seen.insert(node.clone()));
        nodes.map(|(kind, name)| NodeCandidate { name: name.into(), kind, leads_on: false }).collect()
    }

    fn targets(&self, substitute: &Substitute, path: &[Cow<'_, str>]) -> Option<Vec<NodeCandidate>> {
        let program = &*self.view.program;
        // The target that is being edited must still be on offer.
        let top =
            substituted(program, self.view.id(), substitute, |new, _| !touches(new.target, self.typed.start));
        let outline = ResolvedPath::block_at(program, top, path)?;
        let mut nodes: Vec<_> = outline.nodes(program).iter().filter(|(name, _)| !name.is_empty()).collect();
        nodes.sort_by_cached_key(|(_, node)| node.mention);
        let candidates = nodes.into_iter().map(|(name, node)| NodeCandidate {
            name: name.clone(),
            kind: node.kind,
            leads_on: outline.refinement(program, node).is_some(),
        });
        Some(candidates.collect())
    }

    fn rest_of_line(&self) -> &str {
        let file = self.view.file();
        self.typed.until(file.source.lines().span_at(self.typed.end).after()).of(file.text())
    }
}

fn icon(kind: Kind) -> CompletionItemKind {
    if kind == Kind::Place { CompletionItemKind::Variable } else { CompletionItemKind::Function }
}
