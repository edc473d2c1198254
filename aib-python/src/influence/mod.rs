//! The compiled part of `aib.influence`. Nodes are numbers here, and Python maps them to its own.

mod calls;
mod network;
mod reading;
mod settings;

use std::path::PathBuf;

use aib_influence::files::held;
use aib_model::files::write_whole;
use pyo3::prelude::*;

use crate::running::detached;

/// The positions of distinct labels, in the order in which a file's nodes are numbered.
#[pyfunction]
fn label_order(labels: Vec<String>) -> Vec<u32> {
    held::order(&labels)
}

/// An attribute that looks like probabilities, given the names and values on the first edges.
#[pyfunction]
fn likely_probabilities(edges: Vec<Vec<(String, String)>>) -> Option<String> {
    held::likely_probabilities(edges)
}

/// Writes a file whole or not at all, gzipped if its name ends in `.gz`.
#[pyfunction]
fn write_text(py: Python<'_>, path: PathBuf, text: &str) -> PyResult<()> {
    detached(py, || write_whole(path, |out| out.write_all(text.as_bytes())))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<network::Network>()?;
    module.add_function(wrap_pyfunction!(label_order, module)?)?;
    module.add_function(wrap_pyfunction!(likely_probabilities, module)?)?;
    module.add_function(wrap_pyfunction!(write_text, module)?)?;
    reading::register(module)?;
    calls::register(module)
}
