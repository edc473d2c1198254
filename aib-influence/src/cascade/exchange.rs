//! Trades the blocks that are worth least for their cost against open ones that are worth more.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::arcs::Arcs;
use super::prices::Worth;
use crate::{Budget, Defence, NodeIndex};

/// The part of the budget that one step may spend out of what is unspent.
const FILLING: f64 = 0.1;
/// The most of the budget that changes hands in one step, in paces.
const MOST_PACES: f64 = 3.0;
/// Nodes that an arc of this chance links may owe their worth to each other.
const TIGHT: f64 = 0.15;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Block {
    Node(NodeIndex),
    Edge(NodeIndex, NodeIndex),
}

impl Block {
    fn cost(self, budget: &Budget) -> f64 {
        match self {
            Self::Node(_) => budget.node_cost,
            Self::Edge(..) => budget.edge_cost.unwrap_or(f64::INFINITY),
        }
    }

    fn worth(self, arcs: &Arcs, worth: &Worth) -> f64 {
        match self {
            Self::Node(v) => worth.nodes[v.index()],
            Self::Edge(u, v) => arcs.of_edge((u, v)).map(|arc| worth.arcs[arc]).sum(),
        }
    }
}

/// Prices are noisy, and hold for one change at a time. So each further trade needs a wider
/// margin, and once the part `pace` of the budget has changed hands it must double the worth.
pub(super) fn exchange(
    start: &Defence,
    arcs: &Arcs,
    budget: &Budget,
    worth: &Worth,
    pace: f64,
) -> Defence {
    let rated = |block: Block| (block.worth(arcs, worth) / block.cost(budget), block);
    let mut held: Vec<_> = blocks(start).map(rated).collect();
    held.sort_unstable_by(best_first);
    let mut counts = [start.nodes.len(), start.edges.len()];
    let affords = |[nodes, edges]: [usize; 2]| budget.affords(nodes, edges);
    let kind = |block| usize::from(matches!(block, Block::Edge(..)));

    let has_room = affords([counts[0] + 1, counts[1]]) || affords([counts[0], counts[1] + 1]);
    let least = held.last().filter(|_| !has_room).map_or(0.0, |it| it.0.max(0.0));
    let mut offers: Vec<_> = open(arcs, budget).map(rated).filter(|it| it.0 > least).collect();
    offers.sort_unstable_by(best_first);

    let (mut taken, mut touched) = (Vec::new(), BTreeSet::new());
    let (mut traded, mut spent) = (0.0, 0.0);
    for (rate, block) in offers {
        let ends = match block {
            Block::Node(v) => [v; 2],
            Block::Edge(u, v) => [u, v],
        };
        if spent > FILLING * budget.total {
            break;
        }
        if ends.iter().any(|v| touched.contains(&v.index())) {
            continue;
        }
        let (mut after, mut kept) = (counts, held.len());
        after[kind(block)] += 1;
        let margin = 1.0 + traded / (pace * budget.total);
        while !affords(after)
            && traded <= MOST_PACES * pace * budget.total
            && kept > 0
            && held[kept - 1].0 * margin < rate
        {
            kept -= 1;
            after[kind(held[kept].1)] -= 1;
        }
        if !affords(after) {
            continue;
        }
        traded += if kept < held.len() { block.cost(budget) } else { 0.0 };
        spent += block.cost(budget);
        counts = after;
        held.truncate(kept);
        taken.push(block);
        if let Block::Node(v) = block {
            let tight = arcs.open(v.index()).filter(|&(_, chance)| chance >= TIGHT);
            touched.extend(tight.map(|(u, _)| u).chain([v.index()]));
        }
    }
    defence(held.into_iter().map(|(_, block)| block).chain(taken))
}

/// The `count` affordable defences that gain most by giving up a block, taking one, or both.
pub(super) fn swaps(
    start: &Defence,
    arcs: &Arcs,
    budget: &Budget,
    worth: &Worth,
    count: usize,
) -> Vec<Defence> {
    let valued = |block: Block| (block.worth(arcs, worth), Some(block));
    let mut offers: Vec<_> = open(arcs, budget).map(valued).collect();
    offers.sort_unstable_by(best_first);
    offers.truncate(count);
    offers.push((0.0, None));
    let held = blocks(start).map(valued).chain([(0.0, None)]);
    let with_offers =
        |(loss, out): (f64, _)| offers.iter().map(move |&(gain, new)| (gain - loss, (out, new)));
    let mut pairs: Vec<_> = held.flat_map(with_offers).collect();
    pairs.sort_unstable_by(best_first);
    let swapped = pairs.into_iter().map(|(_, (out, new))| {
        defence(blocks(start).filter(|&block| Some(block) != out).chain(new))
    });
    swapped.filter(|other| other != start && budget.allows(other)).take(count).collect()
}

fn best_first<T: Ord>(a: &(f64, T), b: &(f64, T)) -> Ordering {
    b.0.total_cmp(&a.0).then(a.1.cmp(&b.1))
}

fn blocks(Defence { nodes, edges }: &Defence) -> impl Iterator<Item = Block> {
    let nodes = nodes.iter().map(|&v| Block::Node(v));
    nodes.chain(edges.iter().map(|&(u, v)| Block::Edge(u, v)))
}

/// What could be blocked next. An edge that costs as much as a node is left to its ends.
fn open(arcs: &Arcs, budget: &Budget) -> impl Iterator<Item = Block> {
    let net = arcs.net;
    let is_open = |v: NodeIndex| !arcs.is_blocked[v.index()];
    let nodes = net.nodes().filter(move |&v| is_open(v) && !net.is_source(v));
    let has_edges = budget.edge_cost.is_some_and(|cost| cost < budget.node_cost);
    let edges = has_edges.then(|| net.edges()).into_iter().flatten().filter(move |&(u, v)| {
        is_open(u) && is_open(v) && arcs.of_edge((u, v)).all(|arc| !arcs.is_cut[arc])
    });
    nodes.map(Block::Node).chain(edges.map(|(u, v)| Block::Edge(u, v)))
}

/// These blocks, without the edges of blocked nodes.
fn defence(blocks: impl Iterator<Item = Block>) -> Defence {
    let (mut nodes, mut edges) = (BTreeSet::new(), Vec::new());
    for block in blocks {
        match block {
            Block::Node(v) => drop(nodes.insert(v)),
            Block::Edge(u, v) => edges.push((u, v)),
        }
    }
    edges.retain(|(u, v)| !nodes.contains(u) && !nodes.contains(v));
    Defence::new(nodes).with_edges(edges)
}
