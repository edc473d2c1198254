//! Greedy blocking against fixed seeds.
//!
//! In one world, removing `v` saves exactly the nodes whose every path from the seeds passes
//! through `v`: its subtree in the dominator tree. One tree thus prices all nodes at once.
//! The arcs keep the probabilities that they have in the unblocked network.

use std::cmp::Reverse;

use aib_model::{Options, Progress, Result};
use rayon::prelude::*;

use super::rank_key;
use crate::diffusion::{Picked, Purpose, Worlds, choose_seeds, lift_to_dominators, sample_cascade};
use crate::parallel::{add_to, in_pool};
use crate::{Attacker, Network, NodeIndex};

/// The arcs to examine for each blocked node, which limits its worlds on a large network.
pub(crate) const ARCS_PER_STEP: usize = 1 << 21;
/// The worlds of a step are summed in this many parts, whatever the number of threads.
const PARTS: usize = 16;

/// Up to `count` nodes, none of them a seed, while blocking them saves something.
pub(super) fn order(
    net: &Network,
    count: usize,
    attacker: &Attacker,
    options: &Options,
) -> Result<Picked> {
    let Picked { nodes: seeds, is_cut_short } = choose_seeds(net, attacker, &options.share(0.3))?;
    let Some(worlds) = Worlds::new(net, attacker.diffusion, options.seed, Purpose::Blocking) else {
        // A dominated node passes nothing on, so it saves its own weight.
        let mut reached = sample_cascade(net, &seeds, attacker, options)?;
        reached.retain(|&v| net.weight(v) > 0.0 && seeds.binary_search(&v).is_err());
        reached.sort_by_key(|&v| Reverse(rank_key(net.weight(v))));
        return Ok(Picked { nodes: reached, is_cut_short });
    };
    in_pool(options, || {
        let mut blocked = vec![false; net.node_count()];
        let mut order = Vec::new();
        while order.len() < count {
            let savings = savings(&worlds, &seeds, &blocked, order.len(), attacker, options);
            let best = most_saving(&savings, net.nodes().filter(|v| savings[v.index()] > 0.0));
            let Some(best) = best.filter(|_| !options.should_stop()) else { break };
            blocked[best.index()] = true;
            order.push(best);
            let progress = Progress::new("greedy blocking");
            options.report(progress.with_steps(order.len() as u64, count as u64));
        }
        Picked { nodes: order, is_cut_short: is_cut_short || options.should_stop() }
    })
}

/// GreedyReplace (Xie et al. 2023): blocks greedily among the seeds' audience, and then replaces
/// those blocks, last first, by the best of all nodes, until one is its own best replacement.
pub(super) fn replace(
    net: &Network,
    count: usize,
    attacker: &Attacker,
    options: &Options,
) -> Result<Picked> {
    let Some(worlds) = Worlds::new(net, attacker.diffusion, options.seed, Purpose::Blocking) else {
        return order(net, count, attacker, options);
    };
    let Picked { nodes: seeds, is_cut_short } = choose_seeds(net, attacker, &options.share(0.3))?;
    let mut audience = crate::Defence::new(seeds.iter().flat_map(|&seed| net.audience(seed))).nodes;
    audience.retain(|v| !seeds.contains(v));
    in_pool(options, || {
        let (mut blocked, mut nodes) = (vec![false; net.node_count()], Vec::new());
        while nodes.len() < count {
            let savings = savings(&worlds, &seeds, &blocked, nodes.len(), attacker, options);
            let best =
                most_saving(&savings, audience.iter().copied().filter(|v| !blocked[v.index()]));
            let Some(best) = best.filter(|_| !options.should_stop()) else { break };
            blocked[best.index()] = true;
            nodes.push(best);
        }
        for (step, node) in (nodes.len()..).zip(nodes.iter_mut().rev()) {
            blocked[node.index()] = false;
            let savings = savings(&worlds, &seeds, &blocked, step, attacker, options);
            let best = most_saving(&savings, net.nodes().filter(|v| savings[v.index()] > 0.0));
            let Some(best) = best.filter(|best| best != node && !options.should_stop()) else {
                break;
            };
            blocked[best.index()] = true;
            *node = best;
        }
        Picked { nodes, is_cut_short: is_cut_short || options.should_stop() }
    })
}

/// What blocking each node saves, summed over the worlds of one step.
fn savings(
    worlds: &Worlds,
    seeds: &[NodeIndex],
    blocked: &[bool],
    step: usize,
    attacker: &Attacker,
    options: &Options,
) -> Vec<f64> {
    let part = |part| {
        let mut tree = Tree::new(worlds.net);
        for index in (part..attacker.samples).step_by(PARTS) {
            if tree.examined >= ARCS_PER_STEP / PARTS || options.should_stop() {
                break;
            }
            let world = worlds.get(step * attacker.samples + index);
            tree.add(seeds, |u| world.audience(u).filter(|&v| !blocked[v as usize]));
        }
        tree.savings
    };
    let mut savings = vec![0.0; blocked.len()];
    let parts: Vec<_> = (0..PARTS).into_par_iter().map(part).collect();
    parts.iter().for_each(|part| add_to(&mut savings, part));
    savings
}

fn most_saving(savings: &[f64], nodes: impl Iterator<Item = NodeIndex>) -> Option<NodeIndex> {
    nodes.min_by_key(|v| Reverse(rank_key(savings[v.index()])))
}

/// Dominator trees over places in breadth-first order. Place 0 is a root above the seeds.
struct Tree<'a> {
    net: &'a Network,
    /// Each node's place, or 0 if it was not reached.
    place: Vec<u32>,
    nodes: Vec<u32>,
    parent: Vec<u32>,
    /// The live arcs, between places.
    arcs: Vec<(u32, u32)>,
    examined: usize,
    savings: Vec<f64>,
}

impl<'a> Tree<'a> {
    fn new(net: &'a Network) -> Self {
        let (place, savings) = (vec![0; net.node_count()], vec![0.0; net.node_count()]);
        Self { net, place, nodes: vec![0], parent: vec![0], arcs: Vec::new(), examined: 0, savings }
    }

    /// Adds what each node saves in the world whose arcs `live` gives.
    fn add<I: Iterator<Item = u32>>(&mut self, seeds: &[NodeIndex], live: impl Fn(u32) -> I) {
        seeds.iter().for_each(|seed| self.reach(0, seed.index() as u32));
        let mut head = 1;
        while let Some(&u) = self.nodes.get(head) {
            self.examined += 1 + self.net.outgoing(u as usize).len();
            live(u).for_each(|v| self.reach(head as u32, v));
            head += 1;
        }
        lift_to_dominators(&mut self.parent, &self.arcs);
        let mut below = vec![0.0; self.nodes.len()];
        for place in (1 + seeds.len()..self.nodes.len()).rev() {
            let saved = below[place] + self.net.weight(self.nodes[place].into());
            self.savings[self.nodes[place] as usize] += saved;
            below[self.parent[place] as usize] += saved;
        }
        self.nodes.drain(1..).for_each(|v| self.place[v as usize] = 0);
        self.parent.truncate(1);
        self.arcs.clear();
    }

    fn reach(&mut self, from: u32, v: u32) {
        let place = &mut self.place[v as usize];
        if *place == 0 {
            *place = self.nodes.len() as u32;
            self.nodes.push(v);
            self.parent.push(from);
        }
        self.arcs.push((from, *place));
    }
}
