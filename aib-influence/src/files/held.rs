//! A graph that a program holds, under the same rules as one in a file.

use aib_model::{Error, Result};

use super::labels;
use super::probabilities::Probabilities;
use crate::Network;

/// The positions of distinct `labels`, in the order in which a file's nodes are numbered.
pub fn order(labels: &[String]) -> Vec<u32> {
    labels::ascending(labels)
}

/// The network of these edges between positions in `labels`, without self-loops and repeats.
pub fn network(labels: Vec<String>, edges: Vec<(u32, u32)>, directed: bool) -> Result<Network> {
    check_ends(edges.iter().copied(), labels.len())?;
    Ok(Network::from_arcs(labels.into(), edges, directed))
}

/// Gives `net` the listed probabilities, and says what is doubtful about them. An undirected edge
/// has its probability both ways unless each way is listed, and of repeats the largest is kept.
pub fn with_probabilities(
    net: Network,
    listed: Vec<((u32, u32), f64)>,
) -> Result<(Network, Vec<String>)> {
    check_ends(listed.iter().map(|(ends, _)| *ends), net.node_count())?;
    let same: Vec<_> = (0..net.node_count() as u32).collect();
    let (mut probabilities, mut doubts) = (Probabilities::new(Some("")), Vec::new());
    probabilities.found = listed;
    let net = probabilities.attach(net, &same, &mut doubts).map_err(Error::Invalid)?;
    Ok((net, doubts))
}

/// An attribute that looks like probabilities, given the names and values on the first edges.
pub fn likely_probabilities(edges: Vec<Vec<(String, String)>>) -> Option<String> {
    let mut probabilities = Probabilities::new(None);
    for data in edges {
        probabilities.note((0, 0), data).ok()?;
    }
    probabilities.unused()
}

fn check_ends(edges: impl Iterator<Item = (u32, u32)>, nodes: usize) -> Result<()> {
    match edges.map(|(u, v)| u.max(v)).find(|&end| end as usize >= nodes) {
        Some(end) => Err(Error::Invalid(format!("an edge ends at node {end}, of only {nodes}"))),
        None => Ok(()),
    }
}
