//! What the examples share: choosing a solver, solving, and reading off a decision.

use std::process::ExitCode;

use aib_model::{Answer, Bilevel, Key, Options, Result, Solver, Vars};

/// Runs `example` with the solver that the first argument names, or with microlp.
pub fn run(example: fn(&dyn Solver) -> Result<()>) -> ExitCode {
    let name = std::env::args().nth(1).unwrap_or_else(|| "microlp".into());
    match aib_backends::by_name(&name).and_then(|solver| example(&*solver)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Solves `game`, and prints its value under `title` with what is proved about it.
pub fn solve(title: &str, game: &Bilevel, solver: &dyn Solver) -> Result<Answer> {
    let answer = game.solve(solver, &Options::new())?;
    let value = answer.value.map_or("none".into(), |value| format!("{value:.1}"));
    println!("{title}: {value} ({})", answer.status);
    for warning in &answer.warnings {
        eprintln!("warning: {warning}");
    }
    Ok(answer)
}

/// Prints the names of the members of `family` that are 1.
pub fn show<K: Key>(title: &str, family: &Vars<K>, answer: &Answer, name: impl Fn(&K) -> String) {
    let chosen = family.iter().filter(|&(_, var)| answer.is_set(var));
    let names: Vec<String> = chosen.map(|(key, _)| name(key)).collect();
    println!("  {title}: {}", if names.is_empty() { "nothing".into() } else { names.join(", ") });
}
