//! Small random workflow nets, from families that each reach another part of the prover.

use fastrand::Rng;

use crate::brute::{Space, minus, tokens};
use crate::net::Net;

/// `rounds` workflow nets. `ANDOR_EFFORT=100` gives a hundred times as many.
pub fn nets(seed: u64, rounds: usize, family: impl Fn(&mut Rng) -> Net) -> impl Iterator<Item = Net> {
    let effort: usize = std::env::var("ANDOR_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    let mut rng = Rng::with_seed(seed);
    let nets = std::iter::repeat_with(move || {
        let mut net = family(&mut rng);
        rng.shuffle(&mut net.transitions);
        net
    });
    nets.filter(Net::is_workflow_net).map(as_read).take(rounds * effort)
}

/// One source and one sink are the border of a PNML file, whatever its markings say.
fn as_read(net: Net) -> Net {
    let plain = Net { inputs: net.sources(), outputs: net.sinks(), ..net.clone() };
    if plain.inputs.len() == 1 && plain.outputs.len() == 1 && plain.is_workflow_net() { plain } else { net }
}

fn with_places(count: usize) -> Net {
    let mut net = Net { inputs: vec![0], outputs: vec![count - 1], ..Net::default() };
    (0..count).for_each(|_| _ = net.add_place());
    net
}

/// Mostly one of `places`, and at most three.
fn some_of(rng: &mut Rng, places: std::ops::Range<usize>) -> Vec<usize> {
    let count = [1, 1, 1, 1, 2, 2, 2, 3][rng.usize(..8)];
    let mut chosen = rng.choose_multiple(places, count);
    rng.shuffle(&mut chosen);
    chosen
}

/// Any arcs and any border.
pub fn wild(rng: &mut Rng) -> Net {
    let places = rng.usize(2..6);
    let mut net = with_places(places);
    (net.inputs, net.outputs) = (some_of(rng, 0..places), some_of(rng, 0..places));
    for _ in 0..rng.usize(1..6) {
        net.add_transition(some_of(rng, 0..places), some_of(rng, 0..places));
    }
    net
}

/// One source, one sink, and some arcs of weight 2.
pub fn weighted(rng: &mut Rng) -> Net {
    if rng.u8(..8) == 0 {
        // Doubling all arcs of an inner place changes no run.
        let mut net = grown(rng, false);
        let place = rng.usize(2..net.places.len());
        for list in net.transitions.iter_mut().flat_map(|t| [&mut t.takes, &mut t.gives]) {
            list.extend(list.contains(&place).then_some(place));
        }
        return net;
    }
    let places = rng.usize(3..6);
    let mut net = with_places(places);
    for _ in 0..rng.usize(2..6) {
        let mut doubled = |places| some_of(rng, places).repeat(1 + usize::from(rng.u8(..4) == 0));
        net.add_transition(doubled(0..places - 1), doubled(1..places));
    }
    net
}

/// Clusters of places that all have the same transitions after them.
pub fn free_choice(rng: &mut Rng) -> Net {
    let places = rng.usize(3..9);
    let mut net = with_places(places);
    let mut start = 0;
    while start < places - 1 {
        let end = if start == 0 { 1 } else { (start + rng.usize(1..3)).min(places - 1) };
        for rival in 0..rng.usize(1..3) {
            let earliest = if rival == 0 { end } else { 1 };
            net.add_transition((start..end).collect(), some_of(rng, earliest..places));
        }
        start = end;
    }
    net
}

/// Grows a net by steps that often keep it sound, and seldom keep it an AND-OR net.
pub fn grown(rng: &mut Rng, is_free_choice: bool) -> Net {
    let mut net = with_places(2);
    net.add_transition(vec![0], vec![1]);
    for _ in 0..rng.usize(1..5) {
        (0..rng.usize(1..3)).for_each(|_| split(rng, &mut net));
        add_shortcut(rng, &mut net, is_free_choice);
    }
    if rng.u8(..4) == 0 {
        let changed = rng.usize(..net.transitions.len());
        net.transitions[changed].gives = some_of(rng, 1..net.places.len());
    }
    net
}

/// A larger free-choice net with many ways back and ahead, of which the last may be wrong.
pub fn looping(rng: &mut Rng) -> Net {
    let mut net = with_places(2);
    net.add_transition(vec![0], vec![1]);
    (0..rng.usize(4..10)).for_each(|_| split(rng, &mut net));
    (0..rng.usize(4..12)).for_each(|_| add_shortcut(rng, &mut net, true));
    if rng.bool() {
        let gives = &mut net.transitions.last_mut().unwrap().gives;
        gives.truncate(rng.usize(..=gives.len()));
        let place = rng.usize(1..net.places.len());
        gives.extend((!gives.contains(&place)).then_some(place));
    }
    net
}

/// Sends some of a transition's tokens through one or two new places and a new transition.
fn split(rng: &mut Rng, net: &mut Net) {
    let chosen = rng.usize(..net.transitions.len());
    let between: Vec<usize> = (0..rng.usize(1..3)).map(|_| net.add_place()).collect();
    let gives = &mut net.transitions[chosen].gives;
    let later = gives.split_off(rng.usize(..gives.len()));
    gives.extend(&between);
    net.add_transition(between, later);
}

/// Adds a transition that leads from one reachable marking to another.
fn add_shortcut(rng: &mut Rng, net: &mut Net, is_free_choice: bool) {
    let markings = Space::from(net, vec![tokens(net, &net.inputs, 1)]).markings;
    let marked =
        |marking: &Vec<u32>| (0..marking.len()).filter(|&place| marking[place] > 0).collect::<Vec<_>>();
    for _ in 0..20 {
        let [from, to] = [(); 2].map(|()| &markings[rng.usize(..markings.len())]);
        let takes = match is_free_choice {
            true => net.transitions[rng.usize(..net.transitions.len())].takes.clone(),
            false => marked(from).into_iter().filter(|&place| place != 1 && rng.u8(..4) > 0).collect(),
        };
        let gives = minus(from, &tokens(net, &takes, 1)).and_then(|rest| minus(to, &rest));
        if let Some(gives) = gives.filter(|gives| gives[0] == 0).as_ref().map(marked)
            && !takes.is_empty()
            && !gives.is_empty()
        {
            return net.add_transition(takes, gives);
        }
    }
}

/// A grown net without its source and its sink, so that it starts and ends in transitions.
pub fn between_transitions(rng: &mut Rng) -> Net {
    loop {
        let is_free_choice = rng.bool();
        let mut net = grown(rng, is_free_choice);
        if net.transitions.iter().all(|t| t.gives == [1] || !t.gives.contains(&1))
            && net.transitions.iter().all(|t| t.takes == [0] || !t.takes.contains(&0))
        {
            (net.places[0], net.places[1]) = ("#in".to_owned(), "#out".to_owned());
            return net;
        }
    }
}

/// A grown net whose border is two of its reachable markings, so that arcs enter and leave it.
pub fn with_open_border(rng: &mut Rng) -> Net {
    let is_free_choice = rng.bool();
    let mut net = grown(rng, is_free_choice);
    let markings = Space::from(&net, vec![tokens(&net, &net.inputs, 1)]).markings;
    let [start, end] = [(); 2].map(|()| {
        let marking = &markings[rng.usize(..markings.len())];
        (0..marking.len()).filter(|&place| marking[place] > 0).collect()
    });
    net.add_transition(vec![1], vec![0]);
    Net { inputs: start, outputs: end, ..net }
}

/// Two or three branches that take some steps together, so that the order of the others matters.
///
/// Unless `is_closed`, the first branch ends in the output, where it absorbs the others.
pub fn racing(rng: &mut Rng, is_closed: bool) -> Net {
    let mut net = with_places(1);
    let branches: Vec<Vec<usize>> =
        (0..rng.usize(2..4)).map(|_| (0..rng.usize(2..4)).map(|_| net.add_place()).collect()).collect();
    net.add_transition(vec![0], branches.iter().map(|branch| branch[0]).collect());
    for step in branches.iter().flat_map(|branch| branch.windows(2)).filter(|_| rng.u8(..10) > 0) {
        net.add_transition(vec![step[0]], vec![step[1]]);
    }
    for _ in 0..rng.usize(1..4) {
        let count = 1 + usize::from(rng.u8(..4) > 0);
        let moving = rng.choose_multiple(&branches, count);
        let mut anywhere = || moving.iter().map(|branch| branch[rng.usize(..branch.len())]).collect();
        net.add_transition(anywhere(), anywhere());
    }
    let ends: Vec<usize> = branches.iter().map(|branch| branch[branch.len() - 1]).collect();
    if is_closed {
        net.outputs = vec![net.add_place()];
        net.add_transition(ends, net.outputs.clone());
    } else {
        net.outputs = vec![ends[0]];
        ends[1..].iter().for_each(|&end| net.add_transition(vec![ends[0], end], vec![ends[0]]));
    }
    net
}
