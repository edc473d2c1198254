//! The loss of which depots would hurt a supply network most?
//!
//! `cargo run -p aib-examples --example median [SOLVER]`

mod common;

use aib_examples::gallery::{Customer, median};

/// Each depot's name and place.
const DEPOTS: [(&str, f64, f64); 4] =
    [("west", 1.0, 4.0), ("centre", 5.0, 5.0), ("east", 9.0, 3.0), ("north", 6.0, 9.0)];
/// Each town's demand and place.
const TOWNS: [(f64, f64, f64); 5] =
    [(30.0, 0.0, 2.0), (10.0, 3.0, 7.0), (50.0, 6.0, 4.0), (20.0, 10.0, 1.0), (15.0, 8.0, 9.0)];

fn main() -> std::process::ExitCode {
    common::run(|solver| {
        let towns = TOWNS.map(|(demand, x, y)| Customer {
            demand,
            distances: DEPOTS.iter().map(|depot| (depot.1 - x).hypot(depot.2 - y)).collect(),
        });
        for r in 0..3 {
            let game = median(&towns, r)?;
            let answer = common::solve(&format!("haulage, {r} lost"), &game.model, solver)?;
            common::show("lost", &game.close, &answer, |&j| DEPOTS[j].0.into());
        }
        Ok(())
    })
}
