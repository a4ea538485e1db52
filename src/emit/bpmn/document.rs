//! The XML: the process, and then its diagram.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::diagram::Drawing;
use super::flow::{Gate, Role};
use super::id::{self, Key, Suffixes};
use super::model::{Note, Process};
use crate::emit::xml::escape;
use crate::graph::{NodeIndex, Side};
use crate::layout::{Point, Rect};
use crate::net::Net;
use crate::stack::deeper;

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<bpmn:definitions xmlns:bpmn="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:bpmndi="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:dc="http://www.omg.org/spec/DD/20100524/DC" xmlns:di="http://www.omg.org/spec/DD/20100524/DI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" id="Definitions" targetNamespace="urn:andor:bpmn" exporter="andor">
"#;
/// Indentation stops here, or a deep file would be quadratic in size.
const LONGEST_INDENT: &str = "                                ";
/// Modellers keep their palette in the top left corner.
const CORNER: Point = Point { x: 160, y: 80 };

/// Writes the last of `processes` with all that it holds, and returns how deep its sub-processes go.
pub(super) fn write(
    net: &Net,
    processes: &[Process<'_>],
    drawings: &[Drawing],
    out: &mut dyn Write,
) -> io::Result<usize> {
    let top = processes.len() - 1;
    let id = id::of_process(net.name().unwrap_or("Main"));
    let mut document = Document {
        processes,
        drawings,
        out,
        suffixes: Suffixes::default(),
        text: HEAD.to_owned(),
        diagram: String::new(),
        deepest: 0,
    };
    document.line(1, &["<bpmn:process id=\"", &id, "\""]);
    document.name(net.name());
    document.text.push_str(" isExecutable=\"true\">\n");
    document.documentation(2, net.documentation(), &processes[top].notes);
    let origin = Point { y: CORNER.y + drawings[top].extent.above, ..CORNER };
    document.contents(top, Place { path: Key::default(), origin, depth: 0 })?;
    document.line(1, &["</bpmn:process>\n"]);
    document.line(1, &["<bpmndi:BPMNDiagram id=\"Diagram\">\n"]);
    document.line(2, &["<bpmndi:BPMNPlane id=\"Plane\" bpmnElement=\"", &id, "\">\n"]);
    document.flush()?;
    document.out.write_all(document.diagram.as_bytes())?;
    document.out.write_all(b"    </bpmndi:BPMNPlane>\n  </bpmndi:BPMNDiagram>\n</bpmn:definitions>\n")?;
    Ok(document.deepest)
}

/// Where one use of a process stands, in the hierarchy and in the diagram.
#[derive(Clone, Copy)]
struct Place {
    path: Key,
    origin: Point,
    depth: usize,
}

struct Document<'a, 'net> {
    processes: &'a [Process<'net>],
    drawings: &'a [Drawing],
    out: &'a mut dyn Write,
    suffixes: Suffixes,
    /// What is not yet written of the process.
    text: String,
    diagram: String,
    deepest: usize,
}

