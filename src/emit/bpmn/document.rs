//! The XML of the process.

use std::borrow::Cow;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::engine::{Engine, Extension, duration_for_engine};
use super::id::{self, ElementIds, Key, Suffixes};
use super::interchange::{self, COLLABORATION, POOL, ProcessUse};
use crate::emit::xml::escape;
use crate::flow::{ArrowLabel, Duration, EventKind, StepKind};
use crate::graph::Side;
use crate::layout::Point;
use crate::process::layout::ProcessLayout;
use crate::process::{FlowNode, FlowNodeKind, Gateway, Lane, Note, ProcessIndex, ProcessModel};
use crate::recursion::{HeapStack, on_heap};

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<bpmn:definitions xmlns:bpmn="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:bpmndi="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:dc="http://www.omg.org/spec/DD/20100524/DC" xmlns:di="http://www.omg.org/spec/DD/20100524/DI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" id="Definitions" targetNamespace="urn:andor:bpmn" exporter="andor""#;
/// Indentation stops here, or a deep file would be quadratic in size.
const LONGEST_INDENT: &str = "                                ";
/// Modellers keep their palette in the top left corner.
const CORNER: Point = Point { x: 160, y: 80 };

/// Writes the whole file, and returns how deep its sub-processes go.
pub(super) fn write(
    model: &ProcessModel,
    layouts: &[ProcessLayout],
    engine: Option<Engine>,
    out: &mut dyn Write,
) -> io::Result<usize> {
    let (top, name) = (model.top(), model.name.as_deref());
    let id = id::of_process(name.unwrap_or("Main"));
    let mut writer = ProcessWriter {
        model,
        layouts,
        engine,
        keys: &id::node_keys(model),
        out,
        suffixes: Suffixes::default(),
        text: format!("{HEAD}{}>\n", engine.map(Engine::namespaces).unwrap_or_default()),
        uses: Vec::new(),
        deepest: 0,
        triggers: FxHashMap::default(),
    };
    writer.messages_and_errors();
    if !model.processes[top].lanes.is_empty() {
        writer.pool(name, &id);
    }
    writer.line(1, ["<bpmn:process id=\"", &id, "\""]);
    writer.name(name);
    let extension = engine.map(Engine::for_process).unwrap_or_default();
    writer.text.extend([" isExecutable=\"true\"", &extension.attributes, ">\n"]);
    writer.documentation(2, model.documentation.as_deref(), &model.processes[top].notes);
    let offset = Point { y: CORNER.y + layouts[top].extent.cross_before, ..CORNER };
    let at = Nesting { id: &id, path: Key::default(), offset, depth: 0 };
    on_heap(async |stack| writer.contents(stack, top, at).await)?;
    writer.line(1, ["</bpmn:process>\n"]);
    writer.flush()?;
    interchange::write(&id, &writer.uses, writer.out)?;
    writer.out.write_all(b"</bpmn:definitions>\n")?;
    Ok(writer.deepest)
}

/// Where one use of a process stands, in the hierarchy and in the diagram.
#[derive(Clone, Copy)]
struct Nesting<'id> {
    id: &'id str,
    path: Key,
    offset: Point,
    depth: usize,
}

struct ProcessWriter<'a> {
    model: &'a ProcessModel,
    layouts: &'a [ProcessLayout],
    engine: Option<Engine>,
    keys: &'a [Vec<Key>],
    out: &'a mut dyn Write,
    suffixes: Suffixes,
    /// What is not yet written.
    text: String,
    /// Each comes after those inside it.
    uses: Vec<ProcessUse<'a>>,
    deepest: usize,
    /// The id of each message and error.
    triggers: FxHashMap<&'a ArrowLabel, String>,
}

