//! Makes a model one that an engine can run: each branch gets a condition, and each task a kind.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::string;
use super::{Engine, slug};
use crate::emit::EmitError;
use crate::flow::{ArrowLabel, Duration, EventKind, StepKind};
use crate::graph::{Adjacency, NodeIndex, Side};
use crate::name::normalised;
use crate::process::{FlowNode, FlowNodeKind, Gateway, Origin, Process, ProcessModel, SequenceFlow};
use crate::wording::excerpt;

/// The text of an `after:` as the duration of a timer.
pub(crate) fn duration_for_engine(text: &str) -> Option<String> {
    Duration::of_timer(text).map(Duration::iso_8601_without_weeks)
}

/// The events that say `after:` and no time.
pub(crate) fn unknown_times(model: &ProcessModel) -> impl Iterator<Item = &ArrowLabel> {
    let triggers =
        model.processes.iter().flat_map(|process| &process.nodes).filter_map(|node| node.trigger.as_ref());
    triggers.filter(|trigger| {
        trigger.event_kind() == Some(EventKind::After) && duration_for_engine(trigger.text()).is_none()
    })
}

/// Also adds the missing labels. Returns warnings.
pub(in crate::emit::bpmn) fn prepare(
    model: &mut ProcessModel,
    engine: Engine,
) -> Result<Vec<String>, EmitError> {
    if let Some(event) = unknown_times(model).next() {
        let reason = format!(
            "an engine needs a time such as `14 days`, and `after: {}` has none",
            excerpt(event.text())
        );
        return Err(EmitError::Unsupported { reason });
    }
    // Before the labels that are made up, which say nothing about a question.
    let mut numbers: FxHashMap<String, u32> = FxHashMap::default();
    let variables: Vec<_> =
        model.processes.iter().rev().map(|process| variables(process, &mut numbers)).collect();
    model.add_missing_labels();
    let (mut linked_parts, mut warnings) = (FxHashSet::default(), Vec::new());
    for ((index, process), variables) in model.processes.iter_mut().enumerate().rev().zip(variables) {
        let (before, after) = (process.neighbours(Side::In), process.flows_at(Side::Out));
        for (choice, variable) in variables {
            if after.of(choice).iter().any(|&flow| !process.flows[flow as usize].outcomes.is_empty()) {
                linked_parts.extend(
                    before.of(choice).first().and_then(|&part| process.node(part).kind.sub_process()),
                );
            } else {
                add_conditions(process, choice, after.of(choice), &variable, engine);
            }
        }
        give_kinds(process, engine);
        warnings.extend(loop_trouble(process, engine)?);
        if linked_parts.contains(&index) {
            record_outcomes(process);
        }
    }
    warnings.truncate(1);
    Ok(warnings)
}

/// Each choice with its variable, which is named after its question or the step before it.
fn variables(process: &Process, numbers: &mut FxHashMap<String, u32>) -> Vec<(NodeIndex, String)> {
    let before = process.neighbours(Side::In);
    let variable = |choice: NodeIndex| {
        let mut named = [choice].into_iter().chain(before.of(choice).iter().copied());
        let stem = named
            .find_map(|node| process.node(node).label.as_deref())
            .map_or("choice".to_owned(), |name| slug(name, '_'));
        let stem = format!(
            "{}{stem}_answer",
            if stem.starts_with(|first: char| first.is_ascii_digit()) { "_" } else { "" }
        );
        let number = *numbers.entry(stem.clone()).and_modify(|number| *number += 1).or_insert(1);
        (choice, if number > 1 { format!("{stem}_{number}") } else { stem })
    };
    process.indices().filter(|&node| process.node(node).kind == FlowNodeKind::CHOICE).map(variable).collect()
}

fn add_conditions(process: &mut Process, choice: NodeIndex, flows: &[u32], variable: &str, engine: Engine) {
    let (mut values, mut taken) = (Vec::new(), FxHashSet::default());
    for (number, &flow) in (1..).zip(flows) {
        let flow = &mut process.flows[flow as usize];
        let condition = match flow.condition.as_deref() {
            _ if flow.is_default => continue,
            Some(written) => engine.condition(written),
            None => {
                // Branches that were named after their steps may have one name.
                let mut text = normalised(flow.label.as_deref().unwrap_or_default().into()).into_owned();
                while !taken.insert(text.clone()) {
                    text = format!("{text} {number}");
                }
                values.push(string(&text));
                flow.label = Some(text.into());
                engine.equals(variable, &values[values.len() - 1])
            }
        };
        flow.condition = Some(condition.into());
    }
    if !values.is_empty() {
        let known = &mut process.nodes[choice as usize].documentation;
        let own = known.as_deref().map(|own| format!("{own}\n\n")).unwrap_or_default();
        *known =
            Some(format!("{own}The variable {variable} gives the answer: {}.", values.join(" or ")).into());
    }
}

