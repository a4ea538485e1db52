//! Workflow nets as sets, and the paper's definitions on them, word for word.

use std::collections::{BTreeMap, BTreeSet};

use andor::{Keyword, Kind, Net};

pub type Ids = BTreeSet<String>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    pub nodes: BTreeMap<String, Kind>,
    pub arcs: BTreeSet<(String, String)>,
    pub inputs: Ids,
    pub outputs: Ids,
}

pub fn other(kind: Kind) -> Kind {
    if kind == Kind::Place { Kind::Transition } else { Kind::Place }
}

impl Model {
    /// What the compiler made.
    pub fn of(net: &Net) -> Model {
        let flat = net.flatten().unwrap();
        let model = Model {
            nodes: flat.nodes().map(|node| (node.id(), node.kind())).collect(),
            arcs: flat.arcs().map(|(from, to)| (from.id(), to.id())).collect(),
            inputs: flat.inputs().map(|node| node.id()).collect(),
            outputs: flat.outputs().map(|node| node.id()).collect(),
        };
        assert_eq!((model.nodes.len(), model.arcs.len()), (flat.nodes().len(), flat.arcs().len()));
        model
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &String> {
        self.nodes.keys().filter(move |id| self.nodes[*id] == kind)
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.of_kind(kind).count()
    }

    pub fn before(&self, id: &str) -> Ids {
        self.arcs.iter().filter(|(_, to)| to == id).map(|(from, _)| from.clone()).collect()
    }

    pub fn after(&self, id: &str) -> Ids {
        self.arcs.iter().filter(|(from, _)| from == id).map(|(_, to)| to.clone()).collect()
    }

    pub fn border(&self) -> Kind {
        self.nodes[self.inputs.first().unwrap()]
    }

    pub fn completed(mut self, kind: Kind) -> Model {
        if self.border() == kind {
            return self;
        }
        let number = |count| if count == 1 { String::new() } else { format!("{count}") };
        let free =
            (1..).map(number).find(|number| !self.nodes.contains_key(&format!("#in{number}"))).unwrap();
        let (start, end) = (format!("#in{free}"), format!("#out{free}"));
        self.nodes.extend([(start.clone(), kind), (end.clone(), kind)]);
        self.arcs.extend(self.inputs.iter().map(|input| (start.clone(), input.clone())));
        self.arcs.extend(self.outputs.iter().map(|output| (output.clone(), end.clone())));
        Model { inputs: [start].into(), outputs: [end].into(), ..self }
    }

    pub fn substitute(&mut self, node: &str, net: &Model) {
        let net = net.clone().completed(self.nodes.remove(node).unwrap());
        let inside = |id: &String| format!("{node}.{id}");
        let (before, after) = (self.before(node), self.after(node));
        self.arcs.retain(|(from, to)| from != node && to != node);
        self.nodes.extend(net.nodes.iter().map(|(id, &kind)| (inside(id), kind)));
        self.arcs.extend(net.arcs.iter().map(|(from, to)| (inside(from), inside(to))));
        for from in &before {
            self.arcs.extend(net.inputs.iter().map(|input| (from.clone(), inside(input))));
        }
        for to in &after {
            self.arcs.extend(net.outputs.iter().map(|output| (inside(output), to.clone())));
        }
        if self.inputs.remove(node) {
            self.inputs.extend(net.inputs.iter().map(inside));
        }
        if self.outputs.remove(node) {
            self.outputs.extend(net.outputs.iter().map(inside));
        }
    }

    fn closure(&self, start: &Ids, step: fn(&Model, &str) -> Ids) -> Ids {
        let (mut seen, mut open) = (start.clone(), Vec::from_iter(start.iter().cloned()));
        while let Some(id) = open.pop() {
            open.extend(step(self, &id).into_iter().filter(|next| seen.insert(next.clone())));
        }
        seen
    }

    pub fn has_cycle(&self) -> bool {
        self.nodes.keys().any(|id| self.closure(&self.after(id), Model::after).contains(id))
    }

    pub fn is_base_net(&self, keyword: Keyword) -> bool {
        let all: Ids = self.nodes.keys().cloned().collect();
        if self.closure(&self.inputs, Model::after) != all
            || self.closure(&self.outputs, Model::before) != all
        {
            return false;
        }
        let straight = if keyword == Keyword::And { Kind::Place } else { Kind::Transition };
        let one_way = |id: &String| {
            self.before(id).len() + usize::from(self.inputs.contains(id)) == 1
                && self.after(id).len() + usize::from(self.outputs.contains(id)) == 1
        };
        self.of_kind(straight).all(one_way)
            && (self.border() == straight || (self.inputs.len(), self.outputs.len()) == (1, 1))
            && (keyword == Keyword::Or || !self.has_cycle())
    }

    pub fn is_free_choice(&self) -> bool {
        let presets: Vec<Ids> = self.of_kind(Kind::Transition).map(|id| self.before(id)).collect();
        presets.iter().all(|one| presets.iter().all(|another| one == another || one.is_disjoint(another)))
    }
}
