//! Source lines with their labels, drawn by ariadne.
//!
//! ariadne is given only an excerpt, because it prints a line whole and indexes all of its input.
//! So its line numbers and its heading are those of the excerpt, and are put right afterwards.

use std::cmp::Reverse;
use std::fmt::Write;

use ariadne::{Color, Config, IndexType, Report, ReportKind, Source};

use super::Label;
use super::excerpt::{Excerpt, printable};

/// Stands for the file in ariadne's heading. An excerpt never holds this character.
const HEADING: &str = "\u{1}";

/// Draws labels of one file. The first gets `shade`, and gives the frame its heading.
pub(super) fn draw(out: &mut String, labels: &[&Label], shade: Color, colour: bool) {
    let file = &labels[0].file;
    let spans: Vec<_> = labels.iter().map(|label| label.span).collect();
    let excerpt = Excerpt::new(file, &spans);
    let Excerpt { text, line_numbers, ranges, .. } = &excerpt;
    let mut order: Vec<usize> = (0..labels.len()).collect();
    // From right to left within a line, so that no two pointers cross.
    order.sort_by_cached_key(|&index| {
        (file.lines().line_of(spans[index].start), Reverse(ranges[index].start + ranges[index].end))
    });
    let drawn = (0..).zip(order).map(|(position, index)| {
        let text = &labels[index].text;
        ariadne::Label::new((HEADING, ranges[index].clone()))
            .with_message(if text.is_empty() { "here" } else { text })
            .with_color(if index == 0 { shade } else { Color::Cyan })
            .with_order(position)
    });
    let report = Report::build(ReportKind::Error, (HEADING, ranges[0].clone()))
        .with_config(Config::default().with_color(colour).with_index_type(IndexType::Byte))
        .with_labels(drawn)
        .finish();
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    let _ = report.write((HEADING, Source::from(text)), &mut bytes);
    // The first line is ariadne's own title.
    for line in excerpt.restored(&String::from_utf8_lossy(&bytes)).lines().skip(1) {
        let line = renumbered(line, line_numbers);
        let _ = match line.split_once(HEADING) {
            None => writeln!(out, "{}", line.trim_end()),
            Some((before, after)) => {
                let after = after
                    .trim_start_matches(|character: char| character == ':' || character.is_ascii_digit());
                let start = file.lines().position(spans[0].start);
                writeln!(
                    out,
                    "{before}{}:{}:{}{after}",
                    printable(&file.path().to_string_lossy()),
                    start.line,
                    start.column
                )
            }
        };
    }
}

/// One of ariadne's lines, with the file's line number in a margin that is wide enough for it.
fn renumbered(line: &str, line_numbers: &[usize]) -> String {
    let width = |number: usize| 1 + number.to_string().len();
    let (mut colours, mut margin, mut rest) = (String::new(), String::new(), line);
    while margin.chars().count() < width(line_numbers.len()) && !rest.is_empty() {
        let is_colour = rest.starts_with('\u{1b}');
        let length = rest.find('m').filter(|_| is_colour).map_or(rest.ceil_char_boundary(1), |end| end + 1);
        if is_colour { &mut colours } else { &mut margin }.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    let new_width = width(line_numbers.last().copied().unwrap_or(1));
    match margin.trim().parse::<usize>().ok().and_then(|number| line_numbers.get(number.checked_sub(1)?)) {
        Some(number) => format!("{colours}{number:>new_width$}{rest}"),
        None => format!("{colours}{}{rest}", margin.chars().take(1).collect::<String>().repeat(new_width)),
    }
}
