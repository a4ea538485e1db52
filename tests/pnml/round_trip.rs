//! Importing a net and building the source gives the same net.

use andor::{Format, GenerateOptions, Kind, Net};
use fastrand::Rng;

use crate::flat::{Flat, assert_imports_as, import};
use crate::support::{files, net, project, written};

/// `ANDOR_EFFORT=100` runs a hundred times as many rounds.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("ANDOR_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

fn generated(nodes: u64, seed: u64) -> Net {
    net(&andor::generate(&GenerateOptions::new(nodes, seed)))
}

fn through_pnml(net: &Net) -> String {
    let pnml = written(net, Format::Pnml);
    assert_imports_as(&pnml, &Flat::from_pnml(&pnml))
}

#[test]
fn every_generated_program_survives_with_no_mixed_block() {
    for seed in seeds(80) {
        let source = through_pnml(&generated(1 + seed % 80 * 2, seed));
        assert!(!source.contains("mixed"), "{source}");
    }
}

#[test]
fn neither_the_order_of_the_file_nor_a_wide_border_needs_a_mixed_block() {
    for seed in seeds(80) {
        let flat = Flat::of(&generated(1 + seed % 80, seed).completed(Kind::Place));
        let source = assert_imports_as(flat.to_pnml(&mut Rng::with_seed(seed)), &flat);
        assert!(!source.contains("mixed"), "{source}");
    }
}

#[test]
fn every_example_survives() {
    for path in files(&project("examples"), "andor") {
        through_pnml(andor::compile_file(&path).unwrap().main_net().unwrap());
    }
}

#[test]
fn any_text_stays_the_label_that_it_was() {
    let labels = [
        "Pack",
        "pack",
        "PACK",
        "Pack 2",
        " Pack",
        "Pack\n",
        "two  spaces",
        "_under",
        "_fork",
        "_",
        "a.b",
        "x -> y",
        "say \"hi\"",
        "back\\slash",
        "“curly”",
        "// no",
        "/* no */",
        "a >= b",
        "a = b",
        "in",
        "out",
        "#1",
        "()",
        "検査",
        "Ünï",
        "\u{a0}hard",
        "\u{85}next",
        "\u{2028}line",
        "tab\there",
        "<&>",
        "42",
        "Main",
        "Net",
        "ß",
        "SS",
        "-",
        "👍",
        "a --> b",
        "a → b",
        "\u{202e}turned",
        "zero\u{200b}width",
    ];
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut flat = Flat::of(&generated(5 + seed % 60, seed).completed(Kind::Place));
        for (_, label) in &mut flat.nodes {
            *label = labels.get(rng.usize(..labels.len() * 5 / 4)).map(|&label| label.to_owned());
        }
        assert_imports_as(flat.to_pnml(&mut rng), &flat);
    }
}

/// Adds a node between random nodes of one kind, with up to `most` arcs on each side.
fn with_short_cut(flat: &Flat, most: usize, rng: &mut Rng) -> Flat {
    let mut flat = flat.clone();
    let kind = flat.nodes[rng.usize(..flat.nodes.len())].0;
    let alike: Vec<usize> = (0..flat.nodes.len()).filter(|&node| flat.nodes[node].0 == kind).collect();
    let between = flat.nodes.len();
    for _ in 0..most {
        flat.arcs.extend([(*rng.choice(&alike).unwrap(), between), (between, *rng.choice(&alike).unwrap())]);
    }
    flat.nodes.push((if kind == Kind::Place { Kind::Transition } else { Kind::Place }, None));
    flat
}

/// Sound nets that substitution cannot build, with place and transition borders, and some that it can.
const PIECES: [&str; 7] = [
    "mixed { in -> (a) -> [0], [1] -> (b) -> [2] -> (d) -> out; [0] -> (c) -> [2]; [1] -> (e) -> [3] -> (c) }",
    "mixed { in -> [0] -> (a), (b); (a) -> [1] -> (c); (b) -> [2] -> (d); (c), (d) -> [3], [4]
             [3] -> (a), (e); (e) -> [5] -> (b); [4] -> out }",
    "mixed { in -> (a) -> [0], [1]; [0] -> (b), (c); (b) -> [2] -> (d); (c) -> [3] -> (e); [1] -> (d), (e)
             (d), (e) -> [4] -> (f) -> out; (f) -> [5] -> (a) }",
    "and { in -> [0] -> [1], [2] -> [3] -> out }",
    "and { in -> (a) -> [0] -> (b) -> out; in -> (c) -> out }",
    "or { in -> (a) -> [0] -> (b) -> out; (b) -> [1] -> (a) }",
    "or { in -> [0], [1] -> out }",
];

/// Pieces inside one another.
fn knotted(rng: &mut Rng, pieces: u64) -> Net {
    let mut whole = net("or Whole { in -> [0] -> (a) -> [1] -> out }");
    for _ in 0..pieces {
        let ids: Vec<String> = whole.flatten().unwrap().nodes().map(|node| node.id()).collect();
        let id = rng.choice(ids.iter().filter(|id| !id.contains('#')).collect::<Vec<_>>()).unwrap();
        let piece = net(&format!("net Piece = {}", rng.choice(PIECES).unwrap()));
        whole = whole.substitute(&id.split('.').collect::<Vec<_>>(), &piece).unwrap();
    }
    whole.completed(Kind::Place)
}

#[test]
fn knots_inside_knots_come_apart_again() {
    let mut several = 0;
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let flat = Flat::of(&knotted(&mut rng, 1 + seed % 8));
        let source = assert_imports_as(flat.to_pnml(&mut rng), &flat);
        several += usize::from(source.matches("mixed ").count() > 1);
    }
    assert!(several >= 15, "only {several} nets had several `mixed` blocks");
}

#[test]
fn a_net_that_is_proved_as_one_block_is_proved_in_pieces() {
    for seed in seeds(30) {
        let mut rng = Rng::with_seed(seed);
        let mut flat = Flat::of(&knotted(&mut rng, 1 + seed % 3));
        for round in 0..16 {
            let changed = with_short_cut(&flat, 1 + round % 2, &mut rng);
            if andor::compile(&changed.as_one_block()).main_net().is_some() {
                flat = changed;
            }
        }
        assert_imports_as(flat.to_pnml(&mut rng), &flat);
    }
}

#[test]
fn the_status_says_whether_the_source_compiles() {
    let mut broken = 0;
    for seed in seeds(80) {
        let mut rng = Rng::with_seed(seed);
        let flat =
            with_short_cut(&Flat::of(&generated(5 + seed % 20, seed).completed(Kind::Place)), 1, &mut rng);
        let run = import(flat.to_pnml(&mut rng));
        let compilation = andor::compile(&run.stdout);
        assert_eq!(run.status == 0, compilation.main_net().is_some(), "{run:?}");
        assert!(compilation.diagnostics().iter().all(|found| found.code().ends_with("-mixed")), "{run:?}");
        broken += usize::from(run.status != 0);
    }
    assert!(broken >= 20, "only {broken} nets were broken");
}
