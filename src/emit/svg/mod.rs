//! SVG output, from a scene.

pub(super) mod css;
mod document;
mod edges;
mod marks;
mod put;

use std::io::{self, Write};

pub(super) use document::write_scene;
pub(super) use marks::write_mark;

use super::{EmitError, Emitted};
use crate::layout::scene::Scene;
use crate::picture::Picture;

pub(super) fn write(picture: &Picture<'_>, out: &mut dyn Write) -> Result<Emitted, EmitError> {
    write_svg(&picture.scene(), out)?;
    Ok(Emitted::default())
}

pub(crate) fn write_svg(scene: &Scene<'_>, out: &mut dyn Write) -> io::Result<()> {
    write_scene(scene, &css::adaptive(&scene.theme), out)
}

/// An `<svg>` element that follows the colours of the page around it.
#[cfg(javascript)]
pub(crate) fn write_inline(picture: &Picture<'_>, out: &mut dyn Write) -> io::Result<()> {
    let scene = picture.scene();
    write_scene(&scene, &css::inline(&scene.theme), out)
}
