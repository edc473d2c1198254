//! Which pipes should be cut, so that the least oil reaches the port?
//!
//! `cargo run -p aib-examples --example max_flow [SOLVER]`

mod common;

use aib_examples::gallery::{Pipe, max_flow};
use petgraph::graph::DiGraph;

fn main() -> std::process::ExitCode {
    common::run(|solver| {
        let mut net = DiGraph::new();
        let [well, north, south, depot, port] =
            ["well", "north", "south", "depot", "port"].map(|name| net.add_node(name));
        for (from, to, capacity, cost) in [
            (well, north, 9.0, 3.0),
            (well, south, 8.0, 3.0),
            (north, south, 3.0, 1.0),
            (north, depot, 4.0, 1.0),
            (north, port, 5.0, 2.0),
            (south, depot, 7.0, 2.0),
            (south, port, 3.0, 1.0),
            (depot, port, 10.0, 4.0),
        ] {
            net.add_edge(from, to, Pipe { capacity, cost });
        }

        for budget in [0.0, 2.0, 4.0] {
            let game = max_flow(&net, well, port, budget)?;
            let answer = common::solve(&format!("flow at budget {budget}"), &game.model, solver)?;
            common::show("cut", &game.cut, &answer, |e| {
                let pipe = &net.raw_edges()[e.index()];
                format!("{} to {}", net[pipe.source()], net[pipe.target()])
            });
        }
        Ok(())
    })
}
