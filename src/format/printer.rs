//! Puts tokens on lines, in one pass. Running sums of widths make each decision take constant time.
//!
//! A second pass changes nothing, because no decision depends on a line break that the printer
//! itself may have made: see [`is_pinned`].

use unicode_width::UnicodeWidthStr;

use super::tokens::{Braces, Joint, Token};
use super::{INDENT, WIDTH};
use crate::limits;
use crate::source::split_lines;

/// The width given to whatever cannot stand on one line.
const TOO_WIDE: usize = WIDTH + 1;

/// The text, or `None` if it would be past the limit for a file.
pub(super) fn print(tokens: &[Token<'_>], line_end: &str) -> Option<String> {
    let mut printer = Printer {
        tokens,
        ruler: Ruler::new(tokens),
        page: Page { text: String::new(), line_end, column: 0, level: 0 },
        frame: Frame::default(),
        outer: Vec::new(),
        flat_until: 0,
    };
    for index in 0..tokens.len() {
        printer.token(index);
        if printer.page.text.len() as u64 > limits::SOURCE_BYTES {
            return None;
        }
    }
    Some(printer.page.text)
}

/// Whether the lines before a token stay as the author broke them.
///
/// That holds between statements, and around comments unless the only break is where the printer
/// would put its own.
fn is_pinned(token: &Token<'_>) -> bool {
    let comments = &token.comments;
    let mut slots = comments.iter().map(|comment| comment.breaks).chain([token.breaks]).enumerate();
    token.joint == Joint::Statement
        || comments.iter().any(|comment| comment.text.starts_with("//"))
        || (!comments.is_empty() && slots.any(|(slot, breaks)| breaks > 0 && Some(slot) != own_slot(token)))
}

/// How many of a token's comments come before the printer's own line break.
fn own_slot(token: &Token<'_>) -> Option<usize> {
    match token.joint {
        Joint::Arrow | Joint::Close => Some(token.comments.len()),
        Joint::Member | Joint::First => Some(0),
        Joint::Tight | Joint::Space | Joint::Statement => None,
    }
}

struct Ruler {
    /// The width of the tokens before each one, if all stood on one line.
    before: Vec<usize>,
    /// From each token on, the first before which a line may break.
    next_break: Vec<usize>,
}

impl Ruler {
    fn new(tokens: &[Token<'_>]) -> Ruler {
        let mut before = vec![0];
        for (index, token) in tokens.iter().enumerate() {
            let comments = token.comments.iter().map(|comment| {
                if comment.text.contains(['\n', '\r']) { TOO_WIDE } else { comment.text.width() + 1 }
            });
            let gap = if is_pinned(token) { TOO_WIDE } else { usize::from(token.joint != Joint::Tight) };
            before.push(before[index] + gap + comments.sum::<usize>() + token.text.width());
        }
        let mut next_break = vec![tokens.len(); tokens.len() + 1];
        for (index, token) in tokens.iter().enumerate().rev() {
            let may_break = own_slot(token).is_some() || is_pinned(token);
            next_break[index] = if may_break { index } else { next_break[index + 1] };
        }
        Ruler { before, next_break }
    }

    fn fits(&self, column: usize, start: usize, end: usize) -> bool {
        column + (self.before[end] - self.before[start]) <= WIDTH
    }
}

/// The inside of a pair of braces that did not fit on one line, or of the file.
#[derive(Default)]
struct Frame {
    /// The indentation of its statements.
    level: usize,
    /// The indentation of the line on which the current group of nodes began.
    group_level: usize,
    /// Whether that group ran over several lines, so that the next arrow would be hard to find.
    wrapped: bool,
}

struct Printer<'a> {
    tokens: &'a [Token<'a>],
    ruler: Ruler,
    page: Page<'a>,
    frame: Frame,
    outer: Vec<Frame>,
    /// The tokens before this one are inside braces that fit on their line.
    flat_until: usize,
}

