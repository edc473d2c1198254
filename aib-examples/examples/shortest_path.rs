//! Where should checkpoints stand, so that a smuggler takes longest to reach the city?
//!
//! `cargo run -p aib-examples --example shortest_path [SOLVER]`

mod common;

use aib_examples::gallery::{Road, shortest_path};
use petgraph::graph::{DiGraph, EdgeIndex};

fn main() -> std::process::ExitCode {
    common::run(|solver| {
        let mut net = DiGraph::new();
        let [border, pass, ford, bridge, city] =
            ["border", "pass", "ford", "bridge", "city"].map(|name| net.add_node(name));
        for (from, to, length, delay) in [
            (border, pass, 2.0, 6.0),
            (border, ford, 3.0, 2.0),
            (pass, bridge, 2.0, 3.0),
            (pass, city, 7.0, 4.0),
            (ford, bridge, 3.0, 5.0),
            (ford, city, 8.0, 1.0),
            (bridge, city, 2.0, 4.0),
        ] {
            net.add_edge(from, to, Road { length, delay, cost: 1.0 });
        }
        let name = |e: &EdgeIndex| {
            let road = &net.raw_edges()[e.index()];
            format!("{} to {}", net[road.source()], net[road.target()])
        };

        for count in [0.0, 2.0, 3.0] {
            let game = shortest_path(&net, border, city, count)?;
            let answer =
                common::solve(&format!("hours, {count} checkpoints"), &game.model, solver)?;
            common::show("checkpoints", &game.attack, &answer, name);
            common::show("route", &game.take, &answer, name);
        }
        Ok(())
    })
}
