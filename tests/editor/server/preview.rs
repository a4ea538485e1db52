//! The requests behind a live preview.

use base64::Engine;
use serde_json::{Value, json};

use super::editor::{Editor, list, string};
use super::navigation::LIBRARY;
use crate::support::{compiled, emitted};

fn subject(editor: &Editor, name: &str, net: Option<&str>) -> Value {
    json!({ "uri": editor.uri(name), "net": net })
}

#[test]
fn the_preview_shows_the_buffer_or_says_why_not() {
    let mut editor = Editor::new();
    assert!(string(&editor.request("andor/previewPage", json!({}))["html"]).starts_with("<!"));
    editor.save("lib.andor", LIBRARY);
    let preview =
        |editor: &mut Editor, net| editor.request("andor/preview", subject(editor, "lib.andor", net));

    let report = preview(&mut editor, None);
    assert_eq!((&report["nets"], &report["errors"]), (&json!(["Fulfilment", "Order"]), &json!([])));
    assert!(report["model"].to_string().contains("Reopen"));
    editor.open("lib.andor", &LIBRARY.replace("Pack]", "Unsaved]"));
    let model = preview(&mut editor, Some("Fulfilment"))["model"].to_string();
    assert!(model.contains("Unsaved") && !model.contains("Reopen"));

    let report = preview(&mut editor, Some("Gone"));
    assert!(report["model"].is_null() && list(&report["nets"]).len() == 2);
    editor.open("lib.andor", "\nnet A = [😀 = B]");
    let report = preview(&mut editor, None);
    let error = &report["errors"][0];
    assert_eq!(
        json!([report["model"], error["file"], error["line"], error["column"]]),
        json!([null, "lib.andor", 2, 14])
    );
    assert!(string(&error["message"]).contains("no net called `B`") && error["help"].is_string());
    editor.open("lib.andor", "");
    assert_eq!(preview(&mut editor, None)["errors"][0]["message"], "this file defines no net");
}

#[test]
fn each_kind_of_node_leads_to_its_source() {
    let mut editor = Editor::new();
    editor.save("lib.andor", LIBRARY);
    let source = "import \"lib.andor\"\nnet A = substitute or {\nin -> [\"a.b\" = lib.Order]\n[\"a.b\"] -> ()\n-> [c]\n-> []\n-> out\n} { [c] = (d) }";
    editor.open("a.andor", source);
    let mut locate = |path: Value| {
        let found = editor.request("andor/locate", json!({ "uri": editor.uri("a.andor"), "path": path }));
        if found.is_null() { String::new() } else { editor.show(&found) }
    };
    for (path, expected) in [
        (json!([]), "a.andor:2 A"),
        (json!(["\"a.b\""]), "a.andor:3 \"a.b\""),
        (json!(["\"a.b\"", "Fulfil", "Pack"]), "lib.andor:3 Pack"),
        (json!(["\"a.b\"", "Fulfil", "#Bill->Ship"]), "lib.andor:3 ->"),
        (json!(["\"a.b\"", "#out"]), "lib.andor:8 out"),
        (json!(["#2"]), "a.andor:6 []"),
        (json!(["#c->#2"]), "a.andor:6 ->"),
        (json!(["c", "d"]), "a.andor:8 d"),
        (json!(["c", "#in"]), "a.andor:8 (d)"),
        (json!(["c", "d", "e"]), ""),
        (json!(["#"]), ""),
        (json!([""]), ""),
    ] {
        assert_eq!(locate(path.clone()), expected, "{path}");
    }
}

#[test]
fn an_export_is_what_the_library_writes() {
    let mut editor = Editor::new();
    editor.open("a.andor", LIBRARY);
    let export = |editor: &mut Editor, format: &str| {
        editor.try_request("andor/export", json!({ "uri": editor.uri("a.andor"), "format": format }))
    };
    let bytes = base64::engine::general_purpose::STANDARD
        .decode(string(&export(&mut editor, "svg").unwrap()["base64"]));
    assert_eq!(bytes.unwrap(), emitted(compiled(LIBRARY).main_net().unwrap(), andor::Format::Svg).as_bytes());
    assert_eq!(export(&mut editor, "gif").unwrap_err()["code"], -32602);
    editor.open("a.andor", "net A = B");
    assert!(
        string(&export(&mut editor, "svg").unwrap_err()["message"])
            .starts_with("a.andor:1:9: there is no net")
    );
}
