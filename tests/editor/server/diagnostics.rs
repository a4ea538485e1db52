//! Diagnostics and their fixes, as buffers and files change.

use serde_json::json;

use super::editor::{Editor, edited, framed, list, string};

const USER: &str = "import \"sub/../lib.andor\"\nnet A = lib.B\n";
const NONE: [&str; 0] = [];

#[test]
fn a_mistake_after_an_emoji_is_underlined_and_fixed() {
    for (mark, end) in [("", "\n"), ("", "\r\n"), ("", "\r"), ("\u{feff}", "\n")] {
        let mut editor = Editor::new();
        let text =
            |arrow: &str| format!("{mark}or A {{ in -> [😀é] {arrow} [b]{end}    [b] {arrow} out }}{end}");
        let cursor = editor.open("a.andor", &text("=>").replacen("or", "§or", 1));
        assert_eq!(editor.problems("a.andor"), ["wrong-arrow: =>"; 2]);
        editor.act(cursor, "Write `->`");
        assert_eq!(editor.problems("a.andor"), ["wrong-arrow: =>"]);
        assert_eq!(editor.text("a.andor"), text("=>").replacen("=>", "->", 1));
    }
}

#[test]
fn related_places_are_links_or_else_text() {
    let source = "net A = [a]\nnet A = [b]\n";
    let mut editor = Editor::new();
    editor.open("a.andor", source);
    let found = editor.published("a.andor")["diagnostics"][0].take();
    assert_eq!(editor.show(&found["relatedInformation"][0]["location"]), "a.andor:1 A");
    assert!(string(&found["message"]).ends_with("\nhelp: rename one of them"));

    let mut plain = Editor::with(json!({}));
    plain.open("a.andor", source);
    let found = plain.published("a.andor")["diagnostics"][0].take();
    assert!(
        found["relatedInformation"].is_null()
            && string(&found["message"]).ends_with("\na.andor:1:5: the first")
    );
}

#[test]
fn the_failing_run_of_a_mixed_block_is_linked_step_by_step() {
    let mut editor = Editor::new();
    editor.open("a.andor", "mixed A { in -> [Sign] -> (ready) -> [Taxi], [Bus] -> [Leave] -> out }");
    let found = editor.published("a.andor")["diagnostics"][0].take();
    let step = |number: usize| {
        let related = list(&found["relatedInformation"]);
        let step = related.iter().find(|place| place["message"] == format!("step {number}")).unwrap();
        editor.show(&step["location"])
    };
    assert_eq!([step(1), step(2)], ["a.andor:1 [Sign]", "a.andor:1 [Taxi]"]);
    assert!(string(&found["message"]).contains("1. [Sign]\n  2. [Taxi]"));
}

#[test]
fn a_buffer_stands_in_for_its_file_until_it_is_closed() {
    let mut editor = Editor::new();
    editor.save("sub/x.txt", "");
    editor.open("a.andor", USER);
    assert_eq!(editor.problems("a.andor"), ["missing-import: \"sub/../lib.andor\""]);
    editor.open("lib.andor", "net B = [never saved]");
    assert_eq!(editor.problems("a.andor"), NONE);
    editor.save("lib.andor", "net B = [saved]");
    editor.open("lib.andor", "net Other = [b]");
    assert_eq!(editor.problems("a.andor"), ["unknown-net: B"]);
    editor.close("lib.andor");
    assert_eq!(editor.problems("a.andor"), NONE);
}

#[test]
fn a_change_on_disk_is_noticed_without_a_word_from_the_editor() {
    let mut editor = Editor::new();
    editor.save("sub/x.txt", "");
    editor.open("a.andor", USER);
    assert_eq!(editor.problems("a.andor").len(), 1);
    // Renamed into place, so that the server cannot see it half-written.
    editor.save("new", "net B = [b]");
    std::fs::rename(editor.path("new"), editor.path("lib.andor")).unwrap();
    assert_eq!(editor.problems("a.andor"), NONE);
    std::fs::remove_file(editor.path("lib.andor")).unwrap();
    assert_eq!(editor.problems("a.andor").len(), 1);
}

