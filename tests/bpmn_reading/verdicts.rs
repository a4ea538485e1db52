//! Verdicts, witnesses and stories.

use std::collections::BTreeMap;

use andor::{Property, Verdict, VerifyOptions};

use crate::game::Game;
use crate::model::Model;
use crate::{elements, file, flows, random, verified};

const MOST_STATES: usize = 3_000;

pub fn rounds(usual: u64) -> u64 {
    usual * std::env::var("ANDOR_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

#[test]
fn a_random_process_gets_the_verdict_of_the_plain_game_and_a_witness_that_replays() {
    let mut counts: BTreeMap<String, u32> = BTreeMap::new();
    for seed in 0..rounds(1_000) {
        let xml = random::process(seed);
        let (found, model) = (verified(&xml), Model::parse(&xml, None));
        let game = Game::new(&model);
        let Some(graph) = game.explore(MOST_STATES) else { continue };
        let expected = if game.is_sound(&graph) { Verdict::Sound } else { Verdict::Unsound };
        assert_eq!(found.verdict(), expected, "seed {seed}: {found}\n{xml}");
        assert!(
            found.witness().is_none_or(|witness| game.confirms(witness, MOST_STATES)),
            "seed {seed}: {found}\n{xml}"
        );
        *counts
            .entry(found.witness().map_or(found.to_string(), |witness| format!("{:?}", witness.kind)))
            .or_default() += 1;
    }
    assert!(counts.len() == 6 && counts.values().all(|&count| count >= 3), "{counts:?}");
}

fn split_and_join(split: &str, join: &str) -> String {
    let nodes = elements(&format!(
        "startEvent:s {split}Gateway:Split task:Pack task:Bill {join}Gateway:Join task:Ship"
    ));
    file(&nodes, "s Split Pack Join Ship, Split Bill Join")
}

#[test]
fn a_choice_that_meets_a_parallel_join_is_told_with_its_answer_and_its_cause() {
    let xml = split_and_join("exclusive", "parallel")
        .replace(r#"id="Split-Pack""#, r#"id="Split-Pack" name="in stock""#);
    let expected = r#"unsound: a case can get stuck
  run:    Split (in stock) → Pack
  leaves: 1 between "Pack" and "Join"
  then:   the parallel gateway "Join" has the token from "Pack", and waits for ever for one from "Bill"
  cause:  the exclusive gateway "Split" takes one branch, and the parallel gateway waits for all; an exclusive gateway would join them"#;
    let found = verified(&xml);
    assert_eq!(found.to_string(), expected);
    let witness = found.witness().unwrap();
    assert_eq!(witness.run, ["s", "s-Split", "Split", "Split-Pack", "Pack", "Pack-Join"]);
    assert_eq!(witness.marking, BTreeMap::from([("Pack-Join".to_owned(), 1)]));
}

#[test]
fn each_other_failure_names_its_cause() {
    let endless = file(&elements("startEvent:s task:Try task:Wait"), "s Try Wait Try");
    let stray = file(&elements("startEvent:s task:Used task:Stray task:After"), "s Used, Stray After");
    for (xml, words) in [
        (
            split_and_join("parallel", "exclusive"),
            r#""Split" starts several branches, and the exclusive gateway "Join" lets each through"#,
        ),
        (split_and_join("inclusive", "parallel"), "takes only some branches"),
        (endless, "can go round and round"),
        (
            stray,
            "the task \"Stray\" can never run\n  nor:    the task \"After\"\n  cause:  no flow leads to it",
        ),
    ] {
        assert!(verified(&xml).to_string().contains(words), "{}", verified(&xml));
    }
}

#[test]
fn a_loop_that_another_branch_terminates_is_sound() {
    let nodes = elements("startEvent:s parallelGateway:fork task:a task:b task:c")
        + r#"<endEvent id="e"><terminateEventDefinition/></endEvent>"#;
    for paths in ["s fork a b a, fork c e", "s fork c e, fork a b a"] {
        assert_eq!(verified(&file(&nodes, paths)).verdict(), Verdict::Sound);
    }
}

#[test]
fn a_split_whose_branches_have_joined_is_not_blamed_for_two_tokens() {
    let nodes = elements(
        "startEvent:s task:a parallelGateway:Split task:c task:d parallelGateway:Join task:Send endEvent:e",
    ) + r#"<boundaryEvent id="b" attachedToRef="a" cancelActivity="false"/>"#;
    let found = verified(&file(&nodes, "s a Split c Join Send e, Split d Join, b Send")).to_string();
    assert!(found.contains("`b` does not interrupt, so it adds a branch"), "{found}");
}

#[test]
fn a_reminder_in_a_loop_can_hold_two_tokens_only_if_it_leads_somewhere() {
    let nodes = elements("startEvent:s task:a exclusiveGateway:x endEvent:e")
        + r#"<boundaryEvent id="b" attachedToRef="a" cancelActivity="false"/>"#;
    assert_eq!(verified(&file(&nodes, "s a x e, x a")).verdict(), Verdict::Sound);
    let found = verified(&file(&nodes, "s a x e, x a, b e"));
    assert_eq!(found.witness().unwrap().marking["b-e"], 2);
    assert!(found.to_string().ends_with("`b` does not interrupt, so it adds a branch"), "{found}");
}

#[test]
fn what_is_not_judged_is_undecided_and_named() {
    for element in [
        r#"<complexGateway id="x" name="Odd"/>"#,
        r#"<eventBasedGateway id="x" name="Odd" eventGatewayType="Parallel"/>"#,
        r#"<adHocSubProcess id="x" name="Odd"><task id="y"/></adHocSubProcess>"#,
        r#"<endEvent id="x" name="Odd"><compensateEventDefinition/></endEvent>"#,
    ] {
        let found = verified(&file(&(elements("startEvent:s") + element), "s x"));
        assert_eq!((found.verdict(), found.meets(Property::SubSound)), (Verdict::Undecided, None));
        assert!(found.reason().unwrap().contains("\"Odd\""), "{found}");
    }
}

#[test]
fn a_malformed_process_says_what_is_wrong() {
    let part = format!(r#"<subProcess id="p">{}</subProcess>"#, elements("task:x task:y"));
    for (nodes, paths, words) in [
        (elements("task:a"), "a b", "leads to `b`, which is not in the process"),
        (elements("task:a startEvent:s"), "a s", "leads into the start event `s`"),
        (elements("task:a endEvent:e"), "e a", "leads out of the end event `e`"),
        (elements("task:a task:a"), "", "two elements have the id `a`"),
        (elements("boundaryEvent:b"), "", "attached to no activity"),
        (elements("task:a") + &part, "a x", "crosses the border"),
        (part, "x y", "is not written in the same"),
        (
            r#"<intermediateThrowEvent id="t"><linkEventDefinition name="x"/></intermediateThrowEvent>"#
                .to_owned(),
            "",
            "no event catches",
        ),
        (r#"<subProcess id="p" triggeredByEvent="true"/>"#.to_owned(), "", "has no start event"),
        (String::new(), "", "it has no process"),
    ] {
        let found = verified(&file(&nodes, paths));
        assert!(
            found.verdict() == Verdict::NotWorkflowNet && found.reason().unwrap().contains(words),
            "{found}"
        );
    }
}

fn wide(split: &str, join: Option<&str>, branches: usize) -> String {
    let tasks: String = (0..branches).map(|branch| format!("task:t{branch} ")).collect();
    let paths: String = (0..branches)
        .map(|branch| flows(&format!("split t{branch} {}", if join.is_some() { "join" } else { "" })))
        .collect();
    let paths = paths + &flows(if join.is_some() { "join end" } else { "" });
    let join = join.map(|join| format!("{join}Gateway:join endEvent:end")).unwrap_or_default();
    file(&(elements(&format!("startEvent:s {split}Gateway:split {tasks}{join}")) + &paths), "s split")
}

#[test]
fn a_thousand_branches_are_decided_and_with_a_join_need_no_search() {
    assert_eq!(verified(&wide("parallel", Some("parallel"), 1_000)).to_string(), "sound (by its structure)");
    for (split, join, verdict) in [
        ("parallel", None, Verdict::Sound),
        ("parallel", Some("inclusive"), Verdict::Sound),
        ("parallel", Some("exclusive"), Verdict::Unsound),
        ("exclusive", Some("parallel"), Verdict::Unsound),
        ("inclusive", Some("inclusive"), Verdict::Undecided),
    ] {
        assert_eq!(verified(&wide(split, join, 1_000)).verdict(), verdict, "{split} {join:?}");
    }
}

#[test]
fn a_search_stops_at_its_timeout() {
    let mut options = VerifyOptions::default();
    options.timeout = std::time::Duration::ZERO;
    let found = andor::verify(wide("inclusive", Some("inclusive"), 16).as_bytes(), &options);
    assert_eq!(found.reason(), Some("the search reached the timeout of 0 s"));
}
