//! Names for the branches of a choice.

use std::borrow::Cow;

use super::flow::{Flow, Gate, Role};
use crate::graph::{Adjacency, NodeIndex, Side};

/// The most steps that the name of one branch lists.
const MOST_STEPS: usize = 3;
/// The most characters that a branch repeats of a step's name. Many branches may lead to one step.
const LONGEST_STEP: usize = 100;
/// How many gateways in a row a name looks past.
const MOST_SPLITS: u32 = 2;

/// For each flow out of an exclusive split, the step that it leads to.
pub(super) fn names<'net>(flow: &Flow<'net>) -> Vec<Option<Cow<'net, str>>> {
    let after = flow.neighbours(Side::Out);
    let steps = Steps { flow, past_joins: past_joins(flow, &after), after };
    let name = |&(from, to)| {
        let is_branch = flow.role(from) == Role::Split(Gate::Exclusive);
        is_branch.then(|| steps.describe(to, 0).unwrap_or("Go on".into()))
    };
    flow.flows.iter().map(name).collect()
}

/// For each element, the first one from there on that is not a join.
fn past_joins(flow: &Flow<'_>, after: &Adjacency) -> Vec<NodeIndex> {
    let is_join = |index| matches!(flow.role(index), Role::Join(_));
    let mut ahead: Vec<NodeIndex> =
        flow.indices().map(|index| if is_join(index) { after.of(index)[0] } else { index }).collect();
    let mut passed = Vec::new();
    for mut index in flow.indices() {
        while is_join(index) {
            passed.push(index);
            index = ahead[index as usize];
        }
        passed.drain(..).for_each(|join| ahead[join as usize] = index);
    }
    ahead
}

fn shortened(name: &str) -> Cow<'_, str> {
    match name.char_indices().nth(LONGEST_STEP) {
        Some((end, _)) => format!("{}…", &name[..end]).into(),
        None => name.into(),
    }
}

struct Steps<'a, 'net> {
    flow: &'a Flow<'net>,
    after: Adjacency,
    past_joins: Vec<NodeIndex>,
}

impl<'net> Steps<'_, 'net> {
    /// `None` if there are only more gateways in sight.
    fn describe(&self, index: NodeIndex, splits: u32) -> Option<Cow<'net, str>> {
        let index = self.past_joins[index as usize];
        let element = self.flow.element(index);
        let Role::Split(gate) = element.role else {
            // A step without a label still has the name that it was written with.
            let written = element.origin.map(|origin| origin.name.trim_start_matches('_'));
            let name = [element.name, written].into_iter().flatten().find(|name| !name.trim().is_empty());
            return Some(shortened(name.unwrap_or("Unnamed step")));
        };
        if splits == MOST_SPLITS {
            return None;
        }
        let branches = self.after.of(index);
        let shown = if branches.len() > MOST_STEPS { MOST_STEPS - 1 } else { branches.len() };
        let mut steps = Vec::new();
        let mut more = branches.len() - shown;
        for &next in &branches[..shown] {
            match self.describe(next, splits + 1) {
                Some(step) if steps.contains(&step) => {}
                Some(step) => steps.push(step),
                None => more += 1,
            }
        }
        if more > 0 && !steps.is_empty() {
            steps.push(format!("{more} more").into());
        }
        let last = steps.pop()?;
        if steps.is_empty() {
            return Some(last);
        }
        let conjunction = if gate == Gate::Exclusive { "or" } else { "and" };
        let list = format!("{} {conjunction} {last}", steps.join(", "));
        Some(if splits == 0 { list.into() } else { format!("({list})").into() })
    }
}
