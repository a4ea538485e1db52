//! The refactorings, and that they keep the flat net.

use andor::{Format, GenerateOptions, generate};
use serde_json::{Value, json};

use super::editor::{Editor, list, string};
use super::navigation::LIBRARY;
use crate::support::{compiled, emitted};

fn after(marked: &str, title: &str) -> String {
    let mut editor = Editor::new();
    let cursor = editor.open("a.andor", marked);
    editor.act(cursor, title);
    editor.text("a.andor")
}

#[test]
fn a_node_gets_a_block_that_keeps_its_label() {
    assert_eq!(
        after("or A { in -> (s \"Start\"); (§s) -> out }", "Give (s) a block"),
        "or A { in -> (s \"Start\"); (s = or { in -> (s \"Start\") -> out }) -> out }"
    );
    assert_eq!(
        after("net A = §[\"a.b\" \"L\"]", "Give"),
        "net A = [\"a.b\" \"L\" = and { in -> [\"a.b\" \"L\"] -> out }]"
    );
}

#[test]
fn paths_in_other_files_follow_the_node_into_its_block() {
    let user =
        "import \"lib.andor\"\nnet U = substitute lib.Order { [Fulfil.Pack] = [x]; [Fulfil.Pack.x] = [y] }";
    let without_resolve = json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } } });
    for mut editor in [Editor::new(), Editor::with(without_resolve)] {
        editor.save("user.andor", user);
        let cursor = editor.open("lib.andor", &LIBRARY.replace("[Pack", "[§Pack"));
        editor.act(cursor, "Give [Pack]");
        assert_eq!(editor.text("user.andor"), user.replace(".Pack", ".Pack.Pack"));
        editor.save("lib.andor", editor.text("lib.andor"));
        assert!(andor::compile_file(editor.path("user.andor")).unwrap().diagnostics().is_empty());
    }
}

#[test]
fn a_block_moves_out_with_its_comments_under_a_free_name() {
    let before = "or A {\n    in -> [§pay up = and { // why\n        in -> [b] -> out\n    }] -> out\n} // beside\n/// Taken.\nnet PayUp = A\n";
    let expected = "or A {\n    in -> [pay up = PayUp2] -> out\n} // beside\n\nand PayUp2 { // why\n    in -> [b] -> out\n}\n/// Taken.\nnet PayUp = A\n";
    for end in ["\n", "\r\n"] {
        assert_eq!(after(&before.replace('\n', end), "Move this block"), expected.replace('\n', end));
    }
    assert_eq!(
        after("net A = pc(or { in -> [a = or { in -> §[b] -> out }] -> out }); net B = [c]", "Move"),
        "net A = pc(or { in -> [a = A2] -> out }); \n\nor A2 {\n    in -> [b] -> out\n}\nnet B = [c]"
    );
}

#[test]
fn only_what_fits_and_was_asked_for_is_offered() {
    let mut editor = Editor::new();
    let inline = "or A { in => [a = or { in -> [§b] -> out }] -> out }";
    for (marked, only, expected) in [
        (&*inline.replace("=>", "->"), json!(null), &["refactor.rewrite", "refactor.extract"][..]),
        (inline, json!(["quickfix"]), &["quickfix"]),
        (inline, json!(["refactor"]), &["refactor.rewrite"]),
        (inline, json!(["source", "quick"]), &[]),
        ("or A { in -> [§a]; [a = [b]] -> out }", json!(null), &[]),
    ] {
        let mut cursor = editor.open("a.andor", marked);
        cursor["context"]["only"] = only;
        let actions = editor.request("textDocument/codeAction", cursor);
        assert_eq!(
            list(&actions).iter().map(|action| string(&action["kind"])).collect::<Vec<_>>(),
            expected,
            "{marked}"
        );
    }
}

/// The flat net with numbers in place of ids.
fn behaviour(source: &str) -> String {
    let net: Value =
        serde_json::from_str(&emitted(compiled(source).main_net().unwrap(), Format::Json)).unwrap();
    let nodes: Vec<&Value> = list(&net["places"]).iter().chain(list(&net["transitions"])).collect();
    let number = |id: &Value| nodes.iter().position(|node| node["id"] == *id).unwrap();
    let numbers = |ids: &Value| list(ids).iter().map(number).collect::<Vec<_>>();
    let mut arcs: Vec<_> = list(&net["arcs"]).iter().map(numbers).collect();
    arcs.sort();
    let labels: Vec<_> = nodes.iter().map(|node| &node["label"]).collect();
    format!("{labels:?} {arcs:?} {:?} {:?}", numbers(&net["inputs"]), numbers(&net["outputs"]))
}

#[test]
fn refactorings_at_random_places_keep_the_flat_net() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut editor = Editor::new();
    let mut done = [0, 0];
    for seed in 0..12 {
        let mut source = generate(&GenerateOptions::new(30, seed));
        let expected = behaviour(&source);
        for _ in 0..20 {
            let place = source.floor_char_boundary(random.usize(..source.len()));
            let cursor = editor.open("a.andor", &format!("{}§{}", &source[..place], &source[place..]));
            let actions = editor.request("textDocument/codeAction", cursor.clone());
            let Some(action) = list(&actions).last().filter(|action| action["kind"] != "quickfix") else {
                continue;
            };
            done[usize::from(action["kind"] == "refactor.extract")] += 1;
            editor.act(cursor, string(&action["title"]));
            source = editor.text("a.andor");
            assert_eq!(behaviour(&source), expected, "{source}");
        }
    }
    assert!(done.iter().all(|&count| count >= 10), "{done:?}");
}
