//! Building nets in Rust.

use andor::{BlockBuilder, EmitError, EmitOptions, Format, Keyword, Kind, Net, NetError};

use crate::support::{json, net};

fn chain(keyword: Keyword, names: &[&str]) -> BlockBuilder {
    let mut block = BlockBuilder::new(keyword);
    let steps: Vec<_> = names.iter().map(|name| block.transition(name)).collect();
    block.input(steps[0]).output(steps[steps.len() - 1]);
    for pair in steps.windows(2) {
        block.arrow(pair[0], pair[1]);
    }
    block
}

#[test]
fn a_built_net_is_the_net_of_the_same_source() {
    let inner = chain(Keyword::Or, &["c"]).build().unwrap().completed(Kind::Place);
    let built = chain(Keyword::And, &["a", "b"]).build().unwrap().substitute(&["b"], &inner).unwrap();
    let source = "and A { in -> [a] -> [b = pc(or { in -> [c] -> out })] -> out }";
    // A builder gets both ends of an arrow before the place inside it, so only that order differs.
    let sorted = |net: &Net| {
        let mut document = json(net);
        document["places"].as_array_mut().unwrap().sort_by_key(ToString::to_string);
        document
    };
    assert_eq!(sorted(&built.named("A")), sorted(&net(source)));
}

#[test]
fn a_block_that_is_not_what_it_claims_makes_no_net() {
    for keyword in [Keyword::And, Keyword::Or, Keyword::Mixed] {
        let looping = chain(keyword, &["a", "b", "a", "c"]).build();
        assert!(matches!(looping, Err(NetError::InvalidBlock { .. })), "{keyword:?}");
        assert!(BlockBuilder::new(keyword).build().is_err());
    }
    let mut block = chain(Keyword::And, &["a"]);
    block.output(BlockBuilder::new(Keyword::And).transition("a"));
    assert_eq!(block.build().unwrap_err().to_string(), "invalid block: a node belongs to another builder");
}

#[test]
fn a_substitution_names_what_is_wrong_with_its_target() {
    let (outer, inner) = (net("net A = [a = [b]]"), net("net B = [c]"));
    let error = |path: &[&str]| outer.substitute(path, &inner).unwrap_err().to_string();
    assert_eq!(error(&["a"]), "`a` is already refined");
    assert_eq!(error(&["a", "x"]), "there is no node `a.x`");
    assert_eq!(error(&["a", "b", "c"]), "there is no node `a.b.c`");
}

#[test]
fn the_depth_limit_holds_for_built_nets() {
    let step = net("net A = [a]");
    let wrap = |inner: Net, _| step.substitute(&["a"], &inner);
    let deepest = (0..2_000).try_fold(step.clone(), wrap).unwrap();
    assert_eq!(deepest.flatten().unwrap().nodes().len(), 1);
    assert_eq!(wrap(deepest, 0).unwrap_err(), NetError::TooDeep);
}

#[test]
fn nothing_is_written_past_the_size_limit() {
    let (mut options, mut bytes) = (EmitOptions::default(), Vec::new());
    options.max_size = 4;
    let result = andor::emit(&net("net A = pc([a])"), Format::Json, &options, &mut bytes);
    assert!(matches!(result, Err(EmitError::Net(NetError::TooLarge { limit: 4, .. }))) && bytes.is_empty());
}

#[test]
fn source_in_memory_reads_no_file() {
    let compilation = andor::compile("import \"examples/order.andor\"");
    assert_eq!(compilation.diagnostics()[0].code(), "missing-import");
}

#[test]
fn results_can_cross_threads() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let compilation = shared(andor::compile("net A = [a]"));
    let nodes = std::thread::spawn(move || compilation.main_net().unwrap().size().nodes());
    assert_eq!(nodes.join().unwrap(), 1);
}
