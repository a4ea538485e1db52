//! Markings as lists of the places that have tokens.

use crate::graph::NodeIndex;

/// Sorted by place, with no count of zero.
#[derive(Clone)]
pub(super) struct Marking(pub Vec<(NodeIndex, u64)>);

impl Marking {
    /// `cases` tokens on each of `places`.
    pub fn uniform(places: &[NodeIndex], cases: u32) -> Marking {
        let mut entries: Vec<_> = places.iter().map(|&place| (place, cases.into())).collect();
        entries.sort_unstable();
        Marking(entries)
    }

    /// From a table with one entry for each node.
    pub fn from_table(tokens: &[u64]) -> Marking {
        Marking((0..).zip(tokens.iter().copied()).filter(|&(_, count)| count > 0).collect())
    }

    pub fn places(&self) -> impl ExactSizeIterator<Item = NodeIndex> {
        self.0.iter().map(|&(place, _)| place)
    }

    /// Whether no place has fewer tokens than in `other`.
    pub fn covers(&self, other: &Marking) -> bool {
        let mut own = self.0.iter();
        other.0.iter().all(|&(place, count)| {
            own.find(|entry| entry.0 >= place).is_some_and(|entry| entry.0 == place && entry.1 >= count)
        })
    }

    /// Takes as many of the tokens in `taken` as there are, and then adds those in `given`.
    pub fn exchange(
        &mut self,
        taken: impl Iterator<Item = (NodeIndex, u64)>,
        given: impl Iterator<Item = (NodeIndex, u64)>,
    ) {
        let entries = &mut self.0;
        let old = entries.len();
        let find =
            |entries: &[(NodeIndex, u64)], place| entries.binary_search_by_key(&place, |entry| entry.0);
        for (place, count) in taken {
            if let Ok(found) = find(entries, place) {
                entries[found].1 = entries[found].1.saturating_sub(count);
            }
        }
        for (place, count) in given {
            match find(&entries[..old], place) {
                Ok(found) => entries[found].1 += count,
                Err(_) => entries.push((place, count)),
            }
        }
        entries.retain(|&(_, count)| count > 0);
        // The stable sort merges what is in order already.
        entries.sort();
    }
}
