//! `check` and `fmt` on the `andor` fences of Markdown.

use serde_json::Value;

use crate::support::Folder;

const UNTIDY: &str = "flow A{in->[Café]->[b]->out\n\n/* x\n   y */\n[Café]-after: 1 day->out}";
/// Its fixes insert lines, delete them, and change them.
const FIXABLE: [&str; 4] = [
    "flow A {\n    in -> [é🎉] -> [b] -> out\n    [é🎉] -> [c] -> out\n}",
    "flow A {\n    in -> [a] -> out\n",
    "and A {\n    in -> [a] -> [b] -> [c] -> out\n    [a] -> [c]\n}",
    "flow A {\n    in -> [a]\n\n}",
];
/// What starts the first line of a fence, and its other lines.
const CONTAINERS: [(&str, &str); 7] = [
    ("", ""),
    ("  ", "  "),
    ("> ", "> "),
    ("- ", "  "),
    ("10. ", "    "),
    ("> - > ", ">   > "),
    ("-\t", " \t"),
];

/// A page with `source` from its fourth line on.
fn page(source: &str, (first, other): (&str, &str), line_end: &str) -> String {
    let lines =
        source.split('\n').chain(["```"]).map(|line| format!("{other}{line}").trim_end().to_owned() + "\n");
    format!("# Title  \n\n{first}```andor\n{}\nThe   end", lines.collect::<String>()).replace('\n', line_end)
}

fn each_way(mut test: impl FnMut((&str, &str), &str)) {
    for container in CONTAINERS {
        ["\n", "\r\n", "\r"].into_iter().for_each(|line_end| test(container, line_end));
    }
}

fn records(name: &str, text: &str) -> Vec<Value> {
    let run = Folder::with(name, text).run(&format!("check {name} --message-format json"));
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn with_fix(text: &str, fix: &Value) -> String {
    let mut lines: Vec<String> =
        text.replace("\r\n", "\n").split(['\n', '\r']).map(|line| format!("{line}\n")).collect();
    lines.last_mut().unwrap().pop();
    let offset = |line: &Value, column: &Value| {
        let before = &lines[..line.as_u64().unwrap() as usize - 1];
        before.concat().chars().count() + column.as_u64().unwrap() as usize - 1
    };
    let mut characters: Vec<char> = lines.concat().chars().collect();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let range = offset(&edit["line"], &edit["column"])..offset(&edit["end_line"], &edit["end_column"]);
        characters
            .splice(range, edit["text"].as_str().unwrap().replace("\r\n", "\n").replace('\r', "\n").chars());
    }
    characters.into_iter().collect()
}

