//! A hierarchy becomes positioned shapes.
//!
//! - [`engine`] arranges one block of sized nodes, and knows nothing of nets. Its [`Plan`] holds
//!   for any size of the blocks inside, so they can fold with no new layout.
//! - [`Layout`] has the plan and the shapes of each definition of a net.
//! - [`Picture`] is every use of every definition, in place.

mod centres;
mod definition;
pub(crate) mod engine;
mod geometry;
mod picture;
mod plan;
pub(crate) mod shape;
pub(crate) mod text;

pub(crate) use centres::centres;
pub(crate) use definition::{Definition, Layout, Part};
pub(crate) use geometry::{Extent, Point, Px, Rect, Size};
pub(crate) use picture::{Picture, Placed, Wire};
pub(crate) use plan::{Axis, Gap, Placement, Plan, Pull, Route, Seat, Waypoint};
