//! The words after `andor` on a fence's first line, such as `direction=right`.

use std::sync::Arc;

use clap::ValueEnum;

use crate::diagnostic::{Code, Diagnostic};
use crate::picture::PictureOptions;
use crate::source::{SourceFile, Span};
use crate::wording::excerpt;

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
        for (key, span) in assignments(info.of(page.text()), info.start as usize) {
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
                _ => Ok(()),
            };
            errors.extend(read.err().map(|expected| {
                Diagnostic::new(Code::BadFence, page, span, format!("`{key}` cannot be `{}`", excerpt(value)))
                    .with_help(format!("write {expected}"))
            }));
        }
        (settings, errors)
    }
}

/// Each `key=value` of `text`, which starts at `offset`. A value may stand in quotes.
fn assignments(text: &str, mut offset: usize) -> impl Iterator<Item = (&str, Span)> {
    let mut is_quoted = false;
    let ends_word = move |character: char| {
        is_quoted ^= character == '"';
        !is_quoted && matches!(character, ' ' | '\t')
    };
    text.split(ends_word).filter_map(move |word| {
        let start = offset;
        offset += word.len() + 1;
        let (key, value) = word.split_once('=')?;
        let opened = value.trim_start_matches(['"', '\'']);
        let start = start + word.len() - opened.len();
        Some((key, Span::new(start, start + opened.trim_end_matches(['"', '\'']).len())))
    })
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
