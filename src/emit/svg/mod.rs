//! SVG output.

pub(super) mod marks;
pub(super) mod style;
mod wire;

use std::io::{self, Write};

use super::{EmitError, Emitted, xml};
use crate::layout::{Layout, Picture, Placed, Point, Size, Wire};
use crate::net::Net;
use marks::put;

/// XML parsers limit the length of an attribute, so a path holds only this many edges.
const WIRES_IN_PATH: usize = 2_000;

pub(super) fn write(net: &Net, out: &mut dyn Write) -> Result<Emitted, EmitError> {
    let css = format!("{}@media (prefers-color-scheme:dark){{\n{}}}\n", style::base(), style::dark());
    draw(&Layout::new(net), &css, out)?;
    Ok(Emitted::default())
}

/// Writes the picture an element at a time.
pub(super) fn draw(layout: &Layout<'_>, css: &str, out: &mut dyn Write) -> io::Result<()> {
    let picture = Picture::new(layout);
    let mut stream = Stream { out, buffer: String::new() };
    stream.add(|out| opening(picture.size, layout.top().net.name(), css, out))?;
    for frame in &picture.frames {
        stream.add(|out| {
            marks::frame(frame.header.flow, frame.bounds, out);
            marks::header(frame.header, Point { x: frame.bounds.left, y: frame.bounds.top }, out);
        })?;
    }
    for wires in picture.wires.chunks(WIRES_IN_PATH) {
        stream.add(|out| edges(wires, ["ao-wire", "ao-head"], out))?;
    }
    for node in &picture.nodes {
        stream.add(|out| match *node {
            Placed::Figure { figure, centre, label_centre } => {
                marks::figure(figure, centre, label_centre, out)
            }
            Placed::Closed { closed, centre } => marks::closed(closed, centre, out),
        })?;
    }
    stream.add(|out| {
        edges(&picture.leads, ["ao-lead", "ao-outside"], out);
        for (word, centre) in ["in", "out"].into_iter().zip(picture.words) {
            marks::outside(word, centre, out);
        }
        put!(out, "</svg>\n");
    })
}

struct Stream<'out> {
    out: &'out mut dyn Write,
    buffer: String,
}

impl Stream<'_> {
    fn add(&mut self, elements: impl FnOnce(&mut String)) -> io::Result<()> {
        self.buffer.clear();
        elements(&mut self.buffer);
        self.out.write_all(self.buffer.as_bytes())
    }
}

fn opening(Size { width, height }: Size, title: Option<&str>, css: &str, out: &mut String) {
    put!(out, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"", width, "\" height=\"", height);
    // The half pixel puts lines on the middle of pixels, where they are sharp.
    put!(out, "\" viewBox=\"-0.5 -0.5 ", width, " ", height, "\">\n");
    if let Some(title) = title {
        put!(out, "<title>");
        xml::escape(title, out);
        put!(out, "</title>\n");
    }
    put!(out, "<style>\n", css, "</style>\n");
}

/// One path for the lines and one for the arrowheads, so that shared pieces are no darker than others.
fn edges(wires: &[Wire], [line, head]: [&str; 2], out: &mut String) {
    put!(out, "<path class=\"", line, "\" d=\"");
    wires.iter().for_each(|each| wire::line(each, out));
    put!(out, "\"/>\n<path class=\"", head, "\" d=\"");
    wires.iter().filter(|each| each.arrives).for_each(|each| wire::head(each, out));
    put!(out, "\"/>\n");
}
