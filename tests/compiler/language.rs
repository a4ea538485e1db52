//! What source means: ids, labels, order, completion and imports.

use andor::Format;
use serde_json::{Value, json};

use crate::support::{Folder, json, net, written};

fn ids(source: &str) -> Vec<String> {
    net(source).flatten().unwrap().nodes().map(|node| node.id()).collect()
}

fn labels(source: &str) -> Vec<Option<String>> {
    net(source).flatten().unwrap().nodes().map(|node| node.label().map(str::to_owned)).collect()
}

fn column(document: &Value, list: &str, field: &str) -> Value {
    document[list].as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

#[test]
fn json_has_the_documented_shape() {
    let source = "or Order { in -> (new) -> [Fulfil = Work] -> (done) -> out }\nand Work { in -> [Pick] -> [] -> out }";
    let expected = json!({
        "format": 1, "name": "Order", "border": "place",
        "places": [
            {"id": "new", "label": "new", "block": ""},
            {"id": "Fulfil.#Pick->#1", "label": null, "block": "Fulfil"},
            {"id": "done", "label": "done", "block": ""},
        ],
        "transitions": [
            {"id": "Fulfil.Pick", "label": "Pick", "block": "Fulfil"},
            {"id": "Fulfil.#1", "label": null, "block": "Fulfil"},
        ],
        "arcs": [
            ["Fulfil.Pick", "Fulfil.#Pick->#1"], ["Fulfil.#Pick->#1", "Fulfil.#1"],
            ["new", "Fulfil.Pick"], ["Fulfil.#1", "done"],
        ],
        "inputs": ["new"], "outputs": ["done"],
        "blocks": [
            {"id": "", "parent": null, "label": "Order", "net": "Order", "class": "11pOR"},
            {"id": "Fulfil", "parent": "", "label": "Fulfil", "net": "Work", "class": "11tAND"},
        ],
    });
    assert_eq!(json(&net(source)), expected);
}

#[test]
fn names_are_normalised_and_labels_are_not() {
    assert_eq!(ids("or A { in -> [ Pack \t it ]; [\"Pack it\"] -> out }"), ["Pack it"]);
    assert_eq!(ids("or A { in -> [Cafe\u{301}]; [Café] -> out }"), ["Café"]);
    assert_eq!(ids(r#"or A { in -> ["Dr. \"X\" \\"], [a >= 1] -> out }"#), [r#""Dr. \"X\" \\""#, "a >= 1"]);
    let source = r#"or A { in -> [a " two\n\u{1F600} "], [_b], [_c "C"], [], [受付] -> out }"#;
    let text = |label: &str| Some(label.to_owned());
    assert_eq!(labels(source), [text(" two\n😀 "), None, text("C"), None, text("受付")]);
}

#[test]
fn completions_take_the_first_free_id() {
    assert_eq!(ids("net A = tc(pc(pc([x])))"), ["#in2", "#in", "x", "#out", "#out2"]);
    assert_eq!(ids("or A { in -> [x] -> (y) -> out }"), ["#in", "x", "y"]);
    assert_eq!(ids("net A = tc(or { in -> [x] -> (y) -> out })"), ["#in2", "#in", "x", "y", "#out"]);
    assert_eq!(ids("net A = (p = [x])"), ["p.#in", "p.x", "p.#out"]);
}

#[test]
fn the_class_follows_the_keyword_and_the_border_after_completion() {
    let source =
        "or A { in -> (a = [x]) -> [b = or { in -> (y) -> out }] -> (c = or { in -> [z] -> out }) -> out }";
    assert_eq!(column(&json(&net(source)), "blocks", "class"), json!(["11pOR", "pAND", "tOR", "11pOR"]));
}

#[test]
fn a_target_may_lie_inside_what_the_same_substitute_puts_in() {
    assert_eq!(ids("net A = substitute [x] { [x.y] = [z]; [x] = [y] }"), ["x.y.z"]);
}

#[test]
fn the_main_net_is_the_first_that_nothing_uses() {
    assert_eq!(net("net A = [a]\nnet B = [b = A]\nnet C = [c]").name(), Some("B"));
}

#[test]
fn a_block_closed_by_depth_is_the_node_that_it_replaced() {
    let deep = net("net A = [a = [b \"B\" = [c]]]");
    let shallow = json(&deep.truncated(1));
    assert_eq!(shallow["transitions"], json!([{"id": "a.b", "label": "B", "block": "a"}]));
    assert_eq!(column(&shallow, "blocks", "id"), json!(["", "a"]));
    assert_eq!(column(&json(&deep.truncated(0)), "transitions", "id"), json!(["a"]));
}

#[test]
fn imports_are_relative_to_their_file_and_are_not_passed_on() {
    let folder = Folder::with("lib/pay.andor", "import \"../steps.andor\"\nnet Pay = [Charge = steps.Card]");
    folder.write("steps.andor", "net Card = [Swipe]");
    folder.write("a.andor", "import \"lib/pay.andor\" as p\nnet A = p.Pay");
    assert!(folder.run("build a.andor --format json").output().contains("\"Charge.Swipe\""));
    folder.write("b.andor", "import \"lib/pay.andor\"\nnet B = steps.Card");
    folder.run("check b.andor").fails(1, "error[unknown-net]");
}

#[test]
fn an_error_in_an_import_is_reported_once_and_in_its_own_file() {
    let folder = Folder::with("lib.andor", "or Broken { in -> [a] }");
    folder.write("a.andor", "import \"lib.andor\"\nnet A = lib.Broken");
    folder.write("b.andor", "import \"./lib.andor\"\nnet B = [x = lib.Broken]");
    let run = folder.run("check . --message-format short");
    run.fails(1, "lib.andor:1:");
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
}

#[test]
fn dot_keeps_text_as_text() {
    let dot = written(&net(r#"or Graph { in -> [node], ["a\"b\\N &amp;"] -> out }"#), Format::Dot);
    assert!(dot.starts_with("digraph \"Graph\" {"));
    assert!(dot.contains(r#"label="node""#) && dot.contains(r#"label="a\"b\\N &amp;amp;""#), "{dot}");
}
