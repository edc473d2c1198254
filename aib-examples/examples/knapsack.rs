//! What should a museum lock away, so that a thief with one bag gains the least?
//!
//! `cargo run -p aib-examples --example knapsack [SOLVER]`

mod common;

use aib_examples::gallery::{Item, knapsack};

/// Each exhibit's name, worth, weight, and room in the safe.
const EXHIBITS: [(&str, f64, f64, f64); 6] = [
    ("crown", 60.0, 5.0, 4.0),
    ("vase", 45.0, 4.0, 3.0),
    ("mask", 35.0, 3.0, 2.0),
    ("clock", 30.0, 6.0, 5.0),
    ("coin", 20.0, 1.0, 1.0),
    ("map", 15.0, 2.0, 2.0),
];

fn main() -> std::process::ExitCode {
    common::run(|solver| {
        let items = EXHIBITS.map(|(_, profit, weight, cost)| Item { profit, weight, cost });
        for safe in [0.0, 6.0] {
            let game = knapsack(&items, 10.0, safe)?;
            let answer = common::solve(&format!("loss, safe of {safe}"), &game.model, solver)?;
            common::show("locked away", &game.remove, &answer, |&i| EXHIBITS[i].0.into());
            common::show("stolen", &game.pack, &answer, |&i| EXHIBITS[i].0.into());
        }
        Ok(())
    })
}
