//! The elements and sequence flows of a process, or of a part of one.

use super::id::Key;
use crate::graph::{Adjacency, NodeIndex, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    Exclusive,
    Parallel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Start,
    End,
    Task,
    /// The index is that of its process in the model.
    SubProcess(usize),
    /// Stands for the part with this index, until the process is put together.
    Part(usize),
    Split(Gate),
    Join(Gate),
}

impl Role {
    pub fn gate(self) -> Option<Gate> {
        match self {
            Role::Split(gate) | Role::Join(gate) => Some(gate),
            _ => None,
        }
    }

    pub fn sub_process(self) -> Option<usize> {
        match self {
            Role::SubProcess(process) => Some(process),
            _ => None,
        }
    }

    /// The side on which a gateway has several flows.
    pub fn wide_side(self) -> Option<Side> {
        match self {
            Role::Split(_) => Some(Side::Out),
            Role::Join(_) => Some(Side::In),
            _ => None,
        }
    }
}

/// The node with a written name that an element comes from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin<'net> {
    /// Its path from the top block of the process.
    pub key: Key,
    pub name: &'net str,
    pub label: Option<&'net str>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Element<'net> {
    pub role: Role,
    pub origin: Option<Origin<'net>>,
    /// What the diagram shows for it.
    pub name: Option<&'net str>,
    pub documentation: Option<&'net str>,
}

impl<'net> Element<'net> {
    pub fn new(role: Role, origin: Option<Origin<'net>>) -> Self {
        let named = matches!(role, Role::Task | Role::SubProcess(_) | Role::Split(Gate::Exclusive));
        let name = origin.and_then(|origin| origin.label).filter(|_| named);
        Element { role, origin, name, documentation: None }
    }
}

/// A graph whose first element is its start and whose last is its end.
///
/// Only a split has several flows out, and only a join has several flows in.
#[derive(Clone, Debug, Default)]
pub(super) struct Flow<'net> {
    pub elements: Vec<Element<'net>>,
    pub flows: Vec<(NodeIndex, NodeIndex)>,
}

impl<'net> Flow<'net> {
    pub fn add(&mut self, element: Element<'net>) -> NodeIndex {
        self.elements.push(element);
        self.elements.len() as NodeIndex - 1
    }

    pub fn indices(&self) -> std::ops::Range<NodeIndex> {
        0..self.elements.len() as NodeIndex
    }

    pub fn element(&self, index: NodeIndex) -> &Element<'net> {
        &self.elements[index as usize]
    }

    pub fn role(&self, index: NodeIndex) -> Role {
        self.element(index).role
    }

    /// For each element, the elements before it or after it.
    pub fn neighbours(&self, side: Side) -> Adjacency {
        let pairs = self.flows.iter().map(|&(from, to)| side.pick((to, from), (from, to)));
        Adjacency::new(self.elements.len(), pairs)
    }

    /// For each element, the indices of the flows into it or out of it.
    pub fn flows_at(&self, side: Side) -> Adjacency {
        let pairs =
            self.flows.iter().enumerate().map(|(index, &(from, to))| (side.pick(to, from), index as u32));
        Adjacency::new(self.elements.len(), pairs)
    }
}
