//! Ids that are valid in XML, unique, and unchanged by edits elsewhere.
//!
//! An id ends in a hash of a node's path. The path itself would make deep files quadratic in size,
//! and modellers accept only ASCII in an id.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::flow::{Flow, Gate, Role};
use crate::graph::{NodeIndex, Side};

const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
const SUFFIX_DIGITS: u32 = 8;
/// Some engines store at most 64 characters of an id.
const LONGEST_HINT: usize = 32;
/// How far a gateway without a name looks for a named element.
const FURTHEST_ANCHOR: usize = 16;

/// A hash of a path. Users' files refer to the ids, so these functions must never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Key(u64);

impl Key {
    /// FNV-1a.
    pub fn of(name: &str) -> Key {
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        Key(name.bytes().fold(0xcbf2_9ce4_8422_2325, step))
    }

    /// The path that goes on with `inner`, stirred as in SplitMix64.
    pub fn then(self, inner: Key) -> Key {
        let mut hash = self.0.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(inner.0);
        hash = (hash ^ (hash >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        hash = (hash ^ (hash >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Key(hash ^ (hash >> 31))
    }

    fn shortened(self) -> Key {
        Key(self.0 >> (64 - 5 * SUFFIX_DIGITS))
    }

    /// Appends the end of an id.
    fn push_suffix(self, id: &mut String) {
        id.extend((0..SUFFIX_DIGITS).map(|digit| char::from(DIGITS[(self.0 >> (5 * digit)) as usize % 32])));
    }
}

/// Hands out each suffix once.
#[derive(Default)]
pub(super) struct Suffixes {
    /// How often each was asked for.
    asked: FxHashMap<Key, u64>,
}

impl Suffixes {
    fn claim(&mut self, wanted: Key) -> Key {
        let mut key = wanted.shortened();
        loop {
            let count = self.asked.entry(key).or_default();
            *count += 1;
            if *count == 1 {
                return key;
            }
            key = key.then(Key(*count)).shortened();
        }
    }
}

/// The ids in one use of a process.
pub(super) struct Ids {
    /// Those of the elements and then those of the flows, end to end.
    text: String,
    bounds: Vec<usize>,
    elements: u32,
}

impl Ids {
    /// `paths` has one for each element.
    pub fn new(flow: &Flow<'_>, paths: &[Key], suffixes: &mut Suffixes) -> Ids {
        let count = paths.len() + flow.flows.len();
        let mut ids =
            Ids { text: String::new(), bounds: Vec::with_capacity(count + 1), elements: flow.indices().end };
        ids.bounds.push(0);
        suffixes.asked.reserve(count);
        let mut add = |kind, name, path| {
            push_prefix(kind, name, &mut ids.text);
            suffixes.claim(path).push_suffix(&mut ids.text);
            ids.bounds.push(ids.text.len());
        };
        for (element, &path) in flow.elements.iter().zip(paths) {
            add(kind(element.role), element.origin.map_or("", |origin| origin.name), path);
        }
        for &(from, to) in &flow.flows {
            add("Flow", "", paths[from as usize].then(Key::of("->")).then(paths[to as usize]));
        }
        ids
    }

    pub fn element(&self, index: NodeIndex) -> &str {
        &self.text[self.bounds[index as usize]..self.bounds[index as usize + 1]]
    }

    pub fn flow(&self, index: u32) -> &str {
        self.element(self.elements + index)
    }
}

/// The key of each element within its process.
pub(super) fn keys(flow: &Flow<'_>) -> Vec<Key> {
    let (before, after) = (flow.neighbours(Side::In), flow.neighbours(Side::Out));
    let own = |index: NodeIndex| match flow.role(index) {
        Role::Start => Some(Key::of("#in")),
        Role::End => Some(Key::of("#out")),
        _ => flow.element(index).origin.map(|origin| origin.key),
    };
    // The numbers of `[]` and `()` shift with every edit above them, so a neighbour stands in.
    let borrowed = |gateway: NodeIndex, wide: Side| {
        let (narrow, wide) = wide.pick((&after, &before), (&before, &after));
        let stem = narrow.of(gateway).first().filter(|&&stem| flow.role(stem).gate().is_none());
        let branch = std::iter::successors(wide.of(gateway).first(), |&&index| wide.of(index).first());
        stem.into_iter().chain(branch.take(FURTHEST_ANCHOR)).find_map(|&index| own(index))
    };
    let key = |index| {
        let role = flow.role(index);
        let Some(wide) = role.wide_side() else { return own(index).unwrap_or_default() };
        let kind = match role.gate() {
            Some(Gate::Exclusive) => wide.pick("#merge", "#choice"),
            _ => wide.pick("#join", "#fork"),
        };
        own(index).or_else(|| borrowed(index, wide)).unwrap_or_default().then(Key::of(kind))
    };
    flow.indices().map(key).collect()
}

/// Tasks and sub-processes share a word, so that refining a step keeps its id.
fn kind(role: Role) -> &'static str {
    match role {
        Role::Start => "Start",
        Role::End => "End",
        Role::Task | Role::SubProcess(_) | Role::Part(_) => "Activity",
        Role::Split(_) | Role::Join(_) => "Gateway",
    }
}

/// Appends the start of an id: `kind`, then as much of `name` as ASCII can spell, each with a `_` after it.
fn push_prefix(kind: &str, name: &str, id: &mut String) {
    id.extend([kind, "_"]);
    let mut push = |character: char| {
        if character.is_ascii_alphanumeric() {
            id.push(character);
        } else if !id.ends_with('_') {
            id.push('_');
        }
    };
    if name.is_ascii() {
        name.chars().take(LONGEST_HINT).for_each(&mut push);
    } else {
        name.nfd().filter(|&character| !is_combining_mark(character)).take(LONGEST_HINT).for_each(&mut push);
    }
    push('_');
}

/// Engines start a process by its id, so a plain name gets no suffix.
pub(super) fn of_process(name: &str) -> String {
    if name.len() <= LONGEST_HINT && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return format!("Process_{name}");
    }
    let mut id = String::new();
    push_prefix("Process", name, &mut id);
    Key::default().then(Key::of(name)).push_suffix(&mut id);
    id
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_suffix_is_never_handed_out_twice() {
        let mut suffixes = Suffixes::default();
        let claimed: std::collections::HashSet<Key> =
            (0..1000).map(|_| suffixes.claim(Key::of("same"))).collect();
        assert_eq!(claimed.len(), 1000);
    }

    #[test]
    fn prefixes_are_short_and_ascii() {
        let prefix = |kind, name: &str| {
            let mut id = String::new();
            push_prefix(kind, name, &mut id);
            id
        };
        assert_eq!(prefix("Activity", "Prüfung läuft!"), "Activity_Prufung_lauft_");
        assert_eq!(prefix("Activity", "承認する"), "Activity_");
        assert_eq!(prefix("Gateway", &"x".repeat(500)).len(), "Gateway__".len() + LONGEST_HINT);
        assert_ne!(of_process("承認"), of_process("却下"));
    }
}
