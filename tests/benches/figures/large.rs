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

/// The seconds for a separate attack on each defence, which can narrow an interval.
const AFTERWARDS: u32 = 90;

/// What a command prints.
fn aib(command: &str, file: &str, directed: bool, flags: &[&str]) -> Value {
    let binary = std::env::current_exe().unwrap().parent().unwrap().with_file_name("aib");
    let mut aib = Command::new(binary);
    aib.arg(command)
        .arg(graph_file(file))
        .args(directed.then_some("--directed"))
        .args(flags)
        .arg("--json");
    let output = aib.output().expect("`make build` makes the command").stdout;
    serde_json::from_slice(&output).unwrap()
}

fn interval(answer: &Value) -> String {
    let [value, ceiling] = ["value", "value_ceiling"].map(|key| answer[key].as_f64().unwrap());
    if value == ceiling { value.to_string() } else { format!("{value} to {ceiling}") }
}

pub fn run() {
    table(&[
        "network",
        "blocked",
        "seeds",
        "influence",
        "limit, s",
        "took, s",
        "influence, attacked again",
    ]);
    let plan = tempfile::NamedTempFile::new().unwrap();
    for (name, file, directed, k_d, k_a, limit) in GAMES {
        let [k_d, k_a, limit, afterwards] =
            [k_d, k_a, limit, AFTERWARDS].map(|number| number.to_string());
        let flags = ["--block", &k_d, "--seeds", &k_a, "--time-limit", &limit];
        let (found, seconds) = timed(|| aib("block", file, directed, &flags));
        std::fs::write(&plan, found.to_string()).unwrap();
        let flags = [
            "--blocked",
            plan.path().to_str().unwrap(),
            "--seeds",
            &k_a,
            "--time-limit",
            &afterwards,
        ];
        let again = interval(&aib("attack", file, directed, &flags));
        println!(
            "| {name} | {k_d} | {k_a} | {} | {limit} | {seconds:.1} | {again} |",
            interval(&found)
        );
    }
}

/// The floor does not depend on the method.
pub fn floors() {
    table(&["network", "floor"]);
    for (name, file, directed, k_d, k_a, _) in GAMES {
        let flags = format!("--block {k_d} --seeds {k_a} --method degree --time-limit 10");
        let found = aib("block", file, directed, &flags.split(' ').collect::<Vec<_>>());
        println!("| {name} | {} |", found["bound"]);
    }
}

/// The paper's Table 2 within a minute. 642 candidates are all that tie with the last of 639.
pub fn pruned() {
    table(&["candidates", "status", "influence", "objective", "s"]);
    for count in [550, 600, 639, 642] {
        let flags =
            format!("--block 400 --seeds 30 --method pruned --candidates {count} --time-limit 60");
        let flags: Vec<_> = flags.split(' ').collect();
        let (found, seconds) = timed(|| aib("block", HAMSTERSTER, true, &flags));
        let (status, objective) = (found["status"].as_str().unwrap(), &found["objective"]);
        println!("| {count} | {status} | {} | {objective} | {seconds:.1} |", interval(&found));
    }
}
