//! A file gives the same result however it was saved.

use unicode_normalization::UnicodeNormalization;

use crate::support::{Folder, finish};

const SOURCE: &str = "\
/// Un café.
/// Deux lignes.
or Café {
    in -> (reçu) -> [Préparer 한글 = Étapes] -> (prêt \"Prêt\") // fin
    (prêt) -> [x ≠ 1] -> (reçu)
    (prêt) ->
        out
}
and Étapes { in -> [Moudre le café] -> [😀] -> out }
";

fn ways_of_saving(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let code_only =
        |line: &str| if line.starts_with("///") { line.to_owned() } else { line.replace(' ', "\u{a0}") };
    vec![
        ("a byte-order mark", marked.clone().into_bytes()),
        ("UTF-16 LE", marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("CRLF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
        ("decomposed accents", text.nfd().collect::<String>().into_bytes()),
        ("no-break spaces", text.split_inclusive('\n').map(code_only).collect::<String>().into_bytes()),
        ("tabs", text.replace("    ", "\t").into_bytes()),
        ("spaces at line ends", text.replace('\n', "  \n").into_bytes()),
        ("no last line end", text.trim_end().into()),
    ]
}

#[test]
fn every_way_of_saving_builds_the_same_bytes() {
    let folder = Folder::with("clean.andor", SOURCE);
    for format in ["json", "bpmn"] {
        let expected = folder.run(&format!("build clean.andor --format {format}")).output();
        for (way, bytes) in ways_of_saving(SOURCE) {
            folder.write("saved.andor", bytes);
            let run = folder.run(&format!("build saved.andor --format {format} --net Café"));
            assert_eq!(run.stderr, "", "{way}");
            assert_eq!(run.stdout, expected, "{way}");
        }
    }
}

#[test]
fn every_way_of_saving_puts_an_error_in_the_same_place() {
    let folder = Folder::new();
    for (way, bytes) in ways_of_saving("or A {\n\n[😀] --> [b] -> out\nin -> [😀] }") {
        folder.write("a.andor", bytes);
        let run = folder.run("check a.andor --message-format short");
        assert_eq!(run.stderr, "a.andor:3:5: error[wrong-arrow]: `-->` is not an arrow\n", "{way}");
    }
}

#[test]
fn paths_may_hold_spaces_and_other_scripts() {
    let folder = Folder::with("мои файлы/部品 é.andor", "net Part = [x]");
    for import in ["部品 é.andor".to_owned(), "部品 é.andor".nfd().collect()] {
        folder.write("мои файлы/a b.andor", format!("import \"{import}\" as 部品\nnet A = 部品.Part"));
        finish(folder.command(["build", "мои файлы/a b.andor", "-o", "結果 1.dot"]), "").output();
        assert!(folder.read("結果 1.dot").contains("label=\"x\""));
    }
}

#[test]
fn other_encodings_are_named_and_located() {
    let folder = Folder::with("latin.andor", b"or A {\n  in -> [Caf\xe9] -> out }");
    folder.run("check latin.andor --message-format short").fails(1, "latin.andor:2:13: error[encoding]");
    folder.write("bare.andor", "net A = [a]".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    folder.run("check bare.andor").fails(1, "UTF-16");
    folder.write("cut.andor", b"\xff\xfen\0\0\xd8");
    folder.run("check cut.andor").fails(1, "error[encoding]");
}

#[test]
fn pnml_and_bpmn_are_named_as_such() {
    let folder = Folder::with("a.andor", "net A = [a]");
    for (format, name) in [("pnml", "PNML"), ("bpmn", "BPMN")] {
        folder.run(&format!("build a.andor -o a.{format}")).output();
        folder.run(&format!("build a.{format}")).fails(1, name);
    }
}
