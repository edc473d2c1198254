//! `aib block` on large networks, with a time limit and nothing else.

use std::process::Command;

use serde_json::Value;

use crate::measure::{HAMSTERSTER, graph_file, table, timed};

/// Name, file, whether it is directed, nodes to block, seeds, and seconds.
const GAMES: [(&str, &str, bool, u32, u32, u32); 5] = [
    ("Hamsterster, directed", HAMSTERSTER, true, 400, 30, 30),
    ("Hamsterster, undirected", HAMSTERSTER, false, 400, 30, 30),
    ("Email-Eu-core, directed", "email-Eu-core.txt", true, 200, 20, 30),
    ("Facebook", "facebook_combined.txt", false, 400, 40, 60),
    ("Enron", "Email-Enron.txt", false, 2000, 70, 60),
];

pub fn run() {
    let binary = std::env::current_exe().unwrap().parent().unwrap().with_file_name("aib");
    table(&["network", "blocked", "seeds", "value", "ceiling", "limit, s", "took, s"]);
    for (name, file, directed, k_d, k_a, limit) in GAMES {
        let mut command = Command::new(&binary);
        command.arg("block").arg(graph_file(file)).args(directed.then_some("--directed"));
        command.args(format!("--block {k_d} --seeds {k_a} --time-limit {limit} --json").split(' '));
        let (output, seconds) = timed(|| command.output().expect("`make build` makes the command"));
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        let [value, ceiling] = ["value", "value_ceiling"].map(|key| answer[key].as_f64().unwrap());
        println!("| {name} | {k_d} | {k_a} | {value} | {ceiling} | {limit} | {seconds:.1} |");
    }
}
