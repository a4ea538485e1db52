//! No fix lets a case take a way that no line describes.

use std::collections::BTreeSet;

use andor::{FlatNode, Kind, Net};

/// The labels along each path from one of the states `q…` to the next.
fn ways(net: &Net) -> BTreeSet<Vec<String>> {
    let flat = net.flatten().unwrap();
    let is_question = |node: &FlatNode<'_>| node.label().is_some_and(|label| label.starts_with('q'));
    let start = |node: FlatNode<'_>| (node.index(), vec![node.label().unwrap().to_owned()]);
    let mut pending: Vec<_> = flat.nodes().filter(is_question).map(start).collect();
    let mut ways = BTreeSet::new();
    while let Some((at, way)) = pending.pop() {
        assert!(way.len() < 10, "a loop that no line describes: {way:?}");
        for (_, next) in flat.arcs().filter(|(from, _)| from.index() == at) {
            let label = next.label().filter(|_| next.kind() == Kind::Transition || is_question(&next));
            let way = [way.clone(), label.map(str::to_owned).into_iter().collect()].concat();
            if is_question(&next) {
                ways.insert(way);
            } else {
                pending.push((next.index(), way));
            }
        }
    }
    ways
}

#[test]
fn any_series_of_fixes_keeps_the_ways_of_the_lines() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut mended = 0;
    for _ in 0..600 {
        let mut lines = BTreeSet::new();
        for from in [0, 0, 1, 1, 2] {
            let mut line = vec![format!("q{from}")];
            line.extend((0..random.usize(1..3)).map(|_| random.char('a'..='f').to_string()));
            line.push(format!("q{}", from + 1));
            lines.insert(line);
        }
        let node =
            |name: &String| if name.starts_with('q') { format!("({name})") } else { format!("[{name}]") };
        let chains = lines.iter().map(|line| line.iter().map(node).collect::<Vec<_>>().join(" -> "));
        let written =
            format!("or A {{\nin -> (q0); (q3) -> out\n{}\n}}", chains.collect::<Vec<_>>().join("\n"));
        let mut source = written.clone();
        for round in 0..20 {
            let compilation = andor::compile(&source);
            if let Some(net) = compilation.main_net() {
                assert_eq!(ways(net), lines, "{written}\n{source}");
                mended += usize::from(round > 0);
                break;
            }
            let errors = compilation.diagnostics().iter();
            let fixes: Vec<_> =
                errors.flat_map(|error| (0..).map_while(|fix| error.fixed_text(fix))).collect();
            let Some(fixed) = random.choice(fixes) else { break };
            source = fixed;
        }
    }
    assert!(mended > 500, "{mended}");
}

#[test]
fn the_first_fixes_of_pasted_mermaid_keep_each_id_one_node() {
    let mut text =
        "flowchart LR\n  B --> C\n  A[Wake] --> B(Shop)\n  C{Which?} -->|one| D[Buy]\n  C -->|two| A\n"
            .to_owned();
    let first_fix =
        |text: &str| andor::compile(text).diagnostics().iter().find_map(|found| found.fixed_text(0));
    while !text.contains("-two-> [A]") {
        text = first_fix(&text).unwrap();
    }
    assert!(text.contains("(B) -> (C)") && text.contains("(C) -two->"), "{text}");
}
