//! The modelling language. The Python files hold the keys and the data, and these the terms.

mod answer;
mod built;
mod constraint;
mod draft;
mod evaluator;
mod expr;
mod handles;
mod ids;
mod labels;
mod stage;
mod sums;
mod tree;

use std::path::PathBuf;

use aib_model::Bilevel;
use aib_model::files::{Instance, Model};
use pyo3::prelude::*;

use crate::running::detached;
use draft::Draft;

/// The `aib.Game` that states `game`.
pub fn game(py: Python<'_>, game: Bilevel) -> PyResult<Bound<'_, PyAny>> {
    let draft = Draft::editing(Model::Game(game), ids::fresh(py)?);
    py.import("aib._game")?.getattr("Game")?.call_method1("_of", (draft,))
}

/// What the files hold, and what was doubtful in them.
#[pyfunction]
fn read(py: Python<'_>, path: PathBuf, aux: Option<PathBuf>) -> PyResult<(Draft, Vec<String>)> {
    let Instance { model, warnings, .. } = detached(py, || Instance::read(path, aux.as_deref()))?;
    Ok((Draft::editing(model, ids::fresh(py)?), warnings))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<answer::Point>()?;
    module.add_class::<built::Built>()?;
    module.add_class::<constraint::Constraint>()?;
    module.add_class::<Draft>()?;
    module.add_class::<evaluator::Evaluator>()?;
    module.add_class::<expr::Expr>()?;
    module.add_class::<handles::Row>()?;
    module.add_class::<handles::Var>()?;
    module.add_class::<stage::Stage>()?;
    module.add_function(wrap_pyfunction!(ids::fresh, module)?)?;
    module.add_function(wrap_pyfunction!(labels::distinct, module)?)?;
    module.add_function(wrap_pyfunction!(read, module)?)?;
    module.add_function(wrap_pyfunction!(sums::quicksum, module)?)
}
