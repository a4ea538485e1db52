//! The definitions, read literally: no contraction, no reduction and no algebra.

use andor::{Witness, WitnessKind};
use rustc_hash::FxHashMap;

use crate::net::{Net, Transition};

/// A search stops at this many markings, or where a place has more tokens than this.
const MOST_MARKINGS: usize = 4_000;
const MOST_TOKENS: u32 = 24;

pub type Marking = Vec<u32>;

pub fn tokens(net: &Net, places: &[usize], each: u32) -> Marking {
    let mut marking = vec![0; net.places.len()];
    places.iter().for_each(|&place| marking[place] = each);
    marking
}

pub fn fire(marking: &Marking, transition: &Transition) -> Option<Marking> {
    if transition.takes.iter().any(|&place| marking[place] == 0) {
        return None;
    }
    let mut next = marking.clone();
    for &place in &transition.takes {
        next[place] = next[place].checked_sub(1)?;
    }
    transition.gives.iter().for_each(|&place| next[place] += 1);
    Some(next)
}

pub fn minus(marking: &Marking, taken: &Marking) -> Option<Marking> {
    marking.iter().zip(taken).map(|(have, take)| have.checked_sub(*take)).collect()
}

/// The markings that some others lead to.
pub struct Space {
    pub markings: Vec<Marking>,
    numbers: FxHashMap<Marking, usize>,
    earlier: Vec<Vec<usize>>,
    /// Whether there are no more.
    is_whole: bool,
}

impl Space {
    pub fn from(net: &Net, starts: Vec<Marking>) -> Space {
        let mut space = Space {
            markings: Vec::new(),
            numbers: FxHashMap::default(),
            earlier: Vec::new(),
            is_whole: false,
        };
        starts.into_iter().for_each(|start| _ = space.number(start));
        let mut next = 0;
        while let Some(marking) = space.markings.get(next).cloned() {
            if next == MOST_MARKINGS || marking.iter().any(|&count| count > MOST_TOKENS) {
                return space;
            }
            for later in net.transitions.iter().filter_map(|transition| fire(&marking, transition)) {
                let later = space.number(later);
                space.earlier[later].push(next);
            }
            next += 1;
        }
        Space { is_whole: true, ..space }
    }

    fn number(&mut self, marking: Marking) -> usize {
        *self.numbers.entry(marking).or_insert_with_key(|marking| {
            self.markings.push(marking.clone());
            self.earlier.push(Vec::new());
            self.markings.len() - 1
        })
    }

    /// Whether every marking leads to `goal`, or `None` if there are too many.
    fn all_reach(&self, goal: &Marking) -> Option<bool> {
        let mut reaches = vec![false; self.markings.len()];
        let mut open = Vec::from_iter(self.numbers.get(goal).copied());
        while let Some(marking) = open.pop() {
            if !std::mem::replace(&mut reaches[marking], true) {
                open.extend(&self.earlier[marking]);
            }
        }
        self.is_whole.then(|| reaches.iter().all(|&reaches| reaches))
    }
}

fn reachable(net: &Net, cases: u32) -> Space {
    Space::from(net, vec![tokens(net, &net.inputs, cases)])
}

pub fn is_k_sound(net: &Net, cases: u32) -> Option<bool> {
    reachable(net, cases).all_reach(&tokens(net, &net.outputs, cases))
}

pub fn is_sound(net: &Net) -> Option<bool> {
    let space = reachable(net, 1);
    let can_fire = |transition| space.markings.iter().any(|marking| fire(marking, transition).is_some());
    Some(space.all_reach(&tokens(net, &net.outputs, 1))? && net.transitions.iter().all(can_fire))
}

/// Whenever `cases` cases reach `m` plus `j` finished ones, `m` reaches `cases - j` finished ones.
pub fn is_sub_sound(net: &Net, cases: u32) -> Option<bool> {
    let space = reachable(net, cases);
    for taken in 0..=cases {
        let finished = tokens(net, &net.outputs, taken);
        let rests = space.markings.iter().filter_map(|marking| minus(marking, &finished)).collect();
        if !Space::from(net, rests).all_reach(&tokens(net, &net.outputs, cases - taken))? {
            return Some(false);
        }
    }
    Some(true)
}

/// Replays a witness, and checks that it fails in the way that it claims.
#[track_caller]
pub fn assert_shows_a_fault(net: &Net, witness: &Witness) {
    let transition = |id: &String| net.transitions.iter().find(|t| t.name == *id).expect("a transition's id");
    if witness.kind == WitnessKind::DeadTransition {
        let dead = transition(witness.transition.as_ref().unwrap());
        assert_eq!(is_k_sound(net, 1), Some(true), "that is not the only fault");
        assert!(reachable(net, 1).markings.iter().all(|marking| fire(marking, dead).is_none()));
        return;
    }
    let mut passed = vec![tokens(net, &net.inputs, witness.cases)];
    for id in &witness.run {
        passed.push(fire(passed.last().unwrap(), transition(id)).expect("an enabled transition"));
    }
    let end =
        minus(&passed.pop().unwrap(), &tokens(net, &net.outputs, witness.taken)).expect("tokens to take");
    let named = net.places.iter().cloned().zip(end.iter().map(|&count| u64::from(count)));
    assert_eq!(witness.marking, named.filter(|&(_, count)| count > 0).collect());
    let goal = tokens(net, &net.outputs, witness.cases - witness.taken);
    let is_dead = net.transitions.iter().all(|transition| fire(&end, transition).is_none());
    let exceeds = |less: &Marking| *less != end && minus(&end, less).is_some();
    match witness.kind {
        WitnessKind::Deadlock => assert!(is_dead),
        WitnessKind::Leftover => assert!(exceeds(&goal)),
        WitnessKind::Unbounded => assert!(passed.iter().any(exceeds)),
        _ => assert!(!is_dead),
    }
    // A sink keeps its tokens, and no transition makes others vanish.
    if !(exceeds(&goal) && net.ends_in_sinks()) {
        assert!(!Space::from(net, vec![end]).numbers.contains_key(&goal), "it can finish");
    }
}