/// For each node, whether it is on a cycle of nodes that `counts` accepts.
fn on_cycle(process: &Process, counts: impl Fn(&FlowNode) -> bool) -> Vec<bool> {
    let pairs = process.flows.iter().map(|flow| (flow.source, flow.target)).chain(process.attachments());
    let pairs: Vec<_> =
        pairs.filter(|&(from, to)| counts(process.node(from)) && counts(process.node(to))).collect();
    let mut is_on = vec![false; process.nodes.len()];
    let cycles = Adjacency::new(is_on.len(), pairs.into_iter())
        .components()
        .into_iter()
        .filter(|nodes| nodes.len() > 1);
    cycles.flatten().for_each(|node| is_on[node as usize] = true);
    is_on
}

fn give_kinds(process: &mut Process, engine: Engine) {
    // Camunda passes straight through a manual task, so nothing could end a loop of them.
    let spins =
        on_cycle(process, |node| node.kind.gateway().is_some() || node.step_kind == Some(StepKind::Manual));
    for (node, spins) in
        process.nodes.iter_mut().zip(spins).filter(|(node, _)| node.kind == FlowNodeKind::Task)
    {
        node.step_kind = match (engine, node.step_kind) {
            (Engine::Spiff, Some(StepKind::Script | StepKind::Rule | StepKind::Send))
            | (Engine::Camunda7, Some(StepKind::Script)) => Some(StepKind::Service),
            (Engine::Spiff, kind) => kind,
            (_, kind) => kind.filter(|_| !spins).or(Some(StepKind::User)),
        };
        if node.step_kind == Some(StepKind::Receive) {
            node.trigger = node.label.as_deref().map(|label| ArrowLabel::event(EventKind::On, label));
        }
    }
}

/// A warning, or an error for a loop that the engine would refuse.
fn loop_trouble(process: &Process, engine: Engine) -> Result<Option<String>, EmitError> {
    let first = |is_on: Vec<bool>, kind| {
        process
            .nodes
            .iter()
            .zip(is_on)
            .find(|(node, is_on)| *is_on && node.kind == kind)
            .map(|(node, _)| node)
    };
    if let Some(choice) = first(on_cycle(process, |node| node.kind.gateway().is_some()), FlowNodeKind::CHOICE)
        .filter(|_| engine == Engine::Camunda8)
    {
        let question = excerpt(choice.label.as_deref().unwrap_or_default());
        let reason = format!(
            "the choice \"{question}\" is in a loop without a step or an event, which Camunda 8 refuses; put one in it"
        );
        return Err(EmitError::Unsupported { reason });
    }
    let join = first(on_cycle(process, |_| true), FlowNodeKind::Join(Gateway::Parallel));
    let warning = "SpiffWorkflow can fire a parallel join too early from the second round of a loop on; \
                   move that parallel work into a part, as in `[Assess = Assessment]`";
    Ok((join.is_some() && engine == Engine::Spiff).then(|| warning.to_owned()))
}

/// Puts a script before each end of a part, which tells the choice after the part where it ended.
fn record_outcomes(process: &mut Process) {
    let mut scripts = FxHashMap::default();
    for end in process.indices() {
        let FlowNode { kind: FlowNodeKind::End, trigger: None, label, outcomes, .. } = process.node(end)
        else {
            continue;
        };
        let name: Arc<str> = format!("Record {}", label.as_deref().unwrap_or_default()).into();
        let script = FlowNode {
            origin: Some(Origin { within: None, name: format!("#{name}").into() }),
            label: Some(name),
            step_kind: Some(StepKind::Script),
            recorded_outcomes: Some(outcomes.clone()),
            ..FlowNode::new(FlowNodeKind::Task)
        };
        scripts.insert(end, process.nodes.len() as NodeIndex);
        process.nodes.push(script);
    }
    process
        .flows
        .iter_mut()
        .for_each(|flow| flow.target = *scripts.get(&flow.target).unwrap_or(&flow.target));
    let ends = process.indices().filter_map(|end| Some(SequenceFlow::new(*scripts.get(&end)?, end)));
    process.flows.extend(ends);
    for lane in &mut process.lanes {
        let added: Vec<_> = lane.nodes.iter().filter_map(|end| scripts.get(end).copied()).collect();
        lane.nodes.extend(added);
    }
}
