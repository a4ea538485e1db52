//! The picture of a workflow as a flowchart: steps, questions, answers, bars, and a frame for each part.
//!
//! [`FlowchartLayout`] has the symbols and the grid of each [`Chart`], once. [`picture`] puts every use of
//! them in a scene.

mod charts;
mod description;
mod headers;
mod picture;
mod symbols;
mod theme;

use std::sync::Arc;

pub(crate) use charts::{ChartLayout, NodeLayout};
pub(crate) use headers::{LANE_INSET, LaneHeader, Title};
pub(crate) use symbols::{Symbol, badge, icon_of_step};
pub(crate) use theme::theme;

use super::RoleStyle;
use crate::layout::engine::Extent;
use crate::layout::frame::FrameRoom;
use crate::layout::{Dimensions, Direction, Point, Px};
use crate::net::Net;
use crate::process::chart::Chart;
use crate::process::{NotFreeChoice, ProcessModel};
use charts::ChartBuilder;

/// A picture up to this wide keeps text of 12 px in a column of 880 px, which is that of a README.
const READABLE_WIDTH: Px = 880 * theme::TEXT_FONT.size / 12;
/// Text in a shape is wrapped at the first of these widths that keeps the picture readable.
const LINE_WIDTHS: [Px; 3] = [156, 132, 100];
/// A workflow with more nodes than this is laid out only once, and with tags unless lanes are asked for.
const MOST_NODES_TO_TRY: usize = 400;

pub(crate) struct FlowchartLayout {
    name: Option<Arc<str>>,
    /// Each comes after the parts in it, so the whole workflow is the last.
    pub charts: Vec<Chart>,
    /// One for each chart.
    pub layouts: Vec<ChartLayout>,
    pub title: Title,
    pub direction: Direction,
}

impl FlowchartLayout {
    pub fn new(net: &Net, direction: Direction, roles: Option<RoleStyle>) -> Result<Self, NotFreeChoice> {
        let model = ProcessModel::for_picture(net)?;
        let (name, title) = (model.name.clone(), Title::of_workflow(model.name.as_deref()));
        let mut layout =
            FlowchartLayout { name, charts: model.into_charts(), layouts: Vec::new(), title, direction };
        let attempts = layout.attempts(roles);
        // The attempt before, and the width of its picture.
        let mut failed: Option<((RoleStyle, Px), Px)> = None;
        for (index, &(style, line_width)) in attempts.iter().enumerate() {
            // A picture shrinks less than its lines do, so some attempts are known to fail without a layout.
            let is_hopeless = failed.is_some_and(|((same, wider), width)| {
                same == style && width * line_width > READABLE_WIDTH * wider
            });
            if is_hopeless && index + 1 < attempts.len() {
                continue;
            }
            layout.layouts = ChartBuilder::lay_out(&layout.charts, direction, (style, line_width));
            let width = layout.picture_size().width;
            if direction == Direction::Right || width <= READABLE_WIDTH {
                break;
            }
            failed = Some(((style, line_width), width));
        }
        Ok(layout)
    }

    /// The ways to show roles and to wrap text, from the best to the narrowest.
    fn attempts(&self, roles: Option<RoleStyle>) -> Vec<(RoleStyle, Px)> {
        let last = roles.unwrap_or(RoleStyle::Tags);
        if self.charts.iter().map(|chart| chart.nodes.len()).sum::<usize>() > MOST_NODES_TO_TRY {
            return vec![(last, LINE_WIDTHS[1])];
        }
        // A lane inside another's lane is hard to read, however wide the page.
        let suits_lanes = self.charts.iter().position(|chart| !chart.lanes.is_empty()) == Some(self.top());
        let styles = (roles.is_none() && suits_lanes).then_some(RoleStyle::Lanes).into_iter().chain([last]);
        let widths = &LINE_WIDTHS[usize::from(self.direction == Direction::Right)..];
        styles.flat_map(|style| widths.iter().map(move |&width| (style, width))).collect()
    }

    pub fn top(&self) -> usize {
        self.charts.len() - 1
    }

    /// Of the frame around the whole workflow.
    pub fn room(&self) -> FrameRoom {
        self.title.room(self.direction, &self.layouts[self.top()].lanes, false)
    }

    fn extent(&self) -> Extent {
        self.room().around(self.layouts[self.top()].content)
    }

    /// The size of the picture, known before it is made. One more pixel holds the frame's outline.
    pub fn picture_size(&self) -> Dimensions {
        let frame = self.direction.bounds(self.extent(), Point::default());
        Dimensions { width: frame.width + 1, height: frame.height + 1 }
    }
}
