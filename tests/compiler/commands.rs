//! The commands, their flags and their exit codes.

use serde_json::{Value, json};

use crate::support::{FORMATS, Folder, files, finish, project};

const GOOD: &str = "or Order { in -> (new) -> [Pay = or { in -> [Card], [Cash] -> out }] -> (paid) -> out }";
const BAD: &str = "or Order { in -> [😀] --> [b] -> out }";

#[test]
fn every_example_builds_to_every_format_and_to_the_same_bytes_twice() {
    let folder = Folder::new();
    for path in files(&project("examples"), "andor") {
        for format in FORMATS.into_iter().filter(|&format| format != "png" || path.ends_with("order.andor")) {
            if ["bpmn", "mermaid"].contains(&format) && path.starts_with(project("examples/nets")) {
                continue;
            }
            let build = || {
                let mut command = folder.command(["build", "--format", format]);
                command.arg(&path);
                finish(command, "").output()
            };
            let first = build();
            assert!(first.len() > 100 && first == build(), "{} as {format}", path.display());
        }
    }
}

#[test]
fn the_format_comes_from_the_flag_or_else_the_extension() {
    let folder = Folder::with("a.andor", GOOD);
    assert!(folder.run("build a.andor").output().starts_with("digraph"));
    folder.run("build a.andor -o a.JSON").output();
    assert!(folder.read("a.JSON").starts_with('{'));
    folder.run("build a.andor -o b.json --format dot").output();
    assert!(folder.read("b.json").starts_with("digraph"));
    folder.run("build a.andor -o a.pdf").fails(2, "does not say which format");
}

#[test]
fn build_says_which_net_it_took() {
    let folder = Folder::with("a.andor", "net A = [a]\nnet B = [b]");
    assert!(folder.run("build a.andor").stderr.contains("taking `A`"));
    let picked = folder.run("build a.andor --net B");
    assert_eq!(picked.stderr, "");
    assert!(picked.output().contains("digraph \"B\""));
    folder.run("build a.andor --net C").fails(2, "it defines `A` and `B`");
}

#[test]
fn a_file_without_nets_passes_check_and_fails_build() {
    let folder = Folder::with("a.andor", "// nothing yet");
    folder.run("check a.andor").output();
    folder.run("build a.andor").fails(1, "defines no net");
}

#[test]
fn standard_input_imports_from_the_working_folder() {
    let folder = Folder::with("lib.andor", GOOD);
    assert!(folder.pipe("build -", "import \"lib.andor\"\nnet A = lib.Order").output().contains("Card"));
    folder.pipe("check - --message-format short", BAD).fails(1, "<stdin>:1:22: error[wrong-arrow]");
}

#[test]
fn check_handles_every_file_and_exits_with_the_worst() {
    let folder = Folder::with("flows/good.andor", GOOD);
    folder.write("flows/deeper/bad.andor", BAD);
    folder.write("flows/notes.txt", "not source");
    folder.run("check flows").fails(1, "bad.andor");
    let run = folder.run("check missing.andor flows");
    run.fails(2, "cannot read `missing.andor`");
    run.fails(2, "bad.andor");
    assert_eq!(folder.pipe("check -", "or A { in -> [a] -> out; in -> [a] }").status, 0);
}

#[test]
fn verify_takes_the_nets_under_a_folder_in_order_of_name() {
    let folder = Folder::with("a.andor", GOOD);
    let net = folder.run("build a.andor --format pnml").output();
    for name in ["nets/b.pnml", "nets/a/c.PNML", "nets/.hidden/d.pnml", "nets/e.xml", "other/f.xml"] {
        folder.write(name, &net);
    }
    let output = folder.run("verify --message-format json nets other/f.xml").output();
    let records = output.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let files: Vec<_> = records.map(|record| record["file"].as_str().unwrap().replace('\\', "/")).collect();
    assert_eq!(files, ["nets/a/c.PNML", "nets/b.pnml", "other/f.xml"]);

    folder.run("verify other").fails(2, "there are no `.pnml` or `.bpmn` files in `other`");
    let run = folder.run("verify other nets");
    assert!(run.status == 2 && run.stdout.ends_with("2 files: 2 sound\n"), "{run:?}");
}

#[test]
fn json_diagnostics_count_characters_and_go_to_standard_output() {
    let run = Folder::with("a.andor", BAD).run("check a.andor --message-format json");
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    let found: Value = serde_json::from_str(&run.stdout).unwrap();
    let expected = json!({
        "severity": "error", "code": "wrong-arrow", "message": "`-->` is not an arrow", "file": "a.andor",
        "line": 1, "column": 22, "end_line": 1, "end_column": 25,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&found[key], value, "{key}");
    }
    assert!(found.get("help").is_some());
}

#[test]
fn a_pipe_gets_no_colour_and_no_control_characters_from_the_source() {
    let run = Folder::with("a.andor", "or A { in -> [\"\u{1b}[31m\"] -> x -> out }").run("check a.andor");
    run.fails(1, "needs brackets");
    assert!(!run.stderr.contains('\u{1b}'));
}

#[test]
fn info_shows_the_tree_the_size_and_the_classes() {
    let expected = "\
Order: 11pOR (choice), 4 nodes
└─ [Pay]: tOR (choice), 2 nodes

Flat size:   2 places, 2 transitions, 4 arcs
Border:      1 input place, 1 output place
Hierarchy:   2 blocks, depth 1
Sub-sound:   yes
AND-OR:      yes
ST-net:      not as written
Free-choice: yes
";
    assert_eq!(Folder::with("a.andor", GOOD).run("info a.andor").output(), expected);
}

#[test]
fn info_tells_the_papers_classes_apart() {
    for (name, answer) in [("st-net", "yes"), ("not-an-st-net", "no"), ("loop-through-border", "no")] {
        let source = std::fs::read_to_string(project(&format!("examples/paper/{name}.andor"))).unwrap();
        let info = Folder::new().pipe("info -", &source).output();
        assert!(info.contains(&format!("AND-OR:      yes\nST-net:      {answer}\n")), "{name}: {info}");
    }
}

#[test]
fn explain_takes_a_pasted_code_and_guesses_a_misspelt_one() {
    let folder = Folder::new();
    assert!(folder.run("explain error[fork-in-or]:").output().starts_with("error[fork-in-or]"));
    folder.run("explain fork-in-ro").fails(2, "did you mean `fork-in-or`?");
}

#[test]
fn generate_depends_only_on_its_arguments() {
    let folder = Folder::new();
    let program = folder.run("generate --nodes 200 --seed 7").output();
    folder.run("generate --nodes 200 --seed 7 -o g.andor").output();
    assert_eq!(folder.read("g.andor"), program);
    assert_ne!(folder.run("generate --nodes 200 --seed 8").output(), program);
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(Folder::new().run(&format!("completions {shell}")).output().contains("verify"), "{shell}");
    }
}

#[test]
fn a_block_that_bpmn_cannot_show_is_named() {
    let shop = std::fs::read_to_string(crate::support::project("examples/nets/print-shop.andor")).unwrap();
    let source = shop + "flow Top { in -> [Print = PrintShop] -> out }";
    Folder::new().pipe("build - --format bpmn", &source).fails(1, "a `mixed` block in `PrintShop` has");
}

#[test]
fn a_duration_in_iso_8601_sets_a_timer_without_an_engine() {
    let source = "flow A { in -> [a] -> out; [a] -after: P2W-> out }";
    assert!(
        Folder::new().pipe("build - --format bpmn", source).output().contains(">P2W</bpmn:timeDuration>")
    );
}
