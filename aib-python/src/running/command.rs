//! The `aib` command, in a process that Python started.

use std::ffi::OsString;
use std::process::ExitCode;

use pyo3::prelude::*;

use super::package;

/// Runs the command and gives its exit status. It takes over the process, and may end it.
#[pyfunction]
pub fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let arguments = [OsString::from("aib")].into_iter().chain(arguments);
    let code = py.detach(|| aib_cli::main(arguments, |name| package::solver(name, true)));
    // An `ExitCode` does not tell its number.
    (0..=u8::MAX).find(|&number| ExitCode::from(number) == code).unwrap_or(1)
}
