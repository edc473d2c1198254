//! The extension module `aib._aib`. It only converts between Python and the other crates.

mod error;
mod influence;
mod language;
mod running;

use pyo3::prelude::*;

/// The compiled part of aib. Its names are private: use those of `aib`.
#[pymodule(gil_used = true)]
fn _aib(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    error::adopt_panics(module.py())?;
    running::register(module)?;
    language::register(module)?;
    influence::register(module)
}
