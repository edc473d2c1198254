use std::fmt::Display;

use aib_model::{Bilevel, Result, Vars, bilevel};
use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

use super::data;

/// An edge of a flow network.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pipe {
    /// The most that it carries.
    pub capacity: f64,
    /// What the leader pays to cut it.
    pub cost: f64,
}

/// The game that [`max_flow`] states.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MaxFlow {
    /// The model. Its value is the flow that still gets through.
    pub model: Bilevel,
    /// Whether the leader cuts a pipe.
    pub cut: Vars<EdgeIndex>,
    /// What the follower sends through a pipe.
    pub flow: Vars<EdgeIndex>,
}

/// Max-flow interdiction: the leader cuts pipes within `budget`, so that the largest flow from
/// `source` to `sink` is as small as it can be.
pub fn max_flow<N: Display>(
    net: &DiGraph<N, Pipe>,
    source: NodeIndex,
    sink: NodeIndex,
    budget: f64,
) -> Result<MaxFlow> {
    data::terminals(net, source, sink)?;
    data::amounts("the leader", &[("budget", budget)])?;
    for (name, &Pipe { capacity, cost }) in data::edge_labels(net).iter().zip(net.edge_weights()) {
        data::amounts(format_args!("pipe `{name}`"), &[("capacity", capacity), ("cost", cost)])?;
    }

    let pipes = net.edge_indices();
    let game = bilevel! {
        leader {
            var cut[e in pipes]: binary;
            budget: sum(net[e].cost * cut[e] for e in pipes) <= budget;
        }
        follower {
            var flow[e in pipes]: continuous;
            var sent: continuous;
            maximize sent;
            balance[v in net.node_indices()]:
                sum(flow[e.id()] for e in net.edges_directed(v, Outgoing))
                - sum(flow[e.id()] for e in net.edges_directed(v, Incoming))
                == if v == source { sent } else if v == sink { -sent } else { 0 };
            capacity[e in pipes]: flow[e] <= net[e].capacity * (1 - cut[e]);
        }
    }?;
    Ok(MaxFlow { model: data::labelled(game.model, net), cut: game.cut, flow: game.flow })
}
