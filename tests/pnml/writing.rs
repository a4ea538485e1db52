//! `andor build --format pnml`.

use std::collections::BTreeSet;

use andor::{EmitOptions, Format, Kind};

use crate::flat::Flat;
use crate::support::{net, written};

fn pnml(source: &str) -> String {
    written(&net(source), Format::Pnml)
}

#[test]
fn the_document_has_the_2009_grammar_one_page_and_unique_ids() {
    let text = pnml("and Ship { in -> [Pick] -> [Pack], [] -> [Send] -> out }");
    let document = roxmltree::Document::parse(&text).unwrap();
    let all = |name: &'static str| document.descendants().filter(move |element| element.has_tag_name(name));
    assert!(document.root_element().has_tag_name(("http://www.pnml.org/version-2009/grammar/pnml", "pnml")));
    assert_eq!(
        all("net").next().unwrap().attribute("type"),
        Some("http://www.pnml.org/version-2009/grammar/ptnet")
    );
    assert_eq!(all("text").next().unwrap().text(), Some("Ship"));
    assert_eq!(all("page").count(), 1);
    let ids: Vec<&str> = document.descendants().filter_map(|element| element.attribute("id")).collect();
    assert_eq!(ids.iter().collect::<BTreeSet<_>>().len(), 2 + 10 + 10);
    let positions: BTreeSet<_> = all("position").map(|at| (at.attribute("x"), at.attribute("y"))).collect();
    assert_eq!(positions.len(), 10);
    let marks: Vec<_> = all("toolspecific")
        .map(|mark| ["tool", "version", "activity"].map(|name| mark.attribute(name)))
        .collect();
    assert_eq!(marks, [["ProM", "6.4", "$invisible$"].map(Some)]);
}

#[test]
fn the_net_is_completed_only_where_it_lacks_a_source_or_a_sink() {
    for (chains, completed) in [
        ("or A { in -> (a) -> [b] -> (c) -> out }", "A"),
        ("or A { in -> [a], [b] -> out }", "pc(A)"),
        ("and A { in -> (a), (b) -> out }", "pc(tc(A))"),
        ("or A { in -> (a) -> [b] -> (c) -> out; (c) -> [d] -> (a) }", "pc(tc(A))"),
        ("or A { in -> (a) -> out }", "A"),
    ] {
        let expected = Flat::of(&net(&format!("{chains}\nnet B = {completed}")));
        assert!(Flat::from_pnml(&pnml(chains)).is_like(&expected), "{chains}");
    }
}

#[test]
fn labels_stay_text() {
    let flat = Flat::from_pnml(&pnml(r#"net A = [a " <b>&amp;\"\n\u{d}]]> 検査"]"#));
    assert_eq!(flat.nodes[1], (Kind::Transition, Some(" <b>&amp;\"\n\r]]> 検査".to_owned())));
}

#[test]
fn a_character_that_xml_lacks_is_refused_before_anything_is_written() {
    let mut bytes = Vec::new();
    let error =
        andor::emit(&net(r#"net A = [a "bell\u{7}"]"#), Format::Pnml, &EmitOptions::default(), &mut bytes);
    assert!(error.unwrap_err().to_string().contains("U+0007"));
    assert!(bytes.is_empty());
}
