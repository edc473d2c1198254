use std::sync::Arc;

use aib_model::{Error, Result};
use petgraph::csr::Csr;
use petgraph::graph::IndexType;
use petgraph::visit::EdgeRef;
use petgraph::{EdgeType, Graph};

use super::chances::Chances;
use super::{Defence, NodeIndex};

/// A social network with labelled, weighted nodes, without self-loops or repeated edges.
///
/// Ties between nodes go to the smaller [`NodeIndex`]. The file readers number nodes in the order
/// of their labels, so the order of a file's lines changes nothing.
#[derive(Clone, Debug)]
pub struct Network {
    labels: Arc<[String]>,
    weights: Vec<f64>,
    forward: Arc<Csr>,
    /// The reversed arcs. An undirected network shares them with `forward`.
    backward: Arc<Csr>,
    directed: bool,
    chances: Option<Arc<Chances>>,
    /// In ascending order.
    sources: Option<Arc<[NodeIndex]>>,
}

impl Network {
    /// Takes a petgraph graph, whose node indices stay valid. Every node weighs 1.
    pub fn from_graph<N, E, Ty: EdgeType, Ix: IndexType>(
        graph: &Graph<N, E, Ty, Ix>,
        label: impl Fn(petgraph::graph::NodeIndex<Ix>) -> String,
    ) -> Self {
        let ends =
            graph.edge_references().map(|e| (e.source().index() as u32, e.target().index() as u32));
        Self::from_arcs(
            graph.node_indices().map(label).collect(),
            ends.collect(),
            graph.is_directed(),
        )
    }

    /// Builds a network from edges between positions in `labels`.
    pub(crate) fn from_arcs(
        labels: Arc<[String]>,
        mut arcs: Vec<(u32, u32)>,
        directed: bool,
    ) -> Self {
        let n = labels.len();
        arcs.retain(|(u, v)| u != v);
        let reversed = || arcs.iter().map(|&(u, v)| (v, u));
        let (forward, backward) = if directed {
            (adjacency(n, arcs.iter().copied()), adjacency(n, reversed()))
        } else {
            let both = adjacency(n, arcs.iter().copied().chain(reversed()));
            (both.clone(), both)
        };
        let weights = vec![1.0; n];
        Self { labels, weights, forward, backward, directed, chances: None, sources: None }
    }

    /// Gives each node, in order, a finite weight of at least 0.
    pub fn with_weights(self, weights: Vec<f64>) -> Result<Self> {
        if weights.len() != self.node_count() {
            return Err(Error::Invalid(format!(
                "{} weights were given for {} nodes",
                weights.len(),
                self.node_count()
            )));
        }
        if let Some((weight, label)) =
            weights.iter().zip(&*self.labels).find(|(w, _)| !(w.is_finite() && **w >= 0.0))
        {
            return Err(Error::Invalid(format!(
                "node `{label}` has weight {weight}, but weights must be finite and at least 0"
            )));
        }
        Ok(Self { weights, ..self })
    }

    /// Gives each arc from `u` to `v` its own probability, from 0 to 1, for
    /// [`EdgeCascade`](crate::Diffusion::EdgeCascade) and
    /// [`EdgeThreshold`](crate::Diffusion::EdgeThreshold). An undirected edge is asked both ways.
    pub fn with_probabilities(
        self,
        mut of: impl FnMut(NodeIndex, NodeIndex) -> f64,
    ) -> Result<Self> {
        let chances = Chances::new(&self, |u, v| of(u.into(), v.into()));
        for v in self.nodes() {
            let mut arcs = self.influencers(v).zip(chances.entering(v.index()));
            if let Some((u, p)) = arcs.find(|(_, p)| !(0.0..=1.0).contains(*p)) {
                let [u, v] = [u, v].map(|end| self.label(end));
                return Err(Error::Invalid(format!(
                    "the edge from `{u}` to `{v}` has probability {p}, which is not from 0 to 1"
                )));
            }
        }
        Ok(Self { chances: Some(Arc::new(chances)), ..self })
    }

    /// Says that the rumour has already started at these nodes. They cannot be blocked, and they
    /// are the seeds of every attack, whatever number the attacker has.
    pub fn with_sources(self, sources: impl IntoIterator<Item = NodeIndex>) -> Result<Self> {
        let sources = Defence::new(sources).nodes;
        if let Some(v) = sources.last().filter(|v| v.index() >= self.node_count()) {
            return Err(Error::Invalid(format!("the network lacks node {}, a source", v.index())));
        }
        Ok(Self { sources: Some(sources.into()), ..self })
    }

    /// The known sources, in ascending order, or `None` if the attacker chooses its seeds.
    pub fn sources(&self) -> Option<&[NodeIndex]> {
        self.sources.as_deref()
    }

    /// The arc's own probability, if there is such an arc and it has one.
    pub fn probability(&self, u: NodeIndex, v: NodeIndex) -> Option<f64> {
        (self.chances.is_some() && self.has_edge(u, v))
            .then(|| self.chance(u.index() as u32, v.index() as u32))
    }

