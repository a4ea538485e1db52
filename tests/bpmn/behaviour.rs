//! The model is sound, and has the same sequences of tasks as the net.

use andor::Net;

use crate::elements::assert_well_formed;
use crate::play::Game;
use crate::read::Model;
use crate::{ORDER, export, net, programs, try_export};

const MOST_MARKINGS: usize = 1500;

/// Returns false if the net has too many markings to compare.
fn compare(net: &Net, source: &str) -> bool {
    let model = export(net);
    assert_well_formed(&model, source);
    let (original, exported) = (Game::of_net(net), Game::of_model(&model));
    let Some(expected) = original.explore(MOST_MARKINGS / 15) else { return false };
    let Some(actual) = exported.explore(MOST_MARKINGS) else { return false };
    assert!(actual.is_sound(), "{source}");
    assert_eq!(actual.difference(&expected), None, "{source}");
    true
}

fn assert_same(source: &str) {
    assert!(compare(&net(source), source));
}

fn assert_mostly_compared(rounds: u64, percent: u64, round: impl Fn(u64) -> bool) {
    let compared = (0..rounds).filter(|&seed| round(seed)).count() as u64;
    assert!(100 * compared >= percent * rounds, "only {compared} of {rounds} were compared");
}

#[test]
fn random_hierarchies() {
    assert_mostly_compared(400, 80, |seed| {
        let source = programs::nested(seed, 4 + seed % 47);
        compare(&net(&source), &source)
    });
}

#[test]
fn random_hierarchies_at_a_depth() {
    assert_mostly_compared(90, 70, |seed| {
        let source = programs::nested(seed, 50);
        compare(&net(&source).truncated(seed as u32 % 3), &source)
    });
}

#[test]
fn random_mixed_blocks() {
    assert_mostly_compared(250, 80, |seed| {
        let source = programs::flattened(seed, 6 + seed % 41);
        compare(&net(&source), &source)
    });
}

#[test]
fn random_mixed_blocks_with_shortcuts() {
    assert_mostly_compared(300, 50, |seed| {
        let source = programs::tangled(seed, 10 + seed % 23);
        andor::compile(&source).main_net().is_some_and(|net| compare(net, &source))
    });
}

#[test]
fn a_choice_that_needs_several_tokens_waits_for_all_of_them() {
    assert_same(
        "or Main { in -> [Book = Two] -> (booked = Both) -> [Leave = Two] -> out }
         or Two { in -> [One], [Other] -> out }
         and Both { in -> (ticket), (voucher) -> out }",
    );
    assert_same("mixed Main { in -> [Go] -> (one), (other) -> [Left], [Right] -> out }");
}

#[test]
fn a_loop_beside_a_join() {
    assert_same(
        "and Main { in -> [Start] -> (a = Loop), [Other] -> [Join] -> out }
         or Loop { in -> (p) -> out; (p) -> [Again] -> (p) }",
    );
    assert_same("mixed Main { in -> [Start] -> (p), [Other] -> [Join] -> out; (p) -> [Again] -> (p) }");
}

#[test]
fn a_mixed_block_with_refined_nodes() {
    assert_same(
        "mixed Main {
             in -> (start) -> [A = Two] -> (left = Loop), (right)
             (start) -> [B] -> (left), [B2]
             [B2] -> (right)
             (left), (right) -> [X], [Y = Two] -> (end) -> out
         }
         or Two { in -> [One], [Other] -> out }
         or Loop { in -> (p) -> out; (p) -> [Again] -> (p) }",
    );
}

#[test]
fn the_comparison_finds_faults() {
    let net = net(ORDER);
    let (xml, original) = (try_export(&net).unwrap(), Game::of_net(&net));
    let expected = original.explore(MOST_MARKINGS).unwrap();
    let judge = |from: &str, to: &str| {
        let game = Game::of_model(&Model::parse(&xml.replace(from, to)));
        let states = game.explore(MOST_MARKINGS).unwrap();
        (states.is_sound(), states.difference(&expected).is_none())
    };
    assert_eq!(judge("", ""), (true, true));
    assert_eq!(judge("parallelGateway", "exclusiveGateway"), (true, false));
    assert_eq!(judge("exclusiveGateway", "parallelGateway"), (false, false));
}
