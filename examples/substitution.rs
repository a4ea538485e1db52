//! Builds a net by substitution, without source text, and prints it as DOT.
//!
//! Run it with `cargo run --example substitution`.

use std::error::Error;
use std::io;

use andor::{BlockBuilder, EmitOptions, Format, Keyword};

fn main() -> Result<(), Box<dyn Error>> {
    // and { in -> [Pick] -> [Pack], [Pay] -> [Ship] -> out }
    let mut order = BlockBuilder::new(Keyword::And);
    let [pick, pack, pay, ship] = ["Pick", "Pack", "Pay", "Ship"].map(|name| order.transition(name));
    order.input(pick).output(ship);
    for branch in [pack, pay] {
        order.arrow(pick, branch).arrow(branch, ship);
    }

    // or { in -> [Card], [Invoice] -> out }
    let mut payment = BlockBuilder::new(Keyword::Or);
    for way in ["Card", "Invoice"] {
        let step = payment.transition(way);
        payment.input(step).output(step);
    }

    // Each block is checked on its own. Substitution keeps the result sub-sound.
    let net = order.build()?.substitute(&["Pay"], &payment.build()?)?.named("Order");
    andor::emit(&net, Format::Dot, &EmitOptions::default(), io::stdout())?;
    Ok(())
}
