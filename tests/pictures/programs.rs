//! Seeded random blocks that are more tangled than those of `andor generate`.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

const PARTS: &str = "
or Either { in -> [Yes], [Not at all] -> out }
and Both { in -> (left), (right) -> out }
or Again { in -> (a) -> [Go] -> (b) -> out; (b) -> [Back] -> (a) }
";

/// An `or` block: a state machine whose steps lead anywhere.
pub fn state_machine(states: usize, extra_steps: usize, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut steps = through(states, &mut random);
    steps.extend((0..extra_steps).map(|_| (random.usize(..states), random.usize(..states))));
    // Some states can only lead back.
    let detours = random.usize(..=extra_steps / 2);
    for state in states..states + detours {
        steps.extend([(random.usize(..state), state), (state, random.usize(..state))]);
        steps.extend(random.bool().then(|| (state, random.usize(..states + detours))));
    }
    block("or", ["()", "[]"], states, steps, &mut random)
}

/// An `and` block: steps that wait for any earlier ones.
pub fn schedule(tasks: usize, extra_waits: usize, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut waits = through(tasks, &mut random);
    for _ in 0..extra_waits {
        let from = random.usize(..tasks - 1);
        waits.push((from, random.usize(from + 1..tasks)));
    }
    block("and", ["[]", "()"], tasks, waits, &mut random)
}

/// Forward links that put each of `count` hubs on a path from the first to the last.
fn through(count: usize, random: &mut Rng) -> Vec<(usize, usize)> {
    let mut links: Vec<_> = (1..count).map(|to| (random.usize(to.saturating_sub(3)..to), to)).collect();
    let continued: BTreeSet<usize> = links.iter().map(|&(from, _)| from).collect();
    let stuck = (0..count - 1).filter(|hub| !continued.contains(hub));
    links.extend(stuck.map(|from| (from, random.usize(from + 1..count))));
    links
}

fn block(
    keyword: &str,
    [hub, link]: [&str; 2],
    count: usize,
    mut links: Vec<(usize, usize)>,
    random: &mut Rng,
) -> String {
    random.shuffle(&mut links);
    let node = |brackets: &str, name: &str| format!("{}{name}{}", &brackets[..1], &brackets[1..]);
    let mut source = format!("{keyword} Main {{\n");
    let mut dressed = BTreeSet::new();
    let mut mention = |brackets: &str, name: String| {
        let dress = match random.u8(..if dressed.insert(name.clone()) { 12 } else { 1 }) {
            1 => " = Either",
            2 => " = Both",
            3 => " = Again",
            4 | 5 => " \"a label that is long enough to need a second line\"",
            6..=8 => " \"short\"",
            _ => "",
        };
        node(brackets, &format!("_{name}{dress}"))
    };
    for (number, (from, to)) in links.into_iter().enumerate() {
        let chain = [(hub, format!("h{from}")), (link, format!("l{number}")), (hub, format!("h{to}"))];
        writeln!(source, "    {}", chain.map(|(brackets, name)| mention(brackets, name)).join(" -> "))
            .unwrap();
    }
    let (first, last) = (node(hub, "_h0"), node(hub, &format!("_h{}", count - 1)));
    format!("{source}    in -> {first}\n    {last} -> out\n}}\n{PARTS}")
}
