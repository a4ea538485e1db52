//! Numbers the spots where a token can be, so that a marking is a sorted list and an activity is a range.
//!
//! ```text
//! one element:  its incoming flows │ ready │ its contents │ its catchers that have fired │ running
//! ```

use std::ops::Range;

use super::{ElementIndex, ElementKind, FlowIndex, PROCESS, Wiring};
use crate::graph::Adjacency;
use crate::recursion::deeper;

/// Earlier work has lower numbers.
pub(super) type Slot = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Token {
    OnFlow(FlowIndex),
    /// The element is due without a flow, as an entry, a catcher or the target of a link.
    Ready(ElementIndex),
    Running(ElementIndex),
    /// No token, but the memory that a catcher which does not interrupt has had its turn.
    Fired(ElementIndex),
}

#[derive(Clone, Copy, Default)]
struct ElementSlots {
    first: Slot,
    ready: Slot,
    contents_end: Slot,
    running: Slot,
    fired: Slot,
}

pub(super) struct Slots {
    pub tokens: Vec<Token>,
    of_flow: Vec<Slot>,
    of_element: Vec<ElementSlots>,
}

impl Slots {
    pub fn new(wiring: &Wiring<'_>) -> Slots {
        let (count, order) = (wiring.process.elements.len(), wiring.reading_order());
        let contents = Adjacency::new(count, order[1..].iter().map(|&at| (wiring.element(at).scope, at)));
        let mut slots = Slots {
            tokens: Vec::new(),
            of_flow: vec![0; wiring.process.flows.len()],
            of_element: vec![ElementSlots::default(); count],
        };
        slots.number(wiring, &contents, PROCESS);
        slots
    }

    fn number(&mut self, wiring: &Wiring<'_>, contents: &Adjacency, element: ElementIndex) {
        let first = self.tokens.len() as Slot;
        for &flow in wiring.incoming.of(element) {
            self.of_flow[flow as usize] = self.add(Token::OnFlow(flow));
        }
        let ready = self.add(Token::Ready(element));
        contents.of(element).iter().for_each(|&inner| deeper(|| self.number(wiring, contents, inner)));
        let contents_end = self.tokens.len() as Slot;
        for &catcher in wiring.catchers.of(element) {
            // The starts of one event sub-process share their turn.
            let is_start = wiring.kind(catcher) == ElementKind::Start;
            let owner = if is_start { wiring.element(catcher).scope } else { catcher };
            if self.tokens.last() != Some(&Token::Fired(owner)) {
                self.add(Token::Fired(owner));
            }
            self.of_element[catcher as usize].fired = self.tokens.len() as Slot - 1;
        }
        let running = self.add(Token::Running(element));
        let own = &mut self.of_element[element as usize];
        *own = ElementSlots { first, ready, contents_end, running, ..*own };
    }

    fn add(&mut self, token: Token) -> Slot {
        self.tokens.push(token);
        self.tokens.len() as Slot - 1
    }

    pub fn token(&self, slot: Slot) -> Token {
        self.tokens[slot as usize]
    }

    pub fn of_flow(&self, flow: FlowIndex) -> Slot {
        self.of_flow[flow as usize]
    }

    pub fn incoming(&self, element: ElementIndex) -> Range<Slot> {
        self.of_element[element as usize].first..self.ready(element)
    }

    pub fn ready(&self, element: ElementIndex) -> Slot {
        self.of_element[element as usize].ready
    }

    pub fn contents(&self, scope: ElementIndex) -> Range<Slot> {
        self.ready(scope) + 1..self.of_element[scope as usize].contents_end
    }

    pub fn running(&self, activity: ElementIndex) -> Slot {
        self.of_element[activity as usize].running
    }

    /// All that belongs to one run of an activity.
    pub fn run(&self, activity: ElementIndex) -> Range<Slot> {
        self.ready(activity) + 1..self.running(activity) + 1
    }

    pub fn fired(&self, catcher: ElementIndex) -> Slot {
        self.of_element[catcher as usize].fired
    }
}

/// The positions in a marking of the slots in `range`.
pub(super) fn positions(marking: &[Slot], range: Range<Slot>) -> Range<usize> {
    marking.partition_point(|&slot| slot < range.start)..marking.partition_point(|&slot| slot < range.end)
}

pub(super) fn within(marking: &[Slot], range: Range<Slot>) -> &[Slot] {
    &marking[positions(marking, range)]
}
