//! Reduces DejaVu Sans to the widths of its characters, which is all that layout needs of it.

use std::collections::BTreeMap;

use ttf_parser::Face;

/// Rust source: for each weight, its characters in order, and the advance of each in font units.
pub fn tables() -> String {
    table("REGULAR", dejavu::sans::regular()) + &table("BOLD", dejavu::sans::bold())
}

fn table(name: &str, font: &[u8]) -> String {
    let face = Face::parse(font, 0).expect("the font is valid");
    let mut advances = BTreeMap::new();
    let mut add = |code| {
        let glyph = char::from_u32(code).and_then(|letter| face.glyph_index(letter));
        advances.extend(glyph.and_then(|glyph| face.glyph_hor_advance(glyph)).map(|units| (code, units)));
    };
    for subtable in face.tables().cmap.expect("the font maps characters").subtables {
        subtable.codepoints(&mut add);
    }
    // The entry that ends a table is mapped, but not listed.
    add(0xffff);
    let (codes, units): (Vec<u32>, Vec<u16>) = advances.into_iter().unzip();
    format!("const {name}_ADVANCES: Advances = Advances {{ codes: &{codes:?}, units: &{units:?} }};\n")
}
