//! Users' text inside XML.

use super::EmitError;
use crate::wording::excerpt;

/// Whether XML 1.0 can hold `character` at all, even as a reference.
pub(super) fn can_hold(character: char) -> bool {
    !matches!(character, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}

/// An error that names the first character of `text` that XML cannot hold.
pub(super) fn check(text: &str, format: &str) -> Result<(), EmitError> {
    match text.chars().find(|&character| !can_hold(character)) {
        None => Ok(()),
        Some(character) => Err(EmitError::Unsupported {
            reason: format!(
                "the text \"{}\" has the character U+{:04X}, which {format} cannot hold because it is XML; remove it from the source",
                excerpt(text),
                u32::from(character),
            ),
        }),
    }
}

/// Appends `text` so that it reads back the same from an element or a double-quoted attribute.
///
/// What XML cannot hold becomes U+FFFD. Formats that must not lose anything call [`check`] first.
pub(super) fn escape(text: &str, out: &mut String) {
    if !text.bytes().any(|byte| matches!(byte, ..b' ' | b'&' | b'<' | b'>' | b'"' | 0xef)) {
        return out.push_str(text);
    }
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\t' => out.push_str("&#9;"),
            '\n' => out.push_str("&#10;"),
            '\r' => out.push_str("&#13;"),
            _ if can_hold(character) => out.push(character),
            _ => out.push(char::REPLACEMENT_CHARACTER),
        }
    }
}