impl Printer<'_> {
    fn token(&mut self, index: usize) {
        let token = &self.tokens[index];
        if index < self.flat_until {
            self.gap(token, false, 0);
            return self.page.write(&token.text);
        }
        let level = self.frame.level;
        match token.joint {
            Joint::Tight | Joint::Space => self.gap(token, false, level + usize::from(token.text != "{")),
            Joint::Arrow => {
                self.gap(token, self.frame.wrapped || self.is_better_below(index, level + 1), level + 1);
                self.begin_group();
            }
            Joint::Member => {
                let level = self.frame.group_level + 1;
                let breaks = is_pinned(token) || self.is_better_below(index, level);
                self.gap(token, breaks, level);
                self.frame.wrapped |= breaks;
            }
            Joint::First | Joint::Statement => {
                self.gap(token, true, level);
                self.begin_group();
            }
            Joint::Close => {
                self.gap(token, true, level);
                self.frame = self.outer.pop().unwrap_or_default();
            }
        }
        self.page.write(&token.text);
        if let Some(braces) = token.opens {
            let end = self.ruler.next_break[token.end];
            if braces == Braces::Inline && self.ruler.fits(self.page.column, index + 1, end) {
                self.flat_until = token.end;
            } else {
                let inner = Frame { level: self.page.level + 1, ..Frame::default() };
                self.outer.push(std::mem::replace(&mut self.frame, inner));
            }
        }
    }

    fn begin_group(&mut self) {
        (self.frame.group_level, self.frame.wrapped) = (self.page.level, false);
    }

    /// Whether an arrow with its group, or one member of a group, should start a line at `level`.
    fn is_better_below(&self, index: usize, level: usize) -> bool {
        let (column, margin, end) = (self.page.column, level * INDENT.len(), self.tokens[index].end);
        if column <= margin || self.ruler.fits(column, index, end) {
            return false;
        }
        // A block that needs several lines anyway opens on this one, if its brace fits.
        let head_end = self.ruler.next_break[index + 1];
        let opens_here =
            self.tokens[head_end - 1].opens.is_some() && self.ruler.fits(column, index, head_end);
        !opens_here || self.ruler.fits(margin - 1, index, end)
    }

    /// Writes what comes before a token. Any new line is indented to `level`.
    fn gap(&mut self, token: &Token<'_>, breaks: bool, level: usize) {
        let pinned = is_pinned(token);
        let last = token.comments.len();
        for slot in 0..=last {
            let comment = token.comments.get(slot);
            let written = comment.map_or(token.breaks, |comment| comment.breaks);
            let closes = token.joint == Joint::Close && slot == last;
            let starts_line =
                if pinned { written > 0 || closes } else { breaks && own_slot(token) == Some(slot) };
            if starts_line {
                let between_statements =
                    matches!(token.joint, Joint::First | Joint::Statement | Joint::Close);
                let follows_brace = slot == 0 && self.page.text.ends_with('{');
                let blank = written > 1 && between_statements && !closes && !follows_brace;
                self.page.new_line(blank, level.saturating_sub(usize::from(closes)));
            } else if self.wants_space(token, slot) {
                self.page.write(" ");
            }
            if let Some(comment) = comment {
                self.page.write_lines(comment.text);
            }
        }
    }

    fn wants_space(&self, token: &Token<'_>, slot: usize) -> bool {
        match token.joint {
            _ if self.page.text.is_empty() => false,
            Joint::Tight if slot == token.comments.len() => {
                slot > 0 && !matches!(&*token.text, "]" | ")" | ",")
            }
            Joint::Tight if slot == 0 => !self.page.text.ends_with(['[', '(']),
            _ => true,
        }
    }
}

struct Page<'a> {
    text: String,
    line_end: &'a str,
    column: usize,
    /// The indentation of the current line.
    level: usize,
}

impl Page<'_> {
    fn write(&mut self, text: &str) {
        self.text += text;
        self.column += text.width();
    }

    fn write_lines(&mut self, text: &str) {
        for (index, line) in split_lines(text).enumerate() {
            if index > 0 {
                self.text += self.line_end;
                self.column = 0;
            }
            self.write(line);
        }
    }

    fn new_line(&mut self, after_blank: bool, level: usize) {
        if !self.text.is_empty() {
            self.text.extend(std::iter::repeat_n(self.line_end, 1 + usize::from(after_blank)));
            self.text.extend(std::iter::repeat_n(INDENT, level));
            (self.column, self.level) = (level * INDENT.len(), level);
        }
    }
}
