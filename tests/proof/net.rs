//! A workflow net with a border of places, as plain lists.

use std::fmt::Write;

use andor::{Property, Verification, VerifyOptions};

/// A place stands in `takes` or `gives` as often as its arc weighs.
#[derive(Clone, Debug)]
pub struct Transition {
    pub name: String,
    pub takes: Vec<usize>,
    pub gives: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Net {
    pub places: Vec<String>,
    pub transitions: Vec<Transition>,
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
}

impl Net {
    /// Reads transitions such as `split: i -> a b; join: a b -> o`.
    pub fn parse(inputs: &str, outputs: &str, transitions: &str) -> Net {
        let mut net = Net::default();
        (net.inputs, net.outputs) = (net.named(inputs), net.named(outputs));
        for transition in transitions.split(';').filter(|text| !text.trim().is_empty()) {
            let (name, arcs) = transition.split_once(':').unwrap();
            let (takes, gives) = arcs.split_once("->").unwrap();
            let (takes, gives) = (net.named(takes), net.named(gives));
            net.transitions.push(Transition { name: name.trim().to_owned(), takes, gives });
        }
        net
    }

    fn named(&mut self, names: &str) -> Vec<usize> {
        let place = |name: &str| {
            self.places.iter().rposition(|place| place == name).unwrap_or_else(|| {
                self.places.push(name.to_owned());
                self.places.len() - 1
            })
        };
        names.split_whitespace().map(place).collect()
    }

    pub fn add_place(&mut self) -> usize {
        self.places.push(format!("p{}", self.places.len()));
        self.places.len() - 1
    }

    pub fn add_transition(&mut self, takes: Vec<usize>, gives: Vec<usize>) {
        self.transitions.push(Transition { name: format!("t{}", self.transitions.len()), takes, gives });
    }

    /// `pc(tc(self))`.
    pub fn completed(&self) -> Net {
        let mut net = self.clone();
        let (source, sink) = (net.add_place(), net.add_place());
        net.add_transition(vec![source], self.inputs.clone());
        net.add_transition(self.outputs.clone(), vec![sink]);
        Net { inputs: vec![source], outputs: vec![sink], ..net }
    }

    pub fn sources(&self) -> Vec<usize> {
        (0..self.places.len())
            .filter(|place| self.transitions.iter().all(|t| !t.gives.contains(place)))
            .collect()
    }

    pub fn sinks(&self) -> Vec<usize> {
        (0..self.places.len())
            .filter(|place| self.transitions.iter().all(|t| !t.takes.contains(place)))
            .collect()
    }

    pub fn ends_in_sinks(&self) -> bool {
        self.outputs.iter().all(|output| self.sinks().contains(output))
    }

    pub fn is_workflow_net(&self) -> bool {
        let spans = |roots: &[usize], ends: fn(&Transition) -> [&Vec<usize>; 2]| {
            let mut reached = roots.to_vec();
            let mut left: Vec<_> = self.transitions.iter().map(ends).collect();
            while let Some(next) = left.iter().position(|[near, _]| near.iter().any(|p| reached.contains(p)))
            {
                reached.extend(left.swap_remove(next)[1]);
            }
            left.is_empty() && (0..self.places.len()).all(|place| reached.contains(&place))
        };
        spans(&self.inputs, |t| [&t.takes, &t.gives]) && spans(&self.outputs, |t| [&t.gives, &t.takes])
    }

    pub fn is_weighted(&self) -> bool {
        let mut lists = self.transitions.iter().flat_map(|t| [&t.takes, &t.gives]);
        lists.any(|places| weighed(places).len() < places.len())
    }

    pub fn is_free_choice(&self) -> bool {
        let agree = |t: &Transition, u: &Transition| {
            weighed(&t.takes) == weighed(&u.takes) || t.takes.iter().all(|place| !u.takes.contains(place))
        };
        !self.is_weighted() && self.transitions.iter().all(|t| self.transitions.iter().all(|u| agree(t, u)))
    }

    /// Places named `#in` and `#out` are left out, which gives a border of transitions.
    pub fn pnml(&self) -> String {
        let is_written = |place: usize| !self.places[place].starts_with('#');
        let mut text = String::from("<pnml><net id='net'>");
        for (place, id) in self.places.iter().enumerate().filter(|&(place, _)| is_written(place)) {
            let tokens = u8::from(self.inputs.contains(&place));
            write!(text, "<place id='{id}'><initialMarking><text>{tokens}</text></initialMarking></place>")
                .unwrap();
        }
        for Transition { name, takes, gives } in &self.transitions {
            write!(text, "<transition id='{name}'/>").unwrap();
            for (places, [own, other]) in [(takes, ["target", "source"]), (gives, ["source", "target"])] {
                for (place, weight) in weighed(places).into_iter().filter(|&(place, _)| is_written(place)) {
                    let (id, weight) =
                        (&self.places[place], format!("<inscription><text>{weight}</text></inscription>"));
                    write!(text, "<arc {own}='{name}' {other}='{id}'>{weight}</arc>").unwrap();
                }
            }
        }
        text += "<finalmarkings><marking>";
        for &output in self.outputs.iter().filter(|&&place| is_written(place)) {
            write!(text, "<place idref='{}'><text>1</text></place>", self.places[output]).unwrap();
        }
        text + "</marking></finalmarkings></net></pnml>"
    }

    /// The net as one block. It must have no weights.
    pub fn source(&self, keyword: &str) -> String {
        let group = |places: &[usize]| {
            places.iter().map(|&place| format!("({})", self.places[place])).collect::<Vec<_>>().join(", ")
        };
        let chain = |t: &Transition| format!("{} -> [{}] -> {}\n", group(&t.takes), t.name, group(&t.gives));
        let chains: String = self.transitions.iter().map(chain).collect();
        format!(
            "{keyword} Main {{\nin -> {}\n{chains}{} -> out\n}}",
            group(&self.inputs),
            group(&self.outputs)
        )
    }

    pub fn verify(&self, require: Property, cases: u32) -> Verification {
        let mut options = VerifyOptions::default();
        (options.require, options.cases) = (require, Some(cases));
        andor::verify(self.pnml().as_bytes(), &options)
    }
}

/// Each place once, in order, with the number of times that it stands in `places`.
fn weighed(places: &[usize]) -> Vec<(usize, usize)> {
    let mut places = places.to_vec();
    places.sort_unstable();
    places.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect()
}
