//! The words after `andor` on a fence's first line, such as `direction=right`.

use std::sync::Arc;

use clap::ValueEnum;

use crate::diagnostic::{Code, Diagnostic};
use crate::picture::PictureOptions;
use crate::source::{SourceFile, Span};
use crate::wording::excerpt;

const KEYS: [&str; 5] = ["net", "style", "direction", "roles", "depth"];

pub(super) struct Settings {
    /// Where the name of the net stands in the page.
    pub net: Option<Span>,
    pub picture: PictureOptions,
    pub depth: u32,
}

impl Settings {
    /// Other words are left to other tools, which put titles and line numbers there.
    pub fn read(page: &Arc<SourceFile>, info: Span) -> (Settings, Vec<Diagnostic>) {
        let mut settings = Settings { net: None, picture: PictureOptions::default(), depth: u32::MAX };
        let mut errors = Vec::new();
        for word in words(info.of(page.text()), info.start as usize) {
            let (key, span) = assignment(word, page.text()).unwrap_or(("", word));
            let (value, picture) = (span.of(page.text()), &mut settings.picture);
            let read = match key {
                "net" => {
                    settings.net = Some(span);
                    Ok(())
                }
                "style" => choice(value).map(|style| picture.style = Some(style)),
                "direction" => choice(value).map(|direction| picture.direction = Some(direction)),
                "roles" => choice(value).map(|roles| picture.roles = Some(roles)),
                "depth" => {
                    value.parse().map(|depth| settings.depth = depth).map_err(|_| "a number".to_owned())
                }
                _ => {
                    errors.extend(mistyped(word, page));
                    continue;
                }
            };
            errors.extend(read.err().map(|expected| {
                Diagnostic::new(Code::BadFence, page, span, format!("`{key}` cannot be `{}`", excerpt(value)))
                    .with_help(format!("write {expected}"))
            }));
        }
        (settings, errors)
    }
}

/// The words of `text`, which starts at `offset`. Spaces in quotes do not end one.
fn words(text: &str, mut offset: usize) -> impl Iterator<Item = Span> {
    let mut is_quoted = false;
    let ends_word = move |character: char| {
        is_quoted ^= character == '"';
        !is_quoted && matches!(character, ' ' | '\t')
    };
    text.split(ends_word).map(move |word| {
        let start = offset;
        offset += word.len() + 1;
        Span::new(start, start + word.len())
    })
}

/// The key of `key=value`, and where the value stands inside its quotes, if it has any.
fn assignment(word: Span, page: &str) -> Option<(&str, Span)> {
    let (key, value) = word.of(page).split_once('=')?;
    let opened = value.trim_start_matches(['"', '\'']);
    let start = word.end as usize - opened.len();
    Some((key, Span::new(start, start + opened.trim_end_matches(['"', '\'']).len())))
}

/// The error for a word such as `direciton=right` or `direction:`, which would silently do nothing.
fn mistyped(word: Span, page: &Arc<SourceFile>) -> Option<Diagnostic> {
    let shown = excerpt(word.of(page.text()));
    let key = shown.trim_start_matches(['-', '{']).split(['=', ':']).next()?.to_lowercase();
    // Too many words of other tools are one letter from `net`.
    let meant =
        KEYS.iter().find(|&&known| strsim::osa_distance(known, &key) <= usize::from(known != "net"))?;
    let error = Diagnostic::new(Code::BadFence, page, word, format!("`{shown}` is no setting"));
    Some(error.with_help(format!("write `{meant}=` and its value, without spaces")))
}

/// The error lists what may be written.
pub(crate) fn choice<Choice: ValueEnum>(word: &str) -> Result<Choice, String> {
    Choice::from_str(word, true).map_err(|_| {
        let values = Choice::value_variants().iter().filter_map(Choice::to_possible_value);
        format!(
            "one of {}",
            values.map(|value| format!("`{}`", value.get_name())).collect::<Vec<_>>().join(", ")
        )
    })
}
