//! The markings that a search has seen, packed into a few bytes each.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::analysis::marking::Marking;

/// A marking's number. They count up from 0 in the order of discovery.
pub(super) type State = u32;

/// The cap on memory keeps positions in `bytes` within 32 bits.
pub(super) struct States {
    bytes: Vec<u8>,
    /// State `n` lies between bounds `n` and `n + 1`.
    bounds: Vec<u32>,
    table: HashTable<State>,
    scratch: Vec<u8>,
}

fn packed<'a>(bytes: &'a [u8], bounds: &[u32], state: State) -> &'a [u8] {
    &bytes[bounds[state as usize] as usize..bounds[state as usize + 1] as usize]
}

impl States {
    pub fn new() -> States {
        States { bytes: Vec::new(), bounds: vec![0], table: HashTable::new(), scratch: Vec::new() }
    }

    pub fn count(&self) -> u32 {
        self.table.len() as u32
    }

    pub fn memory(&self) -> usize {
        self.bytes.len() + size_of_val(&self.bounds[..]) + self.table.allocation_size()
    }

    pub fn find(&mut self, marking: &Marking) -> Option<State> {
        self.scratch.clear();
        let mut previous = 0;
        for &(place, count) in &marking.0 {
            // The lowest bit says that a count follows. Most are 1, and need none.
            push_number(&mut self.scratch, u64::from(place - previous) << 1 | u64::from(count > 1));
            if count > 1 {
                push_number(&mut self.scratch, count);
            }
            previous = place;
        }
        let is_same = |&state: &State| packed(&self.bytes, &self.bounds, state) == self.scratch;
        self.table.find(FxBuildHasher.hash_one(&self.scratch[..]), is_same).copied()
    }

    /// The marking's number, and whether it is new.
    pub fn insert(&mut self, marking: &Marking) -> (State, bool) {
        if let Some(state) = self.find(marking) {
            return (state, false);
        }
        let state = self.count();
        self.bytes.extend_from_slice(&self.scratch);
        self.bounds.push(self.bytes.len() as u32);
        let hash = |&state: &State| FxBuildHasher.hash_one(packed(&self.bytes, &self.bounds, state));
        self.table.insert_unique(hash(&state), state, hash);
        (state, true)
    }

    pub fn load(&self, state: State, marking: &mut Marking) {
        marking.0.clear();
        let mut bytes = packed(&self.bytes, &self.bounds, state).iter().copied();
        let mut place = 0;
        while bytes.len() > 0 {
            let head = next_number(&mut bytes);
            place += (head >> 1) as u32;
            marking.0.push((place, if head & 1 == 1 { next_number(&mut bytes) } else { 1 }));
        }
    }
}

/// Seven bits to a byte, the lowest first. The top bit says that more follow.
fn push_number(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn next_number(bytes: &mut impl Iterator<Item = u8>) -> u64 {
    let mut number = 0;
    for (position, byte) in bytes.enumerate() {
        number |= u64::from(byte & 0x7f) << (7 * position);
        if byte < 0x80 {
            break;
        }
    }
    number
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markings_come_back_as_they_went_in() {
        let markings = [
            vec![(0, 1)],
            vec![(0, 2)],
            vec![(63, 1), (64, 127), (128, 128)],
            vec![(5, u64::MAX), (u32::MAX, 1)],
        ]
        .map(Marking);
        let mut states = States::new();
        for is_new in [true, false] {
            for (state, marking) in (0..).zip(&markings) {
                assert_eq!(states.insert(marking), (state, is_new));
                let mut loaded = Marking::default();
                states.load(state, &mut loaded);
                assert_eq!(&loaded, marking);
            }
        }
    }
}
