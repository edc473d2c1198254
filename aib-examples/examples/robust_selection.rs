//! Which three suppliers are cheapest, if a few of them may overrun their quotes?
//!
//! `cargo run -p aib-examples --example robust_selection [SOLVER]`

mod common;

use aib_examples::gallery::{Offer, robust_selection};

/// Each supplier's name, quote and largest overrun.
const SUPPLIERS: [(&str, f64, f64); 6] = [
    ("Alder", 10.0, 14.0),
    ("Birch", 11.0, 12.0),
    ("Cedar", 13.0, 9.0),
    ("Elm", 16.0, 3.0),
    ("Fir", 18.0, 2.0),
    ("Hazel", 21.0, 0.0),
];

fn main() -> std::process::ExitCode {
    common::run(|solver| {
        let offers = SUPPLIERS.map(|(_, price, deviation)| Offer { price, deviation });
        for gamma in [0.0, 1.5, 3.0] {
            let game = robust_selection(&offers, 3, gamma)?;
            let answer = common::solve(&format!("bill, {gamma} overruns"), &game.model, solver)?;
            common::show("picked", &game.pick, &answer, |&i| SUPPLIERS[i].0.into());
        }
        Ok(())
    })
}