impl Document<'_, '_> {
    fn contents(&mut self, index: usize, place: Place) -> io::Result<()> {
        let (process, drawing) = (&self.processes[index], &self.drawings[index]);
        let (flow, level) = (&process.flow, place.depth + 2);
        self.deepest = self.deepest.max(place.depth);
        let paths: Vec<Key> = process.keys.iter().map(|&key| place.path.then(key)).collect();
        let ids: Vec<String> = (flow.elements.iter().zip(&paths))
            .map(|(element, &path)| self.suffixes.complete(id::start_of(element), path))
            .collect();
        let id = |element: NodeIndex| ids[element as usize].as_str();
        let flow_ids: Vec<String> = (flow.flows.iter())
            .map(|&(from, to)| paths[from as usize].then(Key::of("->")).then(paths[to as usize]))
            .map(|path| self.suffixes.complete(id::prefix("Flow", ""), path))
            .collect();
        let flows_at = Side::BOTH.map(|side| (side.pick("incoming", "outgoing"), flow.flows_at(side)));

        for (index, element) in flow.elements.iter().enumerate() {
            let (tag, attributes, shape_attributes) = spelling(element.role);
            self.line(level, &["<bpmn:", tag, " id=\"", &ids[index], "\""]);
            self.name(element.name);
            push(&mut self.text, &[attributes, ">\n"]);
            let inner = element.role.sub_process();
            let notes = inner.map_or(&[][..], |inner| &self.processes[inner].notes);
            self.documentation(level + 1, element.documentation, notes);
            for (tag, flows) in &flows_at {
                for &flow in flows.of(index as NodeIndex) {
                    self.line(
                        level + 1,
                        &["<bpmn:", tag, ">", &flow_ids[flow as usize], "</bpmn:", tag, ">\n"],
                    );
                }
            }
            let shape = &drawing.shapes[index];
            self.open_in_diagram("BPMNShape", &ids[index], shape_attributes);
            self.bounds("        ", shape.bounds, place.origin);
            self.close_in_diagram("BPMNShape", shape.label, place.origin);
            if let Some(inner) = inner {
                let x = place.origin.x + shape.middle.x - self.drawings[inner].extent.width / 2;
                let origin = Point { x, y: place.origin.y + shape.middle.y };
                deeper(|| {
                    self.contents(inner, Place { path: paths[index], origin, depth: place.depth + 1 })
                })?;
            }
            self.line(level, &["</bpmn:", tag, ">\n"]);
            self.flush()?;
        }

        for (index, &(from, to)) in flow.flows.iter().enumerate() {
            self.line(level, &["<bpmn:sequenceFlow id=\"", &flow_ids[index], "\""]);
            self.name(process.branch_names[index].as_deref());
            push(&mut self.text, &[" sourceRef=\"", id(from), "\" targetRef=\"", id(to), "\" />\n"]);
            self.flush()?;
            let edge = &drawing.edges[index];
            self.open_in_diagram("BPMNEdge", &flow_ids[index], "");
            for &point in &edge.waypoints {
                let (x, y) = (place.origin.x + point.x, place.origin.y + point.y);
                // Writing to a string cannot fail.
                let _ = writeln!(self.diagram, "        <di:waypoint x=\"{x}\" y=\"{y}\" />");
            }
            self.close_in_diagram("BPMNEdge", edge.label, place.origin);
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }

    fn line(&mut self, level: usize, pieces: &[&str]) {
        self.text.push_str(&LONGEST_INDENT[..LONGEST_INDENT.len().min(2 * level)]);
        push(&mut self.text, pieces);
    }

    fn name(&mut self, name: Option<&str>) {
        if let Some(name) = name {
            self.text.push_str(" name=\"");
            escape(name, &mut self.text);
            self.text.push('"');
        }
    }

    /// Modellers show only the first `documentation` of an element, so all paragraphs share one.
    fn documentation(&mut self, level: usize, own: Option<&str>, notes: &[Note<'_>]) {
        if own.is_none() && notes.is_empty() {
            return;
        }
        self.line(level, &["<bpmn:documentation>"]);
        let paragraphs = own.map(|text| Note { title: None, text }).into_iter().chain(notes.iter().copied());
        for (index, Note { title, text }) in paragraphs.enumerate() {
            let pieces = [(index > 0).then_some("\n\n"), title, title.map(|_| ": "), Some(text)];
            pieces.into_iter().flatten().for_each(|piece| escape(piece, &mut self.text));
        }
        self.text.push_str("</bpmn:documentation>\n");
    }

    fn open_in_diagram(&mut self, tag: &str, id: &str, attributes: &str) {
        let pieces =
            ["      <bpmndi:", tag, " id=\"", id, "_di\" bpmnElement=\"", id, "\"", attributes, ">\n"];
        push(&mut self.diagram, &pieces);
    }

    fn close_in_diagram(&mut self, tag: &str, label: Option<Rect>, origin: Point) {
        if let Some(label) = label {
            self.diagram.push_str("        <bpmndi:BPMNLabel>\n");
            self.bounds("          ", label, origin);
            self.diagram.push_str("        </bpmndi:BPMNLabel>\n");
        }
        push(&mut self.diagram, &["      </bpmndi:", tag, ">\n"]);
    }

    fn bounds(&mut self, indent: &str, Rect { left, top, width, height }: Rect, origin: Point) {
        let (x, y) = (origin.x + left, origin.y + top);
        let _ = writeln!(
            self.diagram,
            r#"{indent}<dc:Bounds x="{x}" y="{y}" width="{width}" height="{height}" />"#
        );
    }
}

fn push(text: &mut String, pieces: &[&str]) {
    pieces.iter().for_each(|piece| text.push_str(piece));
}

/// An element's tag, its further attributes, and those of its shape.
fn spelling(role: Role) -> (&'static str, &'static str, &'static str) {
    let gateway = |gate, direction| match gate {
        Gate::Exclusive => ("exclusiveGateway", direction, " isMarkerVisible=\"true\""),
        Gate::Parallel => ("parallelGateway", direction, ""),
    };
    match role {
        Role::Start => ("startEvent", "", ""),
        Role::End => ("endEvent", "", ""),
        Role::Task => ("task", "", ""),
        Role::SubProcess(_) | Role::Part(_) => ("subProcess", "", " isExpanded=\"true\""),
        Role::Split(gate) => gateway(gate, " gatewayDirection=\"Diverging\""),
        Role::Join(gate) => gateway(gate, " gatewayDirection=\"Converging\""),
    }
}
