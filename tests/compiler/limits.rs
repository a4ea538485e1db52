//! Past each limit there is an error that names it, and just below it everything works.

use crate::support::{Folder, net};

fn check(source: &str) -> Vec<String> {
    andor::compile(source).diagnostics().iter().map(ToString::to_string).collect()
}

#[track_caller]
fn is_past(source: &str, limit: &str) {
    let found = check(source);
    assert!(found.len() == 1 && found[0].contains("error[limit]") && found[0].contains(limit), "{found:?}");
}

fn tower(depth: usize) -> String {
    let level = |level| format!("net L{level} = [a = L{}]\n", level + 1);
    (0..depth).map(level).collect::<String>() + &format!("net L{depth} = [x]")
}

#[test]
fn a_net_of_two_to_the_sixty_nodes_is_checked_and_not_built() {
    let level = |level| format!("or L{level} {{ in -> [a = L{0}], [b = L{0}] -> out }}\n", level + 1);
    let folder = Folder::with("a.andor", (0..60).map(level).collect::<String>() + "net L60 = [x]");
    folder.run("check a.andor").output();
    assert!(folder.run("info a.andor").output().contains("1,152,921,504,606,846,976 transitions"));
    for format in ["dot", "json", "pnml"] {
        folder.run(&format!("build a.andor --format {format}")).fails(1, "20,000,000");
    }
    for format in ["svg", "png", "html", "bpmn"] {
        let run = folder.run(&format!("build a.andor --format {format}"));
        run.fails(1, "100,000");
        run.fails(1, "--depth");
    }
    assert!(folder.run("build a.andor --depth 3 --format json").output().contains("\"b.a.b.a\""));
}

#[test]
fn blocks_that_only_wrap_one_another_count_too() {
    let level = |level| format!("or D{level} {{ in -> [a = D{0}], [b = D{0}] -> out }}\n", level + 1);
    let source = (0..20).map(level).collect::<String>() + "net D20 = L0\n" + &tower(1_000);
    Folder::with("a.andor", source).run("build a.andor").fails(1, "1,050,673,151 blocks");
}

#[test]
fn a_hierarchy_is_at_most_two_thousand_deep() {
    is_past(&tower(2_001), "2,000");
    is_past(&tower(20_000), "2,000");
    let folder = Folder::with("a.andor", tower(2_000));
    for command in ["info", "fmt", "build --format dot", "build --format json", "build --depth 1999"] {
        folder.run(&format!("{command} a.andor")).output();
    }
}

#[test]
fn a_long_row_of_names_is_no_hierarchy() {
    let alias = |index| format!("net A{index} = A{}\n", index + 1);
    assert_eq!(net(&((0..20_000).map(alias).collect::<String>() + "net A20000 = [x]")).size().nodes(), 1);
}

#[test]
fn brackets_are_nested_at_most_256_deep() {
    for (open, close) in [("[a = ", "]"), ("pc(", ")")] {
        let nested =
            |depth: usize| format!("net A = {}[x]{}", open.repeat(depth - 1), close.repeat(depth - 1));
        assert_eq!(check(&nested(256)), [""; 0]);
        is_past(&nested(257), "256");
        is_past(&nested(100_000), "256");
    }
    for bracket in ["{", "[", "(", "or A {"] {
        assert!(andor::compile(&bracket.repeat(20_000)).has_errors());
    }
}

#[test]
fn a_file_has_at_most_ten_million_arrows() {
    let group = |letter| (0..4_000).map(|index| format!("[{letter}{index}]")).collect::<Vec<_>>().join(", ");
    is_past(&format!("and A {{ in -> [] -> {} -> {} -> [] -> out }}", group('a'), group('b')), "10,000,000");
}

#[test]
fn a_file_has_at_most_64_mebibytes() {
    let folder = Folder::with("a.andor", "");
    std::fs::File::options()
        .write(true)
        .open(folder.path("a.andor"))
        .unwrap()
        .set_len((64 << 20) + 1)
        .unwrap();
    folder.run("check a.andor").fails(1, "64 MiB");
    folder.pipe("check -", "import \"a.andor\"").fails(1, "64 MiB");
}

#[test]
fn an_import_is_a_regular_file() {
    let folder = Folder::with("lib/a.andor", "");
    folder.pipe("check -", "import \"lib\"").fails(1, "folder");
    #[cfg(unix)]
    folder.pipe("check -", "import \"/dev/zero\"").fails(1, "regular file");
}

#[test]
fn the_human_format_stops_after_a_hundred_errors() {
    let source: String = (0..250).map(|index| format!("net A{index} = Missing\n")).collect();
    let folder = Folder::with("a.andor", source);
    let run = folder.run("check a.andor");
    run.fails(1, "150 more errors");
    assert_eq!(run.stderr.matches("error[unknown-net]").count(), 100);
    assert_eq!(folder.run("check a.andor --message-format short").stderr.lines().count(), 250);
}

#[test]
fn a_long_line_is_cut_in_its_message() {
    let long = "é".repeat(100_000);
    let run = Folder::with("a.andor", format!("or A {{ in -> [{long}] -> {long} -> [b{long}] -> out }}"))
        .run("check a.andor");
    run.fails(1, "needs brackets");
    assert!(run.stderr.len() < 5_000);
}