impl ProcessWriter<'_> {
    fn messages_and_errors(&mut self) {
        let nodes = self.model.processes.iter().flat_map(|process| &process.nodes);
        for trigger in nodes.filter_map(|node| node.trigger.as_ref()) {
            let (tag, word) = match trigger.event_kind() {
                _ if self.triggers.contains_key(trigger) => continue,
                Some(EventKind::On) => ("message", "Message"),
                Some(EventKind::Error) => ("error", "Error"),
                _ => continue,
            };
            let id = self.suffixes.shared_id(word, trigger.text());
            self.line(1, ["<bpmn:", tag, " id=\"", &id, "\""]);
            let (text, engine) = (trigger.text(), self.engine);
            if tag == "error" {
                self.name(Some(text));
                self.attribute(
                    "errorCode",
                    Some(&engine.map_or(text.into(), |engine| engine.error_code(text))),
                );
            } else {
                self.name(Some(&engine.map_or(text.into(), |engine| engine.verbatim(text))));
            }
            match engine
                .map(Engine::for_message)
                .filter(|extension| tag == "message" && !extension.elements.is_empty())
            {
                Some(extension) => {
                    self.text.push_str(">\n");
                    self.extension_elements(2, &extension);
                    self.line(1, ["</bpmn:message>\n"]);
                }
                None => self.text.push_str(" />\n"),
            }
            self.triggers.insert(trigger, id);
        }
    }

    fn event_definition(&mut self, level: usize, trigger: &ArrowLabel) {
        if let Some(id) = self.triggers.get(trigger).cloned() {
            let word = if trigger.event_kind() == Some(EventKind::Error) { "error" } else { "message" };
            return self.line(level, ["<bpmn:", word, "EventDefinition ", word, "Ref=\"", &id, "\" />\n"]);
        }
        let duration = match self.engine {
            Some(engine) => duration_for_engine(trigger.text()).map(|duration| engine.timer(duration)),
            None => Duration::of_timer(trigger.text()).map(Duration::iso_8601),
        };
        let Some(duration) = duration else {
            return self.line(level, ["<bpmn:timerEventDefinition />\n"]);
        };
        self.line(level, ["<bpmn:timerEventDefinition>\n"]);
        self.expression(level + 1, "timeDuration", &duration);
        self.line(level, ["</bpmn:timerEventDefinition>\n"]);
    }

    fn extension_elements(&mut self, level: usize, Extension { elements, .. }: &Extension) {
        if !elements.is_empty() {
            self.line(level, ["<bpmn:extensionElements>\n"]);
            elements.iter().for_each(|element| self.line(level + 1, [element, "\n"]));
            self.line(level, ["</bpmn:extensionElements>\n"]);
        }
    }

    fn expression(&mut self, level: usize, tag: &str, text: &str) {
        self.line(level, ["<bpmn:", tag, " xsi:type=\"bpmn:tFormalExpression\">"]);
        escape(text, &mut self.text);
        self.text.extend(["</bpmn:", tag, ">\n"]);
    }

    /// Modellers edit lanes only inside a pool.
    fn pool(&mut self, name: Option<&str>, process_id: &str) {
        self.line(1, ["<bpmn:collaboration id=\"", COLLABORATION, "\">\n"]);
        self.line(2, ["<bpmn:participant id=\"", POOL, "\""]);
        self.name(name);
        self.text.extend([" processRef=\"", process_id, "\" />\n"]);
        self.line(1, ["</bpmn:collaboration>\n"]);
    }

    async fn contents(
        &mut self,
        stack: &mut HeapStack,
        index: ProcessIndex,
        at: Nesting<'_>,
    ) -> io::Result<()> {
        let (process, layout, keys) = (&self.model.processes[index], &self.layouts[index], &self.keys[index]);
        let level = at.depth + 2;
        self.deepest = self.deepest.max(at.depth);
        let ids = ElementIds::new(process, at.path, keys, &mut self.suffixes);
        self.lanes(level, &process.lanes, &ids);

        let flows_at = Side::BOTH.map(|side| (side.pick("incoming", "outgoing"), process.flows_at(side)));
        for (index, node) in (0..).zip(&process.nodes) {
            let (tag, attributes) = spelling(node);
            self.line(level, ["<bpmn:", tag, " id=\"", ids.node(index), "\""]);
            let extension = self.engine.map(|engine| engine.for_node(node, at.id)).unwrap_or_default();
            let [label, documentation] =
                [&node.label, &node.documentation].map(|text| shown(text.as_deref(), node, self.engine));
            self.name(label.as_deref());
            let message = node.trigger.as_ref().filter(|_| node.kind == FlowNodeKind::Task);
            self.attribute(
                "messageRef",
                message.and_then(|message| self.triggers.get(message).cloned()).as_deref(),
            );
            if let FlowNodeKind::Boundary(host) = node.kind {
                self.attribute("attachedToRef", Some(ids.node(host)));
            }
            let default =
                flows_at[1].1.of(index).iter().find(|&&flow| process.flows[flow as usize].is_default);
            self.attribute("default", default.map(|&flow| ids.flow(flow)));
            self.text.extend([attributes, &extension.attributes, ">\n"]);
            let inner = node.kind.sub_process();
            let notes = inner.map_or(&[][..], |inner| &self.model.processes[inner].notes);
            self.documentation(level + 1, documentation.as_deref(), notes);
            self.extension_elements(level + 1, &extension);
            for (tag, flows) in &flows_at {
                for &flow in flows.of(index) {
                    self.line(level + 1, ["<bpmn:", tag, ">", ids.flow(flow), "</bpmn:", tag, ">\n"]);
                }
            }
            if let (Some(trigger), None) = (&node.trigger, message) {
                self.event_definition(level + 1, trigger);
            }
            if let Some(script) = &extension.script {
                self.line(level + 1, ["<bpmn:script>", script, "</bpmn:script>\n"]);
            }
            if let Some(inner) = inner {
                let middle = layout.nodes[index as usize].middle;
                let x = at.offset.x + middle.x - self.layouts[inner].extent.main_length / 2;
                let offset = Point { x, y: at.offset.y + middle.y };
                let at = Nesting {
                    id: ids.node(index),
                    path: at.path.then(keys[index as usize]),
                    offset,
                    depth: at.depth + 1,
                };
                stack.run(|stack| self.contents(stack, inner, at)).await?;
            }
            self.line(level, ["</bpmn:", tag, ">\n"]);
            self.flush()?;
        }

        for (index, flow) in (0..).zip(&process.flows) {
            self.line(level, ["<bpmn:sequenceFlow id=\"", ids.flow(index), "\""]);
            self.name(flow.label.as_deref());
            let [source, target] = [flow.source, flow.target].map(|node| ids.node(node));
            self.text.extend([" sourceRef=\"", source, "\" targetRef=\"", target, "\""]);
            let is_linked = process.node(flow.source).kind == FlowNodeKind::CHOICE && !flow.is_default;
            let linked = self.engine.zip(flow.outcomes.first()).filter(|_| is_linked).and_then(
                |(engine, &outcome)| {
                    let part = process.flows[*flows_at[0].1.of(flow.source).first()? as usize].source;
                    Some(engine.has_ended_in(ids.node(part), outcome))
                },
            );
            if let Some(condition) = linked.as_deref().or(flow.condition.as_deref()) {
                self.text.push_str(">\n");
                self.expression(level + 1, "conditionExpression", condition);
                self.line(level, ["</bpmn:sequenceFlow>\n"]);
            } else {
                self.text.push_str(" />\n");
            }
            self.flush()?;
        }
        self.uses.push(ProcessUse { process, layout, offset: at.offset, ids });
        Ok(())
    }

    fn lanes(&mut self, level: usize, lanes: &[Lane], ids: &ElementIds) {
        if lanes.is_empty() {
            return;
        }
        self.line(level, ["<bpmn:laneSet>\n"]);
        for (index, lane) in lanes.iter().enumerate() {
            self.line(level + 1, ["<bpmn:lane id=\"", ids.lane(index), "\""]);
            self.name(Some(&lane.label));
            self.text.push_str(">\n");
            for &node in &lane.nodes {
                self.line(level + 2, ["<bpmn:flowNodeRef>", ids.node(node), "</bpmn:flowNodeRef>\n"]);
            }
            self.line(level + 1, ["</bpmn:lane>\n"]);
        }
        self.line(level, ["</bpmn:laneSet>\n"]);
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }

    fn line<const N: usize>(&mut self, level: usize, pieces: [&str; N]) {
        self.text.push_str(&LONGEST_INDENT[..LONGEST_INDENT.len().min(2 * level)]);
        self.text.extend(pieces);
    }

    fn name(&mut self, name: Option<&str>) {
        self.attribute("name", name);
    }

    fn attribute(&mut self, key: &str, value: Option<&str>) {
        if let Some(value) = value {
            self.text.extend([" ", key, "=\""]);
            escape(value, &mut self.text);
            self.text.push('"');
        }
    }

    /// Modellers show only the first `documentation` of an element, so all paragraphs share one.
    fn documentation(&mut self, level: usize, own: Option<&str>, notes: &[Note]) {
        if own.is_none() && notes.is_empty() {
            return;
        }
        self.line(level, ["<bpmn:documentation>"]);
        let notes = notes.iter().map(|note| (note.title.as_deref(), &*note.text));
        for (index, (title, text)) in own.map(|text| (None, text)).into_iter().chain(notes).enumerate() {
            let pieces = [(index > 0).then_some("\n\n"), title, title.map(|_| ": "), Some(text)];
            pieces.into_iter().flatten().for_each(|piece| escape(piece, &mut self.text));
        }
        self.text.push_str("</bpmn:documentation>\n");
    }
}

