//! Random source, made together with the net that it should mean.

use andor::{Keyword, Kind};
use fastrand::Rng;

use super::model::{Model, other};

pub struct Block {
    pub keyword: Keyword,
    pub model: Model,
}

fn pick<'a>(random: &mut Rng, ids: impl Iterator<Item = &'a String>) -> Option<String> {
    random.choice(ids.collect::<Vec<_>>()).cloned()
}

fn bracketed(kind: Kind, text: &str) -> String {
    if kind == Kind::Place { format!("({text})") } else { format!("[{text}]") }
}

impl Block {
    /// A base net: a graph of hubs, which may branch, with a straight node on each edge.
    fn random(random: &mut Rng, shorthand: bool) -> Block {
        let keyword = if random.bool() { Keyword::And } else { Keyword::Or };
        let hub = if keyword == Keyword::And { Kind::Transition } else { Kind::Place };
        let last = random.usize(0..4);
        let mut edges: Vec<_> = (0..last).map(|from| (from, from + 1)).collect();
        for _ in 0..random.usize(0..3) {
            let (from, to) = (random.usize(0..=last), random.usize(0..=last));
            edges.extend((keyword == Keyword::Or || from < to).then_some((from, to)));
        }
        let mut model = Model::default();
        model.nodes.extend((0..=last).map(|index| (format!("h{index}"), hub)));
        for (index, (from, to)) in edges.into_iter().enumerate() {
            let implied = format!("#h{from}->h{to}");
            let unnamed = shorthand && random.bool() && !model.nodes.contains_key(&implied);
            let id = if unnamed { implied } else { format!("e{index}") };
            model.arcs.extend([(format!("h{from}"), id.clone()), (id.clone(), format!("h{to}"))]);
            model.nodes.insert(id, other(hub));
        }
        if random.bool() {
            (model.inputs, model.outputs) = (["h0".to_owned()].into(), [format!("h{last}")].into());
            return Block { keyword, model };
        }
        for index in 0..random.usize(1..3) {
            let (input, output) = (format!("i{index}"), format!("o{index}"));
            let (to, from) =
                if index == 0 { (0, last) } else { (random.usize(0..=last), random.usize(0..=last)) };
            model.nodes.extend([(input.clone(), other(hub)), (output.clone(), other(hub))]);
            model.arcs.extend([(input.clone(), format!("h{to}")), (format!("h{from}"), output.clone())]);
            model.inputs.insert(input);
            model.outputs.insert(output);
        }
        Block { keyword, model }
    }

    /// A base net with one arc added, removed or moved. `in ->` and `-> out` count as arcs.
    pub fn mutated(random: &mut Rng) -> Block {
        let Block { keyword, mut model } = Block::random(random, false);
        let change = random.u8(0..5);
        if change < 2
            && let Some((from, to)) = random.choice(&model.arcs).cloned()
        {
            let target = pick(random, model.of_kind(model.nodes[&to])).unwrap();
            model.arcs.remove(&(from.clone(), to));
            model.arcs.extend((change == 1).then_some((from, target)));
        } else if change == 2 {
            let node = pick(random, model.of_kind(model.border())).unwrap();
            let ends = if random.bool() { &mut model.inputs } else { &mut model.outputs };
            if !ends.remove(&node) {
                ends.insert(node);
            }
        } else {
            let from = pick(random, model.nodes.keys()).unwrap();
            let to = pick(random, model.of_kind(other(model.nodes[&from])));
            model.arcs.extend(to.map(|to| (from, to)));
        }
        Block { keyword, model }
    }

    pub fn definition(&self) -> String {
        format!("net Main = {}", self.source(Vec::new()))
    }

