//! Networks, weights, sources and defences from files.

use std::path::PathBuf;

use aib_influence::files::{self, GraphReader};
use aib_model::files::Text;
use pyo3::prelude::*;

use super::network::{Blocks, Network, blocks};
use crate::error::OrRaise;
use crate::running::detached;

/// The attributes of `Layout` in `influence/_files.py`.
#[derive(FromPyObject)]
struct Layout {
    directed: bool,
    undirected: bool,
    format: Option<String>,
    header: Option<bool>,
    delimiter: Option<char>,
    columns: Option<(String, String)>,
    sheet: Option<String>,
    encoding: Option<String>,
}

impl Layout {
    fn reader(self) -> aib_model::Result<GraphReader> {
        let mut reader =
            GraphReader::new().with_directed(self.directed).with_undirected(self.undirected);
        if let Some(format) = self.format {
            reader = reader.with_format(format.parse()?);
        }
        if let Some(header) = self.header {
            reader = reader.with_header(header);
        }
        if let Some(delimiter) = self.delimiter {
            reader = reader.with_delimiter(delimiter);
        }
        if let Some((source, target)) = self.columns {
            reader = reader.with_columns(source, target);
        }
        if let Some(sheet) = self.sheet {
            reader = reader.with_sheet(sheet);
        }
        if let Some(encoding) = self.encoding {
            reader = reader.with_encoding(encoding);
        }
        Ok(reader)
    }
}

/// The network, the warnings, and a column that looks like probabilities and was not read.
#[pyfunction]
fn read_network(
    py: Python<'_>,
    path: PathBuf,
    layout: Layout,
    probabilities: Option<String>,
) -> PyResult<(Network, Vec<String>, Option<String>)> {
    let mut reader = layout.reader().or_raise()?;
    if let Some(column) = probabilities {
        reader = reader.with_edge_probability(column);
    }
    let (net, summary) = detached(py, || reader.read(path))?;
    Ok((Network(net), summary.warnings(), summary.unused_probabilities().map(String::from)))
}

/// The network with a file's weights, and the warnings.
#[pyfunction]
fn read_weights(
    py: Python<'_>,
    network: &Network,
    path: PathBuf,
    encoding: Option<&str>,
) -> PyResult<(Network, Vec<String>)> {
    let read = || files::read_weights(network.0.clone(), &Text::read(path, encoding)?);
    let (net, summary) = detached(py, read)?;
    Ok((Network(net), summary.warnings()))
}

/// The network with a file's sources.
#[pyfunction]
fn read_sources(
    py: Python<'_>,
    network: &Network,
    path: PathBuf,
    encoding: Option<&str>,
) -> PyResult<Network> {
    let read = || files::read_sources(network.0.clone(), &Text::read(path, encoding)?);
    detached(py, read).map(Network)
}

/// The nodes and edges that a file blocks.
#[pyfunction]
fn read_defence(
    py: Python<'_>,
    network: &Network,
    path: PathBuf,
    encoding: Option<&str>,
) -> PyResult<Blocks> {
    let read = || files::read_defence(&network.0, &Text::read(path, encoding)?);
    Ok(blocks(&detached(py, read)?))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(read_network, module)?)?;
    module.add_function(wrap_pyfunction!(read_weights, module)?)?;
    module.add_function(wrap_pyfunction!(read_sources, module)?)?;
    module.add_function(wrap_pyfunction!(read_defence, module)?)
}
