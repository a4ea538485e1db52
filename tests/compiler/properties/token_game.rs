//! Sub-soundness for a given number of cases, by visiting every marking.

use std::collections::{HashMap, HashSet};

use andor::Kind;

use super::model::{Ids, Model};

type Marking = Vec<u8>;

/// Whenever `cases` cases reach `m` plus `j` finished ones, `m` reaches `cases - j` finished ones.
pub fn is_sub_sound(model: &Model, cases: u8) -> bool {
    let model = model.clone().completed(Kind::Place);
    let tokens = |ids: &Ids, each: u8| -> Marking {
        model.of_kind(Kind::Place).map(|place| if ids.contains(place) { each } else { 0 }).collect()
    };
    let effect = |id: &String| (tokens(&model.before(id), 1), tokens(&model.after(id), 1));
    let transitions: Vec<_> = model.of_kind(Kind::Transition).map(effect).collect();
    let reachable = explore(&transitions, vec![tokens(&model.inputs, cases)]);
    (0..=cases).all(|taken| {
        let finished = tokens(&model.outputs, taken);
        let rests: Vec<_> = reachable.keys().filter_map(|marking| minus(marking, &finished)).collect();
        let leads_here = explore(&transitions, rests.clone());
        let (mut can_finish, mut open) = (HashSet::new(), vec![tokens(&model.outputs, cases - taken)]);
        while let Some(marking) = open.pop() {
            if can_finish.insert(marking.clone()) {
                open.extend(leads_here.get(&marking).into_iter().flatten().cloned());
            }
        }
        rests.iter().all(|rest| can_finish.contains(rest))
    })
}

fn minus(marking: &Marking, taken: &Marking) -> Option<Marking> {
    marking.iter().zip(taken).map(|(have, take)| have.checked_sub(*take)).collect()
}

/// Every marking reachable from `open`, with those that lead to it in one step.
fn explore(transitions: &[(Marking, Marking)], mut open: Vec<Marking>) -> HashMap<Marking, Vec<Marking>> {
    let mut found: HashMap<_, _> = open.iter().map(|marking| (marking.clone(), Vec::new())).collect();
    while let Some(marking) = open.pop() {
        for (takes, gives) in transitions {
            let Some(rest) = minus(&marking, takes) else { continue };
            let next: Marking = rest.iter().zip(gives).map(|(have, get)| have + get).collect();
            let sources = found.entry(next.clone()).or_insert_with(|| {
                open.push(next);
                Vec::new()
            });
            sources.push(marking.clone());
        }
    }
    found
}