    pub(crate) fn chance(&self, u: u32, v: u32) -> f64 {
        let found = self.chances().zip(self.incoming(v as usize).binary_search(&u).ok());
        found.map_or(0.0, |(chances, at)| chances.entering(v as usize)[at])
    }

    pub(crate) fn chances(&self) -> Option<&Chances> {
        self.chances.as_deref()
    }

    pub(crate) fn is_source(&self, v: NodeIndex) -> bool {
        self.sources().is_some_and(|sources| sources.binary_search(&v).is_ok())
    }

    pub(crate) fn without_sources(&self) -> Self {
        Self { sources: None, ..self.clone() }
    }

    /// The network that the attacker sees: blocked nodes stay, but weigh 0 and have no edges.
    pub fn without(&self, defence: &Defence) -> Result<Self> {
        let blocked = defence.mask(self)?;
        let cut: foldhash::HashSet<_> =
            defence.edges.iter().map(|&(u, v)| self.edge(u, v)).collect();
        let arcs = self
            .edges()
            .filter(|&(u, v)| !blocked[u.index()] && !blocked[v.index()] && !cut.contains(&(u, v)))
            .map(|(u, v)| (u.index() as u32, v.index() as u32));
        let weights = self
            .weights
            .iter()
            .zip(&blocked)
            .map(|(&w, &gone)| if gone { 0.0 } else { w })
            .collect();
        let left = Self::from_arcs(self.labels.clone(), arcs.collect(), self.directed);
        let chances =
            self.chances().map(|_| Arc::new(Chances::new(&left, |u, v| self.chance(u, v))));
        Ok(Self { weights, chances, sources: self.sources.clone(), ..left })
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.labels.len()
    }

    /// The number of edges. An undirected edge counts once.
    pub fn edge_count(&self) -> usize {
        self.forward.edge_count() / if self.directed { 1 } else { 2 }
    }

    /// Whether an edge lets only its first node influence its second.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// All nodes, in ascending order.
    pub fn nodes(
        &self,
    ) -> impl DoubleEndedIterator<Item = NodeIndex> + ExactSizeIterator + Clone + use<> {
        (0..self.node_count()).map(NodeIndex::new)
    }

    /// All edges, in ascending order. An undirected edge comes once, with its smaller node first.
    pub fn edges(&self) -> impl Iterator<Item = (NodeIndex, NodeIndex)> + Clone {
        let arcs = self.nodes().flat_map(|u| self.audience(u).map(move |v| (u, v)));
        arcs.filter(|(u, v)| self.directed || u < v)
    }

    /// The edge that carries influence from `u` to `v`, as [`edges`](Self::edges) spells it.
    pub fn edge(&self, u: NodeIndex, v: NodeIndex) -> (NodeIndex, NodeIndex) {
        if self.directed || u < v { (u, v) } else { (v, u) }
    }

    /// Whether `u` influences `v` directly.
    pub fn has_edge(&self, u: NodeIndex, v: NodeIndex) -> bool {
        u.index() < self.node_count()
            && self.outgoing(u.index()).binary_search(&(v.index() as u32)).is_ok()
    }

    /// The nodes that `v` influences directly, in ascending order.
    pub fn audience(&self, v: NodeIndex) -> impl ExactSizeIterator<Item = NodeIndex> + Clone {
        self.outgoing(v.index()).iter().map(|&u| NodeIndex::from(u))
    }

    /// The nodes that influence `v` directly, in ascending order.
    pub fn influencers(&self, v: NodeIndex) -> impl ExactSizeIterator<Item = NodeIndex> + Clone {
        self.incoming(v.index()).iter().map(|&u| NodeIndex::from(u))
    }

    /// The label of `v`, as its file wrote it.
    pub fn label(&self, v: NodeIndex) -> &str {
        &self.labels[v.index()]
    }

    /// What influencing `v` is worth to the attacker.
    pub fn weight(&self, v: NodeIndex) -> f64 {
        self.weights[v.index()]
    }

    /// With whole weights, the value of every attack under domination is whole.
    pub(crate) fn has_whole_weights(&self) -> bool {
        self.weights.iter().all(|weight| weight.fract() == 0.0)
    }

    pub(crate) fn outgoing(&self, v: usize) -> &[u32] {
        self.forward.neighbors_slice(v as u32)
    }

    pub(crate) fn incoming(&self, v: usize) -> &[u32] {
        self.backward.neighbors_slice(v as u32)
    }
}

fn adjacency(n: usize, arcs: impl Iterator<Item = (u32, u32)>) -> Arc<Csr> {
    // One integer per arc sorts faster than a pair.
    let mut packed: Vec<u64> = arcs.map(|(u, v)| u64::from(u) << 32 | u64::from(v)).collect();
    packed.sort_unstable();
    packed.dedup();
    let arcs: Vec<(u32, u32)> =
        packed.into_iter().map(|arc| ((arc >> 32) as u32, arc as u32)).collect();
    let mut graph = Csr::from_sorted_edges(&arcs).expect("the arcs were just sorted");
    while graph.node_count() < n {
        graph.add_node(());
    }
    Arc::new(graph)
}
