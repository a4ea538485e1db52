//! Seeded random programs.

use std::fmt::Write;

use andor::GenerateOptions;
use fastrand::Rng;

use crate::net;
use crate::play::{Game, Transition};

/// Nested `and` and `or` blocks. In every other program, about half of the steps are silent.
pub fn nested(seed: u64, nodes: u64) -> String {
    let source = andor::generate(&GenerateOptions::new(nodes, seed));
    if seed.is_multiple_of(2) {
        return source;
    }
    let hide = |source: String, verb: &&str| source.replace(verb, &format!("_{verb}"));
    ["Check", "Pack", "Approve", "Audit", "Pay", "Call"].iter().fold(source, hide)
}

/// The flat net of a nested program as one `mixed` block, which often is not free-choice.
pub fn flattened(seed: u64, nodes: u64) -> String {
    as_mixed(&Game::of_net(&net(&nested(seed, nodes))))
}

/// The same with shortcuts, which make nets that no substitution builds. Some do not compile.
pub fn tangled(seed: u64, nodes: u64) -> String {
    let mut game = Game::of_net(&net(&nested(seed, nodes)));
    let mut random = Rng::with_seed(seed);
    let originals = game.transitions.len();
    for _ in 0..4 * originals {
        let [first, second] = [(); 2].map(|()| &game.transitions[random.usize(..originals)]);
        if first.gives.len() + second.gives.len() > 2
            && second.takes.iter().all(|place| first.gives.contains(place))
        {
            let left = first.gives.iter().filter(|place| !second.takes.contains(place));
            let gives = left.chain(&second.gives).copied().collect();
            let label = random.bool().then(|| format!("Shortcut {}", game.transitions.len()));
            game.transitions.push(Transition { label, takes: first.takes.clone(), gives });
        }
    }
    as_mixed(&game)
}

fn as_mixed(game: &Game) -> String {
    let places =
        |places: &[usize]| places.iter().map(|place| format!("(p{place})")).collect::<Vec<_>>().join(", ");
    let mut source = format!("mixed Main {{\n    in -> {}\n", places(&game.start));
    for (number, Transition { label, takes, gives }) in game.transitions.iter().enumerate() {
        let label = label.as_ref().map(|label| format!(" \"{label}\"")).unwrap_or_default();
        writeln!(source, "    {} -> [_t{number}{label}] -> {}", places(takes), places(gives)).unwrap();
    }
    format!("{source}    {} -> out\n}}\n", places(&game.end))
}
