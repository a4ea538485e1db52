//! Measures and wraps text by the widths of DejaVu Sans, so that every machine gets the same lines.

use std::borrow::Cow;
use std::sync::LazyLock;

use unicode_bidi::{Direction, get_base_direction};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::geometry::{Dimensions, Px, even};

/// Font units in one em of DejaVu.
const EM: Px = 2048;
/// Colour fonts draw an emoji about a quarter wider than the em.
const EMOJI: Px = EM * 13 / 10;
/// A guess, on the wide side, at a letter that DejaVu lacks.
const UNKNOWN: Px = EM * 4 / 5;
/// Even what is invisible takes some room, so that no line gets more characters than a renderer can set.
const LEAST: Px = EM / 16;
/// In pixels. A word up to this wide is never broken between two small letters.
const LONGEST_WORD: Px = 440;
const SOFT_HYPHEN: char = '\u{ad}';

/// A size and a weight of DejaVu Sans.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Font {
    pub size: Px,
    pub bold: bool,
    pub line_height: Px,
}

/// Text broken into lines.
#[derive(Clone, Debug, Default)]
pub(crate) struct TextBlock {
    /// None for text that is blank. Those of a label that runs from right to left say so, as Unicode does.
    pub lines: Vec<String>,
    /// Even in width.
    pub size: Dimensions,
}

/// The characters of a font in order, and their widths in font units. The build script lists them.
struct Advances {
    codes: &'static [u32],
    units: &'static [u16],
}

include!(concat!(env!("OUT_DIR"), "/advances.rs"));

impl Advances {
    fn of(&self, letter: char) -> Option<u16> {
        self.codes.binary_search(&letter.into()).ok().map(|position| self.units[position])
    }
}

struct Metrics {
    advances: Advances,
    ascii: [u16; 128],
}

static REGULAR: LazyLock<Metrics> = LazyLock::new(|| Metrics::new(REGULAR_ADVANCES));
static BOLD: LazyLock<Metrics> = LazyLock::new(|| Metrics::new(BOLD_ADVANCES));

impl Metrics {
    fn new(advances: Advances) -> Metrics {
        let ascii = std::array::from_fn(|code| advances.of(char::from(code as u8)).unwrap_or(EM as u16));
        Metrics { advances, ascii }
    }

    fn units(&self, text: &str) -> Px {
        if text.is_ascii() {
            return text.bytes().map(|byte| Px::from(self.ascii[usize::from(byte)])).sum();
        }
        text.graphemes(true).map(|cluster| self.cluster(cluster).max(LEAST)).sum()
    }

    fn cluster(&self, cluster: &str) -> Px {
        let known: Option<Px> = cluster.chars().map(|letter| self.advances.of(letter).map(Px::from)).sum();
        // Browsers take a symbol from a colour font even where DejaVu has it.
        let symbol =
            |letter| matches!(letter, '\u{2300}'..='\u{2bff}' | '\u{fe0f}' | '\u{1f000}'..='\u{1faff}');
        match known {
            _ if cluster.chars().any(symbol) => EMOJI.max(known.unwrap_or(0)),
            Some(units) => units,
            None if is_wide(cluster) => EM * (cluster.width() as Px + 1).div_euclid(2),
            None => UNKNOWN * cluster.width() as Px,
        }
    }
}

fn is_wide(cluster: &str) -> bool {
    cluster.chars().next().and_then(unicode_width::UnicodeWidthChar::width) == Some(2)
}

/// A piece of text that stays on one line.
struct TextRun<'a> {
    /// With the spaces after it.
    text: &'a str,
    /// In font units, without those spaces and with them.
    inked: Px,
    advance: Px,
}

