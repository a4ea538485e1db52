//! Users' text stays text.

use crate::{model, net, try_export};

#[test]
fn labels_read_back_as_they_were_written() {
    let model = model(
        r#"or A { in -> [a "<b>&amp; \"x\" ]]> ${y}"], [b "two\nlines\u{9}\u{d}"], [承認 🎉] -> out }"#,
    );
    assert_eq!(model.names("task"), ["<b>&amp; \"x\" ]]> ${y}", "two\nlines\t\r", "承認 🎉"]);
    let branches: Vec<&str> = model.flows.iter().filter_map(|flow| flow.name.as_deref()).collect();
    assert_eq!(branches, model.names("task"));
}

#[test]
fn a_character_that_xml_cannot_hold_is_an_error() {
    let sources = [
        r#"or A { in -> [a "bell\u{7}"] -> out }"#,
        r#"or A { in -> (a "bell\u{7}") -> [x] -> out }"#,
        r#"or A { in -> [x] -> (a "bell\u{7}") -> [y], [z] -> out }"#,
        r#"or A { in -> [a "bell\u{7}" = [x]] -> out }"#,
        "/// bell\u{7}\nor A { in -> [a] -> out }",
        "or A { in -> (a = B) -> out }\n/// bell\u{7}\nnet B = [x]",
    ];
    for source in sources {
        let message = try_export(&net(source)).unwrap_err().to_string();
        assert!(message.contains("U+0007") && message.contains("bell"), "{message}");
    }
}

#[test]
fn a_branch_repeats_only_the_start_of_a_huge_label() {
    let label = "word ".repeat(2000);
    let model = model(&format!("or A {{ in -> [a \"{label}\"], [b] -> out }}"));
    let branch = &model.flows[model.named(&label).incoming[0]];
    assert_eq!(branch.name, Some(format!("{}…", &label[..100])));
}
