//! The XML of the diagram, which the specification calls diagram interchange.

use std::io::{self, Write};

use super::diagram::Drawing;
use super::flow::{Flow, Gate, Role};
use super::id::Ids;
use crate::layout::{Point, Px, Rect};

/// One use of a process.
pub(super) struct Use<'a> {
    pub flow: &'a Flow<'a>,
    pub drawing: &'a Drawing,
    /// Where the drawing has its (0, 0).
    pub origin: Point,
    pub ids: Ids,
}

/// What comes later is drawn on top, so each use must come before those inside it.
pub(super) fn write<'a>(
    process_id: &str,
    uses: impl Iterator<Item = &'a Use<'a>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    out.write_all(b"  <bpmndi:BPMNDiagram id=\"Diagram\">\n")?;
    writeln!(out, "    <bpmndi:BPMNPlane id=\"Plane\" bpmnElement=\"{process_id}\">")?;
    let mut pen = Pen { out, text: String::new(), origin: Point::default() };
    for Use { flow, drawing, origin, ids } in uses {
        pen.origin = *origin;
        for (index, shape) in (0..).zip(&drawing.shapes) {
            let attributes = match flow.role(index) {
                Role::SubProcess(_) => " isExpanded=\"true\"",
                role if role.gate() == Some(Gate::Exclusive) => " isMarkerVisible=\"true\"",
                _ => "",
            };
            pen.open("BPMNShape", ids.element(index), attributes);
            pen.bounds("        <dc:Bounds", shape.bounds);
            pen.close("BPMNShape", shape.label)?;
        }
        for (index, edge) in (0..).zip(&drawing.edges) {
            pen.open("BPMNEdge", ids.flow(index), "");
            for &point in &edge.waypoints {
                pen.point("        <di:waypoint", point);
                pen.text.push_str(" />\n");
            }
            pen.close("BPMNEdge", edge.label)?;
        }
    }
    out.write_all(b"    </bpmndi:BPMNPlane>\n  </bpmndi:BPMNDiagram>\n")
}

struct Pen<'a> {
    out: &'a mut dyn Write,
    /// The shape or the edge that is open.
    text: String,
    origin: Point,
}

impl Pen<'_> {
    fn open(&mut self, tag: &str, id: &str, attributes: &str) {
        self.text.clear();
        self.text.extend([
            "      <bpmndi:",
            tag,
            " id=\"",
            id,
            "_di\" bpmnElement=\"",
            id,
            "\"",
            attributes,
            ">\n",
        ]);
    }

    fn close(&mut self, tag: &str, label: Option<Rect>) -> io::Result<()> {
        if let Some(label) = label {
            self.bounds("        <bpmndi:BPMNLabel>\n          <dc:Bounds", label);
            self.text.push_str("        </bpmndi:BPMNLabel>\n");
        }
        self.text.extend(["      </bpmndi:", tag, ">\n"]);
        self.out.write_all(self.text.as_bytes())
    }

    fn bounds(&mut self, start: &str, Rect { left, top, width, height }: Rect) {
        self.point(start, Point { x: left, y: top });
        self.number(" width=\"", width);
        self.number(" height=\"", height);
        self.text.push_str(" />\n");
    }

    fn point(&mut self, start: &str, point: Point) {
        self.text.push_str(start);
        self.number(" x=\"", self.origin.x + point.x);
        self.number(" y=\"", self.origin.y + point.y);
    }

    fn number(&mut self, start: &str, number: Px) {
        self.text.push_str(start);
        self.text.push_str(itoa::Buffer::new().format(number));
        self.text.push('"');
    }
}
