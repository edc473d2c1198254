//! The cost of the macro: rebuilding a crate of models after a change to it.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{table, timed};

/// The influence game. `N` makes each copy differ.
const MODEL: &str = "
pub fn game_N(links: &[Vec<usize>], k: usize) -> aib_model::Result<aib_model::Bilevel> {
    let nodes = 0..links.len();
    let game = aib_model::bilevel! {
        leader { var block[v in nodes]: binary; budget: sum(block[v] for v in nodes) <= k + N; }
        follower {
            var seed[v in nodes]: binary;
            var reached[v in nodes]: 0..=1;
            maximize sum((1 - block[v]) * reached[v] for v in nodes);
            seeds: sum(seed[v] for v in nodes) <= k;
            open[v in nodes]: seed[v] <= 1 - block[v];
            cover[v in nodes]: reached[v] <= seed[v] + sum(seed[u] for u in &links[v]);
        }
    }?;
    Ok(game.model)
}
";

pub fn run() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!(
        "[package]\nname = 'models'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[dependencies]\naib-model.path = {:?}\n",
        root.join("aib-model")
    );
    fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
    let rebuild = |models: usize, command: &str, change: usize| {
        let source: String =
            (0..models).map(|at| MODEL.replace('N', &(100 * change + at).to_string())).collect();
        fs::write(folder.path().join("lib.rs"), source).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(command.split(' '))
            .arg("--quiet")
            .current_dir(folder.path())
            .env("CARGO_INCREMENTAL", "0");
        let (status, seconds) = timed(|| cargo.status().unwrap());
        assert!(status.success());
        seconds
    };
    table(&["command", "no model, s", "ten models, s"]);
    for command in ["check", "build", "build --release"] {
        let [none, ten] = [0, 10].map(|models| {
            (0..4).map(|change| rebuild(models, command, change)).fold(f64::INFINITY, f64::min)
        });
        println!("| `cargo {command}` | {none:.2} | {ten:.2} |");
    }
}
