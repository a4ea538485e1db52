//! Pictures, as a reader sees them: every test reads the SVG or the PNG that the library writes.

mod drawing;
mod geometry;
mod looks;
#[cfg(feature = "png")]
mod png;
mod programs;
mod reader;
mod rules;

use andor::{EmitOptions, Format, Net};

fn net(source: &str) -> Net {
    let compilation = andor::compile(source);
    compilation.main_net().unwrap_or_else(|| panic!("{source}\n{:?}", compilation.diagnostics())).clone()
}

fn svg(net: &Net) -> String {
    let mut bytes = Vec::new();
    andor::emit(net, Format::Svg, &EmitOptions::default(), &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
