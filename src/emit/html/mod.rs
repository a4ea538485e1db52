//! HTML output: one page with the viewer's code and a model of the net in each style.
//!
//! A model holds each definition once, with the grid of its layout. The page folds blocks by
//! stretching those grids, so it needs no layout engine, and it never flattens the net.

mod flow_model;
mod model;
mod net_model;
mod page;

use std::io::{self, Write};

use super::{EmitError, Emitted, check_picture_size};
use crate::limits;
use crate::net::Net;
use crate::picture::flowchart::FlowchartLayout;
use crate::picture::petri::NetLayout;
use crate::picture::{PictureOptions, Style};
use crate::process::NotFreeChoice;
use model::Model;

pub(super) fn write(net: &Net, options: PictureOptions, out: &mut dyn Write) -> Result<Emitted, EmitError> {
    with_model(net, options, None, |model| {
        out.write_all(page::opening().as_bytes())?;
        page::write_model(model, out)?;
        out.write_all(page::closing().as_bytes())
    })?;
    Ok(Emitted::default())
}

/// What the viewer needs to show `net`. If that is too large to draw, its deepest blocks stay closed.
pub(crate) fn model(net: &Net, options: PictureOptions) -> Result<serde_json::Value, EmitError> {
    let depth = if check_size(net).is_ok() { None } else { Some(greatest_depth(net)?) };
    let shown = net.truncated(depth.unwrap_or(u32::MAX));
    with_model(&shown, options.fitted_to(&shown), depth, |model| Ok(serde_json::to_value(model)?))
}

/// The model in the style that is wanted, which holds the other if there is one. `depth` is where the net was cut to fit.
fn with_model<Output>(
    net: &Net,
    options: PictureOptions,
    depth: Option<u32>,
    take: impl FnOnce(&Model<'_>) -> io::Result<Output>,
) -> Result<Output, EmitError> {
    let flowchart = FlowchartLayout::new(net, options.direction_for(Style::Flow), options.roles);
    let petri = NetLayout::new(net, options.direction_for(Style::Net));
    let petri = Model { depth, ..net_model::of(&petri) };
    let flow = flowchart.as_ref().map(|flowchart| Model { depth, ..flow_model::of(net, flowchart) });
    let (first, other) = match (options.style_for(net), flow) {
        (Style::Flow, flow) => (flow.map_err(NotFreeChoice::clone)?, Some(petri)),
        (Style::Net, flow) => (petri, flow.ok()),
    };
    Ok(take(&Model { other: other.map(Box::new), ..first })?)
}

/// The viewer for a host that sends it models and errors.
pub(crate) fn page_without_model() -> String {
    page::opening() + &page::closing()
}

fn check_size(net: &Net) -> Result<(), EmitError> {
    check_picture_size(net)?;
    Ok(net.check_size(limits::FLAT_SIZE)?)
}

fn greatest_depth(net: &Net) -> Result<u32, EmitError> {
    check_size(&net.truncated(0))?;
    let depths: Vec<u32> = (1..net.depth()).collect();
    Ok(depths.partition_point(|&depth| check_size(&net.truncated(depth)).is_ok()) as u32)
}
