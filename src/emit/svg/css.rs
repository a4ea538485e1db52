//! A theme as CSS.
//!
//! Each selector for a light page is one class, which is all that some drawing programs understand.

use crate::layout::scene::{StyleRule, Theme};

/// Keeps the rules from touching a page that has the picture inline.
pub(super) const CLASS_PREFIX: &str = "ao-";

/// Everything that a picture needs, in its light colours.
pub(in crate::emit) fn light(theme: &Theme) -> String {
    let mut css = String::new();
    for (class, font) in &theme.fonts {
        let (size, weight) = (font.size, if font.bold { ";font-weight:bold" } else { "" });
        // Verdana has nearly the widths of DejaVu Sans, and Windows and macOS have it.
        // A page that runs from right to left would otherwise turn each line around its anchor.
        css += &format!(
            ".{CLASS_PREFIX}{class}{{font-family:'DejaVu Sans',Verdana,sans-serif;font-size:{size}px{weight};direction:ltr}}\n"
        );
    }
    css += &format!(".{CLASS_PREFIX}middle{{text-anchor:middle}}\n");
    css + &rules("", &theme.light)
}

/// What changes on a dark page.
pub(in crate::emit) fn dark(theme: &Theme) -> String {
    rules("", &theme.dark)
}

/// Light, or dark where the reader prefers that.
pub(super) fn adaptive(theme: &Theme) -> String {
    // LibreOffice applies rules inside `@media` always, unless it cannot read their selectors.
    let dark = rules(":root ", &theme.dark);
    format!("{}@media (prefers-color-scheme:dark){{\n{dark}}}\n", light(theme))
}

/// For a picture inside a page, which is dark only if the page says so: many stay light on a dark system.
#[cfg(javascript)]
pub(super) fn inline(theme: &Theme) -> String {
    const DARK_PAGE: &str = ".dark,[data-theme=dark],[data-bs-theme=dark],\
                             .vscode-dark,.vscode-high-contrast:not(.vscode-high-contrast-light)";
    const FIT: &str = ":where(.andor){margin:1em 0}:where(.andor) svg{max-width:100%;height:auto}";
    format!("{FIT}\n{}{DARK_PAGE}{{\n{}}}\n", light(theme), dark(theme))
}

fn rules(scope: &str, rules: &[StyleRule]) -> String {
    let mut css = String::new();
    for rule in rules {
        for (index, class) in rule.classes.iter().enumerate() {
            css.extend([if index > 0 { "," } else { "" }, scope, ".", CLASS_PREFIX, class]);
        }
        let width = rule.stroke_width.map(|width| width.to_string());
        let declarations = [
            ("fill:", rule.fill),
            ("stroke:", rule.stroke),
            ("stroke-width:", width.as_deref()),
            ("stroke-dasharray:", rule.is_dashed.then_some("5 3")),
        ];
        css.push('{');
        let given = declarations.into_iter().filter_map(|(property, value)| Some((property, value?)));
        for (index, (property, value)) in given.enumerate() {
            css.extend([if index > 0 { ";" } else { "" }, property, value]);
        }
        css.push_str("}\n");
    }
    css
}
