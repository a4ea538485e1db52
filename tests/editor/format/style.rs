//! The style, by example.

use andor::format_source;

use crate::support::examples;

#[track_caller]
fn check(before: &str, after: &str) {
    let formatted = format_source(before).unwrap();
    assert_eq!(formatted, after, "\n{formatted}");
    assert_eq!(format_source(after).unwrap(), after, "the second pass changed it");
}

/// Checks that `tidy` comes back from the same text with its statements on one line each.
#[track_caller]
fn check_wrapping(tidy: &str) {
    let mut joined = String::new();
    for line in tidy.lines().map(str::trim) {
        joined += if line.starts_with("->") || joined.ends_with(',') { " " } else { "\n" };
        joined += line;
    }
    check(&joined, tidy);
}

#[test]
fn the_examples_are_formatted() {
    for (_, text) in examples() {
        check(&text, &text);
    }
}

#[test]
fn spaces() {
    check(
        "import\t\"a  b.andor\"  as  x;or A\n{in->( a \u{a0} b\"L  l\"=pc ( x.B ) ),[ \"q  r\" ]->\n[ ]->out;;}",
        "import \"a  b.andor\" as x\nor A {\n    in -> (a b \"L  l\" = pc(x.B)), [\"q  r\"] -> [] -> out\n}\n",
    );
    check("net A=substitute B{[a . \"b\"]=(c)}", "net A = substitute B {\n    [a.\"b\"] = (c)\n}\n");
}

#[test]
fn nothing_to_format() {
    check("", "");
    check(" \n\n;\n", "");
    check("\n// alone  ", "// alone\n");
    check("and A {\n\n}", "and A {}\n");
    check("and A { // later\n}", "and A { // later\n}\n");
}

#[test]
fn paragraphs_stay_and_other_blank_lines_go() {
    check(
        "\n\nor A {\n\n[a]\n\n\n\n// why\n\n[b]\n\n-> [c]\n\n}\n\n\nnet B = A\nnet C = A\n\n",
        "or A {\n    [a]\n\n    // why\n\n    [b] -> [c]\n}\n\nnet B = A\nnet C = A\n",
    );
}

#[test]
fn long_chains_break_before_arrows() {
    check_wrapping(
        "\
and A {
    in -> [Receive the application] -> [Check that it is complete] -> [Ask the credit bureau]
        -> [Weigh the risk], [Weigh the gain] -> [Write to the applicant] -> [File all of it away]
        -> out
}
",
    );
}

#[test]
fn wide_groups_break_after_commas() {
    check_wrapping(
        "\
and A {
    in -> [Open]
        -> [Ask the first referee], [Ask the second referee], [Ask the third referee],
            [Ask the fourth referee], [Ask the fifth referee]
        -> out
}
",
    );
}

#[test]
fn a_line_holds_a_hundred_columns_and_wide_characters_take_two() {
    let chain = |name: &str, joint: &str| format!("or A {{\n    in -> [{name}]{joint}-> out\n}}\n");
    for (full, more) in [("x".repeat(81), "x"), ("漢".repeat(40) + "e\u{301}", "x")] {
        check(&chain(&full, " "), &chain(&full, " "));
        let over = full + more;
        check(&chain(&over, " "), &chain(&over, "\n        "));
    }
}

#[test]
fn an_inline_block_with_one_short_chain_takes_one_line() {
    check(
        "or A { in -> [a = and {\nin -> [b] -> out\n}] -> [c = or { in -> (d) -> out; (d) -> (d) }] -> out }",
        "\
or A {
    in -> [a = and { in -> [b] -> out }] -> [c = or {
        in -> (d) -> out
        (d) -> (d)
    }] -> out
}
",
    );
}

#[test]
fn comments_stay_where_they_are() {
    check(
        "\
/// About A.
or A { // opening
// leading
in->/* inline */[a/* inside */]-> // about a
[b], // about b
[c]
  /* on its own
     line */
->out;[d] // trailing
// closing
} // after
",
        "\
/// About A.
or A { // opening
    // leading
    in -> /* inline */ [a /* inside */] // about a
        -> [b], // about b
            [c]
        /* on its own
     line */
        -> out
    [d] // trailing
    // closing
} // after
",
    );
}

#[test]
fn line_ends_and_the_mark_stay() {
    for end in ["\r\n", "\r"] {
        let with_end = |text: &str| text.replace('\n', end);
        check(
            &with_end("\u{feff}/* a\nb */\n\nor A{[a]}"),
            &with_end("\u{feff}/* a\nb */\n\nor A {\n    [a]\n}\n"),
        );
    }
}

#[test]
fn only_syntax_errors_stop_it() {
    let errors = format_source("or A { in => [a] -> out }").unwrap_err();
    assert_eq!(errors.iter().map(andor::Diagnostic::code).collect::<Vec<_>>(), ["wrong-arrow"]);
    check("net A=Unknown", "net A = Unknown\n");
}

#[test]
fn the_deepest_source_needs_no_large_stack() {
    let nested = format!("net A = {}[x]{}", "[a = ".repeat(250), "]".repeat(250));
    let stacked = format!("net A = {}B{}", "substitute ".repeat(20_000), " {}".repeat(20_000));
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    let run = move || [nested, stacked].map(|source| check(&source, &format!("{source}\n")));
    thread.spawn(run).unwrap().join().unwrap();
}