impl Font {
    fn metrics(self) -> &'static Metrics {
        if self.bold { &BOLD } else { &REGULAR }
    }

    /// The width of one line.
    pub fn width(self, line: &str) -> Px {
        (self.metrics().units(line) * self.size + EM - 1) / EM
    }

    /// From the top of a line to its baseline.
    pub fn ascent(self) -> Px {
        (self.line_height * 100 + self.size * 72 + 100) / 200
    }

    /// Breaks `text` into lines of about equal length, each at most `width` if its words allow.
    ///
    /// A very long text gets longer lines, so that it does not become a tower.
    pub fn wrap(self, text: &str, width: Px) -> TextBlock {
        let mut lines = Vec::new();
        for paragraph in text.trim().lines() {
            let paragraph: String = paragraph.chars().filter_map(printable).collect();
            let unbroken = paragraph.replace(SOFT_HYPHEN, "");
            let length = self.width(&unbroken);
            if length <= width {
                lines.push(unbroken.trim().to_owned());
            } else {
                let width = width.max((3 * length * self.line_height).isqrt());
                self.break_lines(&paragraph, width * EM / self.size, &mut lines);
            }
        }
        let width = lines.iter().map(|line| self.width(line)).max().unwrap_or(0);
        // An embedding, because renderers disagree on what SVG's `direction` does to the anchor.
        if !text.is_ascii()
            && text.lines().map(get_base_direction).find(|found| *found != Direction::Mixed)
                == Some(Direction::Rtl)
        {
            lines.iter_mut().for_each(|line| *line = format!("\u{202b}{line}\u{202c}"));
        }
        TextBlock {
            size: Dimensions { width: even(width), height: lines.len() as Px * self.line_height },
            lines,
        }
    }

    fn break_lines(self, paragraph: &str, limit: Px, lines: &mut Vec<String>) {
        let words = self.words(paragraph.trim(), 2 * limit);
        let count = fill(&words, limit).count();
        let (mut narrow, mut wide) = (0, limit);
        while wide - narrow > EM / 4 {
            let middle = (narrow + wide) / 2;
            *(if fill(&words, middle).count() > count { &mut narrow } else { &mut wide }) = middle;
        }
        let join =
            |line: &[TextRun<'_>]| shown(&line.iter().map(|word| word.text).collect::<String>()).into_owned();
        lines.extend(fill(&words, wide).map(join));
    }

    /// Splits a word wider than `long` before its capitals too, and one past [`LONGEST_WORD`] anywhere.
    fn words(self, paragraph: &str, long: Px) -> Vec<TextRun<'_>> {
        let metrics = self.metrics();
        let run = |text| TextRun {
            text,
            advance: metrics.units(str::trim_end_matches(text, SOFT_HYPHEN)),
            inked: metrics.units(&shown(text)),
        };
        let rules: [(Px, MayBreak); 3] = [
            (-1, is_between_words),
            (long, is_before_capital),
            (long.max(LONGEST_WORD * EM / self.size), |_, _| true),
        ];
        rules.into_iter().fold(vec![run(paragraph)], |wholes, (widest, may_break)| {
            let mut parts = Vec::new();
            for whole in wholes {
                match whole.inked > widest {
                    true => parts.extend(split(whole.text, may_break).map(run)),
                    false => parts.push(whole),
                }
            }
            parts
        })
    }
}

/// Whether a line may end between two grapheme clusters.
type MayBreak = fn(&str, &str) -> bool;

fn is_between_words(previous: &str, next: &str) -> bool {
    let clings = next.starts_with([' ', '、', '。', '，', '）', '」', '！', '？', 'ー']);
    let after_joint =
        matches!(previous, "-" | "/" | "_" | "." | "\u{ad}") && next.starts_with(char::is_alphabetic);
    !clings && (previous == " " || after_joint || is_wide(previous) || is_wide(next))
}

fn is_before_capital(previous: &str, next: &str) -> bool {
    previous.starts_with(char::is_lowercase) && next.starts_with(char::is_uppercase)
}

fn split(text: &str, may_break: MayBreak) -> impl Iterator<Item = &str> {
    let (mut start, mut previous) = (0, "");
    text.grapheme_indices(true).chain([(text.len(), "")]).filter_map(move |(at, next)| {
        let before = std::mem::replace(&mut previous, next);
        let ends = at > start && (next.is_empty() || may_break(before, next));
        ends.then(|| &text[std::mem::replace(&mut start, at)..at])
    })
}

/// A line without the spaces at its end. A soft hyphen shows only there.
fn shown(line: &str) -> Cow<'_, str> {
    if !line.contains(SOFT_HYPHEN) {
        return line.trim_end().into();
    }
    let hyphen = if line.ends_with(SOFT_HYPHEN) { "-" } else { "" };
    (line.trim_end().replace(SOFT_HYPHEN, "") + hyphen).into()
}

/// What a picture shows for a character: a tab is a space, and other control characters are marked.
fn printable(letter: char) -> Option<char> {
    match letter {
        '\r' => None,
        '\t' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some(' '),
        _ if letter.is_control() => Some(char::REPLACEMENT_CHARACTER),
        _ => Some(letter),
    }
}

/// Puts as many words on each line as fit, and at least one.
fn fill<'a>(mut words: &'a [TextRun<'a>], limit: Px) -> impl Iterator<Item = &'a [TextRun<'a>]> {
    std::iter::from_fn(move || {
        let mut used = words.first()?.advance;
        let fits = |word: &&TextRun<'_>| {
            used += word.advance;
            used - word.advance + word.inked <= limit
        };
        let (line, rest) = words.split_at(1 + words[1..].iter().take_while(fits).count());
        words = rest;
        Some(line)
    })
}

#[cfg(all(test, feature = "png"))]
mod tests {
    use super::{BOLD_ADVANCES, REGULAR_ADVANCES};

    #[test]
    fn each_character_has_the_width_that_the_font_gives_it() {
        for (advances, font) in
            [(REGULAR_ADVANCES, dejavu::sans::regular()), (BOLD_ADVANCES, dejavu::sans::bold())]
        {
            let face = ttf_parser::Face::parse(font, 0).unwrap();
            for letter in '\0'..='\u{1ffff}' {
                let expected = face.glyph_index(letter).and_then(|glyph| face.glyph_hor_advance(glyph));
                assert_eq!(advances.of(letter), expected, "{letter:?}");
            }
        }
    }
}
