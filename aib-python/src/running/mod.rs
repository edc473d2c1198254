//! Long work as Python expects it: without the GIL, with progress, and stopped by Ctrl-C.

mod command;
mod package;
mod settings;
mod watch;

use aib_model::{Method, Options, Solver};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::OrRaise;
pub use settings::Settings;

/// Runs `work` with the solver and the options that `keywords` name, as `aib.Options` has them.
///
/// The time limit counts from this call. Ctrl-C cancels the options, and what `work` then returns
/// is the result. If that is an error, or after a second Ctrl-C, it is `KeyboardInterrupt`.
pub fn run<T: Send>(
    py: Python<'_>,
    keywords: Option<&Bound<'_, PyDict>>,
    work: impl FnOnce(&dyn Solver, &Options) -> aib_model::Result<T> + Send,
) -> PyResult<T> {
    let settings = Settings::of(py, keywords)?;
    let name = settings.solver.clone();
    let watch = watch::Watch::new(settings)?;
    let solver = package::solver(&name, watch.has_audience()?).or_raise()?;
    watch.run(|options| work(&*solver, options))
}

/// Runs work that takes no options, without the GIL. Ctrl-C is raised once it ends.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> aib_model::Result<T> + Send,
) -> PyResult<T> {
    let pool = watch::pool()?;
    py.detach(|| pool.install(work)).or_raise()
}

/// The names that `solver=` takes.
#[pyfunction]
fn solver_names() -> Vec<&'static str> {
    aib_backends::names()
}

/// The names that a game's `method=` takes.
#[pyfunction]
fn method_names() -> Vec<&'static str> {
    Method::ALL.iter().map(Method::name).collect()
}

/// The name and version of each solver that the package carries.
#[pyfunction]
fn solver_versions() -> Vec<(&'static str, String)> {
    aib_backends::versions()
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(solver_names, module)?)?;
    module.add_function(wrap_pyfunction!(method_names, module)?)?;
    module.add_function(wrap_pyfunction!(solver_versions, module)?)?;
    module.add_function(wrap_pyfunction!(command::command, module)?)
}
