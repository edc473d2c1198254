//! The `aib` command: arguments and printing.
//!
//! This library exists so that the Python package can carry the command. It is no stable API.
#![doc(hidden)]

mod commands;
mod endings;
mod failure;
mod flags;
mod models;
mod paths;
mod report;
mod session;
mod stderr;
mod stdout;

use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::OnceLock;

use aib_model::Solver;

/// Gives the solver that `--solver` names.
pub type Solvers = fn(&str) -> aib_model::Result<Box<dyn Solver>>;

static SOLVERS: OnceLock<Solvers> = OnceLock::new();

/// Runs the command, whose own name is the first of `arguments`. It takes over the process: it
/// handles Ctrl-C from then on, and may exit instead of returning.
pub fn main(arguments: impl IntoIterator<Item = OsString>, solvers: Solvers) -> ExitCode {
    SOLVERS.get_or_init(|| solvers);
    session::start();
    let result = commands::run(arguments);
    session::end_steps();
    result.unwrap_or_else(failure::Failure::report)
}

fn solver_by_name(name: &str) -> aib_model::Result<Box<dyn Solver>> {
    SOLVERS.get_or_init(|| aib_backends::by_name)(name)
}