#[test]
fn an_error_behind_an_import_is_shown_at_the_import() {
    let mut editor = Editor::new();
    editor.save("fine.andor", "net F = [f]");
    editor.save("middle.andor", "import \"deep.andor\"\nnet M = deep.D");
    editor.save("deep.andor", "\nnet D = Missing");
    editor.open("a.andor", "import \"fine.andor\"\nimport \"middle.andor\"\nnet A = middle.M");
    let published = editor.published("a.andor");
    let [found] = list(&published["diagnostics"]) else { panic!("{published}") };
    assert_eq!(found["range"]["start"]["line"], 1);
    assert_eq!(editor.show(&found["relatedInformation"][0]["location"]), "deep.andor:2 Missing");

    editor.open("deep.andor", "import \"a.andor\"\nnet D = [d]");
    assert_eq!(editor.problems("deep.andor"), ["import-cycle: \"a.andor\""]);
    assert_eq!(editor.problems("a.andor"), ["import-cycle: \"middle.andor\""]);
}

#[test]
fn an_edit_leaves_other_files_alone_and_closing_clears() {
    let mut editor = Editor::new();
    editor.open("other.andor", "net");
    editor.published("other.andor");
    editor.open("a.andor", "net A = B");
    assert_eq!(editor.problems("a.andor").len(), 1);
    editor.close("a.andor");
    assert_eq!(editor.published("a.andor")["diagnostics"], json!([]));
    editor.request("shutdown", json!(null));
    assert!(editor.notifications.is_empty());
}

#[test]
fn a_burst_of_edits_is_checked_once() {
    let mut editor = Editor::new();
    editor.open("a.andor", "net A = [a]");
    editor.published("a.andor");
    let (uri, place) = (editor.uri("a.andor"), json!({ "line": 0, "character": 9 }));
    let edit = |version| {
        let change = json!({ "range": { "start": place, "end": place }, "text": "x" });
        let params =
            json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [change] });
        framed(json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params }))
    };
    // No more than a pipe hands over in one piece.
    editor.write((100..=112).map(edit).collect::<String>());
    assert_eq!(editor.published("a.andor")["version"], 112);
}

#[test]
fn partial_changes_keep_the_text_in_step() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut editor = Editor::new();
    let mut name = "m".to_owned();
    // The edited text comes back as the documentation of the net.
    let source = |name: &str| format!("///<{name}>\r\nnet §A = [a]");
    let cursor = editor.open("a.andor", &source(&name));
    for version in 10..200 {
        let mut changes = Vec::new();
        for _ in 0..random.usize(1..5) {
            let stops: Vec<usize> = (0..=name.len()).filter(|&at| name.is_char_boundary(at)).collect();
            let first = random.usize(..stops.len());
            let last = random.usize(first..stops.len().min(first + 3));
            let place =
                |stop: usize| json!({ "line": 0, "character": name[..stops[stop]].encode_utf16().count() });
            let mut range = json!({ "start": place(first), "end": place(last) });
            let new = ["", "x", "😀", "é漢"][random.usize(..4)];
            name = edited(&name, &[json!({ "range": range, "newText": new })]);
            for end in ["start", "end"] {
                range[end]["character"] = (range[end]["character"].as_u64().unwrap() + 4).into();
            }
            changes.push(json!({ "range": range, "text": new }));
        }
        let document = json!({ "uri": editor.uri("a.andor"), "version": version });
        editor
            .notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        let hover = editor.request("textDocument/hover", cursor.clone());
        assert!(string(&hover["contents"]["value"]).contains(&format!("<{name}>")), "{name}: {hover}");
    }
}

#[test]
fn a_flood_of_problems_is_cut_and_says_so() {
    let mut editor = Editor::new();
    editor.open(
        "a.andor",
        &(0..1200).map(|net| format!("or N{net} {{ in => [a] -> out }}\n")).collect::<String>(),
    );
    let published = editor.published("a.andor");
    assert_eq!(list(&published["diagnostics"]).len(), 1001);
    assert_eq!(published["diagnostics"][1000]["message"], "`andor check` shows 200 more problems");
}
