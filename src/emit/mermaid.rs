//! Mermaid output: a flowchart in the syntax that Mermaid has had since version 9.
//!
//! A part is a subgraph, written once for each use. Mermaid has no lanes, so a step names its role.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use super::{EmitError, Emitted};
use crate::graph::Side;
use crate::layout::Direction;
use crate::net::Net;
use crate::picture::{PictureOptions, RoleStyle, Style};
use crate::process::ProcessModel;
use crate::process::chart::{Chart, ChartNode, Form};
use crate::recursion::{HeapStack, on_heap};
use crate::wording::{counted, thousands};

/// Mermaid's defaults for `maxEdges` and `maxTextSize`, which a diagram cannot raise for itself.
const MOST_ARROWS: u64 = 500;
const MOST_CHARACTERS: u64 = 50_000;
/// Deeper subgraphs are indented no further, so that the text grows no faster than the net.
const DEEPEST_INDENT: usize = 8;

pub(super) fn write(net: &Net, options: PictureOptions, out: &mut dyn Write) -> Result<Emitted, EmitError> {
    let charts = ProcessModel::for_picture(net)?.into_charts();
    let direction = match options.direction_for(Style::Flow) {
        Direction::Down => "TB",
        Direction::Right => "LR",
    };
    let shows_roles = options.roles != Some(RoleStyle::None);
    let mut writer =
        MermaidWriter { out, charts: &charts, direction, shows_roles, nodes: 0, arrows: 0, characters: 0 };
    writer.line(0, format_args!("flowchart {direction}"))?;
    on_heap(async |stack| writer.chart(stack, charts.len() - 1, 1).await)?;
    let mut emitted = Emitted::default();
    let counts = [(writer.arrows, "arrow", MOST_ARROWS), (writer.characters, "character", MOST_CHARACTERS)];
    if let Some((count, noun, most)) = counts.into_iter().find(|&(count, _, most)| count > most) {
        emitted.warnings.push(format!(
            "the diagram has {}, and Mermaid draws at most {} unless its page allows more; `--depth` closes parts",
            counted(count, noun),
            thousands(most),
        ));
    }
    Ok(emitted)
}

struct MermaidWriter<'a> {
    out: &'a mut dyn Write,
    charts: &'a [Chart],
    direction: &'static str,
    shows_roles: bool,
    /// How many have been written.
    nodes: u64,
    arrows: u64,
    characters: u64,
}

impl MermaidWriter<'_> {
    async fn chart(&mut self, stack: &mut HeapStack, index: usize, depth: usize) -> io::Result<()> {
        let chart = &self.charts[index];
        let (order, [arriving, leaving]) =
            (chart.reading_order(), Side::BOTH.map(|side| chart.arrows_at(side)));
        let mut ids = vec![0; chart.nodes.len()];
        for &node in &order {
            self.nodes += 1;
            ids[node as usize] = self.nodes;
            let ways = [&arriving, &leaving].map(|arrows| arrows.of(node).len());
            self.node(stack, chart.node(node), ways, depth).await?;
        }
        for arrow in
            order.iter().flat_map(|&node| leaving.of(node)).map(|&arrow| &chart.arrows[arrow as usize])
        {
            let line = if arrow.interruption.is_some() { "-.->" } else { "-->" };
            let label =
                arrow.label.as_ref().map(|label| format!("|\"{}\"|", Escaped(label))).unwrap_or_default();
            self.line(
                depth,
                format_args!("n{} {line}{label} n{}", ids[arrow.from as usize], ids[arrow.to as usize]),
            )?;
            self.arrows += 1;
        }
        Ok(())
    }

    async fn node(
        &mut self,
        stack: &mut HeapStack,
        node: &ChartNode,
        ways: [usize; 2],
        depth: usize,
    ) -> io::Result<()> {
        let (open, close, unnamed) = match (node.form, ways) {
            (Form::Start, _) => ("([", "])", "Start"),
            (Form::End, _) => ("([", "])", "End"),
            (Form::State | Form::Event(_), _) => ("([", "])", " "),
            (Form::Step, _) if node.details.is_closed => ("[[", "]]", " "),
            (Form::Step, _) => ("(", ")", " "),
            (Form::Part(_), _) => ("[", "]", " "),
            (Form::Question, _) if node.text().is_some() => ("{{", "}}", " "),
            (Form::Question, _) => ("{", "}", " "),
            (Form::Merge, _) => ("((", "))", " "),
            (Form::Bar, [1, _]) => ("[/", "\\]", "all at once"),
            (Form::Bar, [_, 1]) => ("[\\", "/]", "wait for all"),
            (Form::Bar, _) => ("[\\", "/]", "wait for all, then all at once"),
        };
        let (id, text) = (self.nodes, Escaped(node.text().as_deref().unwrap_or(unnamed)).to_string());
        if let Form::Part(part) = node.form {
            self.line(depth, format_args!("subgraph n{id} {open}\"{text}\"{close}"))?;
            let direction = self.direction;
            self.line(depth + 1, format_args!("direction {direction}"))?;
            stack.run(|stack| self.chart(stack, part, depth + 1)).await?;
            return self.line(depth, format_args!("end"));
        }
        let role = node.details.role.as_ref().filter(|_| self.shows_roles);
        let role = role.map(|role| format!("<i>{}</i><br>", Escaped(role))).unwrap_or_default();
        self.line(depth, format_args!("n{id}{open}\"{role}{text}\"{close}"))
    }

    fn line(&mut self, depth: usize, text: fmt::Arguments<'_>) -> io::Result<()> {
        let line = format!("{:1$}{text}\n", "", 4 * depth.min(DEEPEST_INDENT));
        self.characters += line.encode_utf16().count() as u64;
        self.out.write_all(line.as_bytes())
    }
}

/// Mermaid may look for these, and for icons, after it has read the entities. A word joiner hides them.
const SPECIAL_PAIRS: [(char, char); 4] =
    [('$', '$'), ('\\', 'n'), ('\u{fb02}', '\u{b0}'), ('\u{b6}', '\u{df}')];

/// Text with a numeric entity for each sign that Mermaid, Markdown, HTML or KaTeX might act on.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut before = '\n';
        for (at, letter) in self.0.char_indices() {
            let is_plain = match letter {
                // `direction TB` is taken for a statement wherever it stands.
                ' ' => !self.0[..at].ends_with("direction") && !self.0[at + 1..].starts_with(' '),
                // After a number they would make a list, and at the start of a line a dash would.
                '.' | ')' => !before.is_ascii_digit(),
                '-' => before.is_alphanumeric(),
                ',' | '?' | '\'' | '(' | '/' => true,
                _ => {
                    letter.is_alphanumeric()
                        || !(letter.is_ascii() || letter.is_control() || letter.is_whitespace())
                }
            };
            if SPECIAL_PAIRS.contains(&(before, letter)) || self.0[at..].starts_with(":fa-") {
                out.write_str("#8288;")?;
            }
            match letter {
                '\n' => out.write_str("<br>")?,
                _ if is_plain => out.write_char(letter)?,
                _ if letter.is_control() => {
                    out.write_char(if letter.is_whitespace() { ' ' } else { '\u{fffd}' })?
                }
                _ => write!(out, "#{};", u32::from(letter))?,
            }
            before = letter;
        }
        Ok(())
    }
}