#[test]
fn a_mistake_is_where_it_is_in_the_page() {
    each_way(|container, line_end| {
        let found = records("a.md", &page("flow A {\n    in -> [é = Absent] -> out\n}", container, line_end));
        let place = ["code", "file", "line", "column", "end_column"].map(|field| found[0][field].to_string());
        let column = container.1.len() + 16;
        let expected = format!(r#""unknown-net" "a.md" 5 {column} {}"#, column + 6);
        assert_eq!((found.len(), place.join(" ")), (1, expected), "{container:?} {line_end:?}");
    });
}

#[test]
fn a_fix_does_to_a_fence_what_it_does_to_a_file() {
    let without_spaces = |text: String| text.replace([' ', '\t'], "");
    for source in FIXABLE {
        let fix = &records("a.andor", source)[0]["fixes"][0];
        each_way(|container, line_end| {
            let text = page(source, container, line_end);
            let fixed = with_fix(&text, &records("a.md", &text)[0]["fixes"][0]);
            assert_eq!(records("a.md", &fixed), [(); 0].map(|()| Value::Null), "{fixed}");
            assert_eq!(without_spaces(fixed), without_spaces(page(&with_fix(source, fix), container, "\n")));
        });
    }
}

#[test]
fn formatting_changes_the_fence_alone_and_only_once() {
    let tidy = andor::format_source(UNTIDY).unwrap();
    each_way(|container, line_end| {
        let folder = Folder::with("a.md", page(UNTIDY, container, line_end));
        let run = folder.run("fmt --check a.md");
        assert_eq!((run.status, run.stdout.as_str()), (1, "a.md:4: not formatted\n"));
        folder.run("fmt a.md").output();
        assert_eq!(folder.read("a.md"), page(tidy.trim_end(), container, line_end));
        folder.run("fmt --check a.md").output();
    });
}

#[test]
fn a_page_keeps_its_encoding() {
    let utf16 =
        |text: String| Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    let folder = Folder::with("a.md", utf16(page(UNTIDY, ("", ""), "\r\n")));
    folder.run("fmt a.md").output();
    let tidy = andor::format_source(UNTIDY).unwrap();
    assert_eq!(std::fs::read(folder.path("a.md")).unwrap(), utf16(page(tidy.trim_end(), ("", ""), "\r\n")));

    folder.write("latin.md", b"caf\xe9\n\n```andor\nnet A = [a]\n```\n");
    folder.run("check latin.md").fails(1, "error[encoding]");
    folder.write("latin.md", b"caf\xe9\n");
    folder.run("check latin.md").fails(0, "no `andor` fences");
}

#[test]
fn a_syntax_error_leaves_the_page_as_it_is() {
    let text = "```andor\nnet   A=[a]\n```\n\n```andor\nnet B = [\n```\n";
    let folder = Folder::with("a.md", text);
    folder.run("fmt a.md").fails(1, "a.md:6:");
    assert_eq!(folder.read("a.md"), text);
}

#[test]
fn only_what_commonmark_shows_as_an_andor_fence_counts() {
    for (text, counts) in [
        ("~~~ Andor title=\"a direction=up\"\n?\n~~~", true),
        ("````andor\n?\n```\n````", true),
        ("```andor\n?", true),
        ("```andor\n\u{feff}é?\n```", true),
        ("<p>definitions of BPMN</p>\n\n```andor\n?\n```", true),
        ("````markdown\n```andor\n?\n```\n````", false),
        ("    ```andor\n    ?\n    ```", false),
        ("<!--\n```andor\n?\n```\n-->", false),
        ("```andorra\n?\n```", false),
    ] {
        let codes: Vec<_> = records("a.md", text).iter().map(|found| found["code"].to_string()).collect();
        assert_eq!(codes.first().is_some_and(|code| code == r#""syntax""#), counts, "{text}: {codes:?}");
    }
}

#[test]
fn a_fence_needs_a_net_and_settings_that_exist() {
    for (info, source, message, column) in [
        ("andor", "", "this fence defines no net", 4),
        ("andor net=B", "net A = [a]\n", "this fence has no net called `B`", 14),
        ("andor {1} direction='up'", "net A = [a]\n", "`direction` cannot be `up`", 25),
        ("andor depth=-1", "net A = [a]\n", "`depth` cannot be `-1`", 16),
        ("andor direciton=right", "net A = [a]\n", "`direciton=right` is no setting", 10),
        ("andor {1} Role=none", "net A = [a]\n", "`Role=none` is no setting", 14),
        ("andor direction: right", "net A = [a]\n", "`direction:` is no setting", 10),
        ("andor depth = 1", "net A = [a]\n", "`depth` is no setting", 10),
        ("andor --net A", "net A = [a]\n", "`--net` is no setting", 10),
        ("andor {style=net}", "net A = [a]\n", "`{style=net}` is no setting", 10),
    ] {
        let found = &records("a.md", &format!("```{info}\n{source}```\n"))[0];
        assert_eq!([&found["code"], &found["message"]], ["bad-fence", message]);
        assert_eq!([&found["line"], &found["column"]], [1, column]);
    }
    let right = "```andor net=\"A\" style=net direction=down roles=none depth=0\nnet A = [a]\n```";
    assert!(records("a.md", right).is_empty());
    let of_other_tools = r#"title="the net style" showLineNumbers {1,3} set=2 width=80 [net.andor]"#;
    assert!(records("a.md", &format!("```andor {of_other_tools}\nnet A = [a]\n```")).is_empty());
}

#[test]
fn fences_stand_alone_and_import_from_the_folder_of_their_page() {
    let fence = "```andor\nimport \"parts.andor\"\nnet A = parts.Part\n```\n";
    let folder = Folder::with("docs/a.md", fence.repeat(2));
    folder.write("docs/parts.andor", "net Part = [a]");
    folder.run("check docs/a.md").output();
    folder.write("docs/parts.andor", "net Part = Absent");
    let run = folder.run("check docs/a.md docs/parts.andor --message-format short");
    run.fails(1, "docs/parts.andor:1:12");
    assert_eq!(run.stderr.lines().count(), 1);
}

#[test]
fn folders_and_standard_input_hold_markdown_only_if_asked() {
    let wrong = "```andor\nnet  A = Absent\n```\n";
    let folder = Folder::with("docs/a.md", wrong);
    folder.write("docs/b.andor", "net B = [b]\n");
    folder.write("docs/prose.md", "Prose.\n");
    assert_eq!(folder.run("check docs").stderr, "");
    folder.run("fmt docs").output();
    assert_eq!(folder.read("docs/a.md"), wrong);
    folder.run("check docs --markdown").fails(1, "a.md:2:10");
    folder.pipe("check - --markdown", wrong).fails(1, "<stdin>:2:10");
    assert_eq!(folder.pipe("fmt - --markdown", wrong).output(), wrong.replace("  ", " "));
    assert_eq!(folder.pipe("fmt - --markdown", "Prose.\n").output(), "Prose.\n");
    folder.write("site/a.mdx", wrong);
    folder.run("check site").fails(0, "`--markdown` takes");
    folder.run("check site/a.mdx").fails(1, "a.mdx:2:10");
    folder.run("build docs/a.md").fails(1, "is Markdown");
}