/// The label or the documentation of a node. Camunda 7 evaluates those of a user task.
fn shown<'t>(text: Option<&'t str>, node: &FlowNode, engine: Option<Engine>) -> Option<Cow<'t, str>> {
    let is_evaluated = engine == Some(Engine::Camunda7) && node.step_kind == Some(StepKind::User);
    text.map(|text| if is_evaluated { Engine::Camunda7.verbatim(text) } else { text.into() })
}

/// A node's tag, and its further attributes.
fn spelling(node: &FlowNode) -> (&'static str, &'static str) {
    let tag = |gateway| match gateway {
        Gateway::Exclusive => "exclusiveGateway",
        Gateway::Parallel => "parallelGateway",
        Gateway::Event => "eventBasedGateway",
    };
    let task = |kind| match kind {
        StepKind::User => "userTask",
        StepKind::Manual => "manualTask",
        StepKind::Service => "serviceTask",
        StepKind::Script => "scriptTask",
        StepKind::Rule => "businessRuleTask",
        StepKind::Send => "sendTask",
        StepKind::Receive => "receiveTask",
    };
    match node.kind {
        FlowNodeKind::Start => ("startEvent", ""),
        FlowNodeKind::End => ("endEvent", ""),
        FlowNodeKind::Task => (node.step_kind.map_or("task", task), ""),
        FlowNodeKind::Catch | FlowNodeKind::Answer => ("intermediateCatchEvent", ""),
        FlowNodeKind::Boundary(_) => ("boundaryEvent", ""),
        FlowNodeKind::SubProcess(_) => ("subProcess", ""),
        FlowNodeKind::Split(gateway) => (tag(gateway), " gatewayDirection=\"Diverging\""),
        FlowNodeKind::Join(gateway) => (tag(gateway), " gatewayDirection=\"Converging\""),
    }
}
