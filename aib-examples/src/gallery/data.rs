//! What the games ask of their data, and how they name a graph's parts.

use std::fmt::Display;

use aib_model::{Bilevel, Error, Result};
use foldhash::HashMap;
use petgraph::graph::{DiGraph, Edge, EdgeIndex, NodeIndex};

/// Fails unless each of `owner`'s named amounts is finite and at least 0.
pub(super) fn amounts(owner: impl Display, amounts: &[(&str, f64)]) -> Result<()> {
    match amounts.iter().find(|(_, amount)| !(amount.is_finite() && *amount >= 0.0)) {
        Some((what, amount)) => Err(Error::Invalid(format!(
            "the {what} of {owner} must be a finite number of at least 0, not {amount}"
        ))),
        None => Ok(()),
    }
}

/// Fails unless `source` and `sink` are two different nodes of `net`.
pub(super) fn terminals<N: Display, E>(
    net: &DiGraph<N, E>,
    source: NodeIndex,
    sink: NodeIndex,
) -> Result<()> {
    let count = net.node_count();
    for (what, node) in [("source", source.index()), ("sink", sink.index())] {
        if node >= count {
            return Err(Error::Invalid(format!(
                "the {what} is node {node}, but the graph has only {count} nodes"
            )));
        }
    }
    if source == sink {
        return Err(Error::Invalid(format!("`{}` is both the source and the sink", net[source])));
    }
    Ok(())
}

/// The edges by their nodes, as in `a,b`. A second edge between the same nodes is `a,b#2`.
pub(super) fn edge_labels<N: Display, E>(net: &DiGraph<N, E>) -> Vec<String> {
    let mut seen = HashMap::<_, usize>::default();
    let label = |edge: &Edge<E>| {
        let count = seen.entry((edge.source(), edge.target())).or_default();
        *count += 1;
        let suffix = if *count == 1 { String::new() } else { format!("#{count}") };
        format!("{},{}{suffix}", net[edge.source()], net[edge.target()])
    };
    net.raw_edges().iter().map(label).collect()
}

/// The same game, whose names show the nodes of `net` in place of their numbers.
pub(super) fn labelled<N: Display, E>(game: Bilevel, net: &DiGraph<N, E>) -> Bilevel {
    let nodes: Vec<String> = net.node_weights().map(N::to_string).collect();
    let edges = edge_labels(net);
    game.with_labels(move |v: &NodeIndex| nodes[v.index()].clone())
        .with_labels(move |e: &EdgeIndex| edges[e.index()].clone())
}
