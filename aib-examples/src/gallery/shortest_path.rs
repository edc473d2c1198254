use std::fmt::Display;

use aib_model::{Bilevel, Error, Result, Vars, bilevel};
use petgraph::Direction::{Incoming, Outgoing};
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

use super::data;

/// A one-way road.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Road {
    /// The time that it takes.
    pub length: f64,
    /// What an attack adds to that time.
    pub delay: f64,
    /// What the leader pays to attack it.
    pub cost: f64,
}

/// The game that [`shortest_path`] states.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShortestPath {
    /// The model. Its value is the time of the quickest route.
    pub model: Bilevel,
    /// Whether the leader attacks a road.
    pub attack: Vars<EdgeIndex>,
    /// Whether the follower takes a road.
    pub take: Vars<EdgeIndex>,
}

/// Shortest-path interdiction, a max-min game: the leader attacks roads within `budget`, so that
/// the quickest route from `source` to `sink` is as slow as it can be. There must be a route.
pub fn shortest_path<N: Display>(
    net: &DiGraph<N, Road>,
    source: NodeIndex,
    sink: NodeIndex,
    budget: f64,
) -> Result<ShortestPath> {
    data::terminals(net, source, sink)?;
    data::amounts("the leader", &[("budget", budget)])?;
    for (name, &Road { length, delay, cost }) in
        data::edge_labels(net).iter().zip(net.edge_weights())
    {
        let amounts = [("length", length), ("delay", delay), ("cost", cost)];
        data::amounts(format_args!("road `{name}`"), &amounts)?;
    }
    if !has_path_connecting(net, source, sink, None) {
        let (source, sink) = (&net[source], &net[sink]);
        return Err(Error::Invalid(format!("no route leads from `{source}` to `{sink}`")));
    }

    let roads = net.edge_indices();
    let game = bilevel! {
        leader {
            var attack[e in roads]: binary;
            budget: sum(net[e].cost * attack[e] for e in roads) <= budget;
        }
        follower {
            var take[e in roads]: binary;
            minimize sum((net[e].length + net[e].delay * attack[e]) * take[e] for e in roads);
            route[v in net.node_indices()]:
                sum(take[e.id()] for e in net.edges_directed(v, Outgoing))
                - sum(take[e.id()] for e in net.edges_directed(v, Incoming))
                == if v == source { 1 } else if v == sink { -1 } else { 0 };
        }
    }?;
    let model = data::labelled(game.model, net);
    Ok(ShortestPath { model, attack: game.attack, take: game.take })
}