    fn source(&self, mut statements: Vec<String>) -> String {
        let model = &self.model;
        let node = |id: &String| bracketed(model.nodes[id], id);
        statements.extend(model.inputs.iter().map(|id| format!("in -> {}", node(id))));
        for (from, to) in model.arcs.iter().filter(|(from, _)| !from.starts_with('#')) {
            let to = if to.starts_with('#') { model.after(to).pop_first().unwrap() } else { to.clone() };
            statements.push(format!("{} -> {}", node(from), node(&to)));
        }
        statements.extend(model.outputs.iter().map(|id| format!("{} -> out", node(id))));
        let is_loose = |id: &&String| model.before(id).is_empty() && model.after(id).is_empty();
        statements.extend(model.nodes.keys().filter(is_loose).map(node));
        let keyword = if self.keyword == Keyword::And { "and" } else { "or" };
        format!("{keyword} {{\n    {}\n}}", statements.join("\n    "))
    }
}

#[derive(Clone)]
pub struct Defined {
    pub name: String,
    pub model: Model,
}

#[derive(Default)]
pub struct Program {
    pub source: String,
    /// The main net.
    pub model: Model,
    defined: Vec<Defined>,
}

impl Program {
    pub fn random(random: &mut Rng) -> Program {
        let mut program = Program::default();
        program.model = program.define(random, 3).model;
        program
    }

    pub fn define(&mut self, random: &mut Rng, depth: u32) -> Defined {
        let (value, model) = self.expression(random, depth);
        let name = format!("N{}", self.defined.len());
        self.source += &format!("net {name} = {value}\n");
        self.defined.push(Defined { name: name.clone(), model: model.clone() });
        Defined { name, model }
    }

    /// Up to `most` lines of a `substitute`, which are carried out on `model`.
    pub fn replacements(
        &mut self,
        random: &mut Rng,
        model: &mut Model,
        most: u32,
        depth: u32,
    ) -> Vec<String> {
        let mut lines = Vec::new();
        for _ in 0..random.u32(1..=most) {
            let target = pick(random, model.nodes.keys().filter(|id| !id.contains('#'))).unwrap();
            let (value, inner) = self.expression(random, depth);
            lines.push(format!("{} = {value}", bracketed(model.nodes[&target], &target)));
            model.substitute(&target, &inner);
        }
        lines
    }

    fn expression(&mut self, random: &mut Rng, depth: u32) -> (String, Model) {
        let kind = if random.bool() { Kind::Place } else { Kind::Transition };
        match if depth == 0 { random.u8(0..3) } else { random.u8(0..9) } {
            0 if !self.defined.is_empty() => {
                let reused = random.choice(&self.defined).unwrap();
                (reused.name.clone(), reused.model.clone())
            }
            1 => {
                let only = || ["x".to_owned()].into();
                let nodes = [("x".to_owned(), kind)].into();
                (bracketed(kind, "x"), Model { nodes, inputs: only(), outputs: only(), ..Model::default() })
            }
            3 => {
                let (inner, model) = self.expression(random, depth - 1);
                (format!("{}({inner})", if kind == Kind::Place { "pc" } else { "tc" }), model.completed(kind))
            }
            4 => {
                let (base, mut model) = self.expression(random, depth - 1);
                let lines = self.replacements(random, &mut model, 2, depth - 1);
                (format!("substitute {base} {{ {} }}", lines.join("; ")), model)
            }
            5 => {
                let Defined { name, model } = self.define(random, depth - 1);
                (name, model)
            }
            _ => self.block(random, depth),
        }
    }

    fn block(&mut self, random: &mut Rng, depth: u32) -> (String, Model) {
        let block = Block::random(random, true);
        let (mut model, mut refinements) = (block.model.clone(), Vec::new());
        for (id, &kind) in &block.model.nodes {
            if depth > 0 && !id.starts_with('#') && random.u8(0..4) == 0 {
                let (value, inner) = self.expression(random, depth - 1);
                refinements.push(bracketed(kind, &format!("{id} = {value}")));
                model.substitute(id, &inner);
            }
        }
        (block.source(refinements), model)
    }
}
