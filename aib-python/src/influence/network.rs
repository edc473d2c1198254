//! A network whose nodes are numbered from 0.

use aib_influence::files::held;
use aib_influence::picture::Drawing;
use aib_influence::{Defence, NodeIndex};
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::error::OrRaise;

pub type Edge = (u32, u32);
/// The blocked nodes and edges.
pub type Blocks = (Vec<u32>, Vec<Edge>);
type Probabilities = Vec<(Edge, f64)>;
type Arguments = (Vec<String>, Vec<Edge>, bool, Vec<f64>, Option<Probabilities>, Option<Vec<u32>>);

/// A network whose nodes are numbered from 0, in the order of its labels.
#[pyclass(frozen, module = "aib._aib")]
pub struct Network(pub aib_influence::Network);

#[pymethods]
impl Network {
    #[new]
    #[pyo3(signature = (labels, edges, directed, weights=None, probabilities=None, sources=None))]
    fn new(
        labels: Vec<String>,
        edges: Vec<Edge>,
        directed: bool,
        weights: Option<Vec<f64>>,
        probabilities: Option<Probabilities>,
        sources: Option<Vec<u32>>,
    ) -> PyResult<Self> {
        let mut net = Self(held::network(labels, edges, directed).or_raise()?);
        if let Some(weights) = weights {
            net = net.with_weights(weights)?;
        }
        if let Some(listed) = probabilities {
            net = net.with_probabilities(listed)?.0;
        }
        if let Some(sources) = sources {
            net = net.with_sources(sources)?;
        }
        Ok(net)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, Arguments) {
        let net = &self.0;
        let weights = net.nodes().map(|v| net.weight(v)).collect();
        let arcs = net.nodes().flat_map(|u| net.audience(u).map(move |v| (u, v)));
        let probabilities = arcs.map(|(u, v)| Some((ends((u, v)), net.probability(u, v)?)));
        let (probabilities, sources) = (probabilities.collect(), net.sources().map(numbers));
        let (labels, edges) = (self.labels(), self.edges());
        (
            py.get_type::<Self>(),
            (labels, edges, self.is_directed(), weights, probabilities, sources),
        )
    }

    fn labels(&self) -> Vec<String> {
        self.0.nodes().map(|v| self.0.label(v).into()).collect()
    }

    fn edges(&self) -> Vec<Edge> {
        self.0.edges().map(ends).collect()
    }

    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    fn is_directed(&self) -> bool {
        self.0.is_directed()
    }

    fn has_edge(&self, u: u32, v: u32) -> bool {
        self.0.has_edge(u.into(), v.into())
    }

    /// Why it cannot be drawn, if it cannot.
    fn drawing_fault(&self) -> Option<String> {
        Drawing::new(&self.0).err().map(|error| error.to_string())
    }

    fn with_weights(&self, weights: Vec<f64>) -> PyResult<Self> {
        self.0.clone().with_weights(weights).map(Self).or_raise()
    }

    /// Also says what is doubtful about the probabilities.
    fn with_probabilities(&self, listed: Probabilities) -> PyResult<(Self, Vec<String>)> {
        let (net, doubts) = held::with_probabilities(self.0.clone(), listed).or_raise()?;
        Ok((Self(net), doubts))
    }

    fn with_sources(&self, sources: Vec<u32>) -> PyResult<Self> {
        self.0.clone().with_sources(nodes(sources)).map(Self).or_raise()
    }
}

impl Network {
    pub fn defence(&self, (blocked, edges): Blocks) -> Defence {
        let edges = edges.into_iter().map(|(u, v)| self.0.edge(u.into(), v.into()));
        Defence::new(nodes(blocked)).with_edges(edges)
    }
}

pub fn nodes(numbers: Vec<u32>) -> impl Iterator<Item = NodeIndex> {
    numbers.into_iter().map(NodeIndex::from)
}

pub fn numbers(nodes: &[NodeIndex]) -> Vec<u32> {
    nodes.iter().map(|v| v.index() as u32).collect()
}

pub fn ends((u, v): (NodeIndex, NodeIndex)) -> Edge {
    (u.index() as u32, v.index() as u32)
}

pub fn blocks(defence: &Defence) -> Blocks {
    (numbers(&defence.nodes), defence.edges.iter().copied().map(ends).collect())
}
