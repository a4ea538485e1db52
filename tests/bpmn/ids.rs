//! Ids are valid, unique, and unchanged by edits elsewhere.

use std::collections::{BTreeSet, HashSet};

use crate::read::Model;
use crate::{ORDER, export, model, net, programs};

fn assert_valid_and_unique(model: &Model) {
    for id in &model.ids {
        assert!(id.starts_with(|first: char| first.is_ascii_alphabetic()) && id.len() <= 64, "{id}");
        assert!(id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'), "{id}");
    }
    assert_eq!(model.ids.iter().collect::<HashSet<_>>().len(), model.ids.len());
}

fn ids(model: &Model) -> BTreeSet<&str> {
    let elements = model.elements.iter().map(|element| element.id.as_str());
    elements.chain(model.flows.iter().map(|flow| flow.id.as_str())).collect()
}

/// The first words of the ids that an edit takes away.
fn lost(before: &str, from: &str, to: &str) -> Vec<String> {
    assert!(before.contains(from));
    let (before, after) = (model(before), model(&before.replace(from, to)));
    ids(&before).difference(&ids(&after)).map(|id| id.split('_').next().unwrap().to_owned()).collect()
}

#[test]
fn ids_are_valid_and_unique() {
    let long = "x".repeat(300);
    assert_valid_and_unique(&model(&format!(
        r#"or 承認 {{ in -> [a b], [a_b], [a-b], ["a.b"], [1], [承認], [却下], [{long}1], [{long}2], [_di "a"] -> out }}"#
    )));
    (0..10).for_each(|seed| assert_valid_and_unique(&model(&programs::nested(seed, 300))));
}

#[test]
fn ids_are_the_same_in_every_release() {
    let model = model(ORDER);
    assert_eq!(model.ids[1], "Process_Order");
    let found = ["received", "Pack", "checked"].map(|name| model.named(name).id.as_str());
    assert_eq!(found, ["Start_54jzq4hc", "Activity_Pack_gzyfrn5y", "Gateway_checked_f3www466"]);
    assert_eq!(model.flows[0].id, "Flow_75z7jzd5");
}

#[test]
fn an_edit_changes_only_the_ids_of_what_it_touches() {
    assert_eq!(
        lost(ORDER, "[Pick] ->", "[Pick] -> [Weigh] ->").iter().filter(|id| *id == "Activity").count(),
        0
    );
    assert_eq!(lost(ORDER, "[Check] ->", "[Log] -> [Check] ->"), ["Flow"]);
    assert_eq!(lost(ORDER, "[Reject]", "[Reject], [Postpone]"), [""; 0]);
    assert_eq!(lost(ORDER, "[Reject]", "[Reject \"Turn down\"]"), [""; 0]);
    assert_eq!(lost(ORDER, "[Reject]", "[Reject = Fulfilment]"), [""; 0]);
    assert_eq!(lost(ORDER, "Fulfilment", "Delivery"), [""; 0]);
    assert_eq!(lost(ORDER, "or Order", "or Purchase"), [""; 0]);
}

#[test]
fn nodes_without_a_name_do_not_number_the_gateways() {
    let source = "or A { in -> [a] -> [b] -> () -> [c], [d] -> () -> [e] -> () -> [f], [] -> out }";
    assert_eq!(lost(source, "[a] ->", "[] -> () -> [a] ->"), [""; 0]);
}

#[test]
fn the_depth_changes_no_id() {
    let net = net(ORDER);
    assert!(ids(&export(&net.truncated(0))).is_subset(&ids(&export(&net))));
}
