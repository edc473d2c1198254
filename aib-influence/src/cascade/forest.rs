//! What each node and arc adds under linear thresholds, from worlds that are drawn whole.
//!
//! In a world every open node has one parent, and is reached if its ancestors include a seed. So one
//! pass prices all nodes, however many arcs there are. A node's *span* is all that hangs on it: its
//! subtree without other seeds, or for a node on a cycle the whole component.
//!
//! A block is priced by the world that it would make. The children of a node that is blocked take
//! a second parent, and a node that is freed takes each head from its parent with the arc's chance.
//! Both are priced as if they were no seeds, since that right has a price of its own.

use std::ops::Range;

use super::arcs::{Arcs, draw};
use super::sample::{SELDOM, Survey, Tally};
use crate::diffusion::mix;

/// What a node costs in one world, in draws.
pub(super) const EFFORT: usize = 16;
/// An orphan is given up after so many second parents that are orphans too.
const MOST_HOPS: usize = 6;
const NONE: u32 = u32::MAX;

/// The arcs into each node from open nodes, as tails and arcs, and the cut arcs between open nodes.
pub(super) struct Inlets {
    starts: Vec<usize>,
    arcs: Vec<(u32, u32)>,
    cuts: Vec<(u32, u32)>,
}

impl Inlets {
    pub fn new(arcs: &Arcs) -> Self {
        let mut starts = vec![0];
        arcs.in_degrees
            .iter()
            .for_each(|&count| starts.push(starts[starts.len() - 1] + count as usize));
        let mut next = starts.clone();
        let mut inlets =
            Self { arcs: vec![(0, 0); starts[starts.len() - 1]], starts, cuts: Vec::new() };
        for u in (0..arcs.is_blocked.len()).filter(|&u| !arcs.is_blocked[u]) {
            for arc in arcs.of(u) {
                let (v, inlet) = (arcs.heads[arc] as usize, (u as u32, arc as u32));
                if !arcs.is_cut[arc] {
                    inlets.arcs[next[v]] = inlet;
                    next[v] += 1;
                } else if !arcs.is_blocked[v] {
                    inlets.cuts.push(inlet);
                }
            }
        }
        inlets
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    parent: u32,
    /// The arc from the parent, and the parent that it would take instead.
    arc: u32,
    second: u32,
    /// Its children that are not yet counted. In the end only nodes on cycles have one.
    waiting: u32,
    /// Its span's places in a preorder, and the next place to give to a child.
    first: u32,
    count: u32,
    next: u32,
    /// The weight of its span, and of the part that stays with it if its cycle is broken.
    span: f32,
    own: f32,
    is_seed: bool,
    is_reached: bool,
}

impl Node {
    fn places(&self) -> Range<u32> {
        self.first..self.first + self.count
    }

    fn hangs_on(&self) -> Option<usize> {
        (!self.is_seed && self.parent != NONE).then_some(self.parent as usize)
    }
}

#[derive(Default)]
struct Forest {
    nodes: Vec<Node>,
    /// Each node's own place. That of a node on a cycle is not the first of its span.
    places: Vec<u32>,
    /// The open nodes that are on no cycle, children first.
    order: Vec<u32>,
}

/// The findings of the worlds with these numbers, or nothing once `should_stop` says so.
pub(super) fn simulate(
    survey: &Survey,
    inlets: &Inlets,
    worlds: impl Iterator<Item = usize>,
    should_stop: impl Fn() -> bool,
) -> Option<Tally> {
    let (arcs, n) = (survey.arcs, survey.arcs.is_blocked.len());
    let (mut forest, mut tally, mut count) = (Forest::default(), Tally::default(), 0.0);
    let (mut relays, mut gains) = (vec![0.0; n], vec![0.0; n]);
    let (open, blocked): (Vec<_>, Vec<_>) = (0..n).partition(|&v| !arcs.is_blocked[v]);
    for index in worlds {
        if should_stop() {
            return None;
        }
        let key = mix(survey.key, index as u64);
        forest.grow(survey, inlets, key);
        forest.measure(&open);
        open.iter().for_each(|&v| forest.price_open(v, &mut relays, &mut gains));
        for &u in &blocked {
            let period = if survey.watched.has[u] { 1 } else { SELDOM };
            if (index + u).is_multiple_of(period) {
                let [relay, gain] = forest.price_blocked(arcs, u, key);
                relays[u] += period as f32 * relay;
                tally.gains.push((u as u32, gain, 1.0));
                tally.draws += arcs.of(u).len();
            }
        }
        if survey.has_flows {
            forest.price_arcs(arcs, &open, inlets, &mut tally);
        }
        tally.draws += EFFORT * n;
        count += 1.0;
    }
    tally.relays = (0..).zip(relays).collect();
    tally.gains.extend(open.iter().map(|&v| (v as u32, gains[v], count)));
    Some(tally)
}

impl Forest {
    /// Draws the parents and the seeds.
    fn grow(&mut self, survey: &Survey, inlets: &Inlets, key: u64) {
        let node = |(v, ends): (usize, &[usize])| {
            let (arcs, bits) = (&inlets.arcs[ends[0]..ends[1]], mix(key, v as u64));
            let below =
                |count: usize, bits: u64| ((bits as u32 as u64 * count as u64) >> 32) as usize;
            let first = below(arcs.len(), bits);
            let other = below(arcs.len().saturating_sub(1), bits >> 32);
            let (parent, arc) = arcs.get(first).copied().unwrap_or((NONE, NONE));
            let second = arcs.get(other + usize::from(other >= first)).map_or(NONE, |it| it.0);
            Node {
                parent,
                arc,
                second,
                count: 1,
                span: survey.arcs.weight(v) as f32,
                ..Node::default()
            }
        };
        self.nodes.clear();
        self.nodes.extend(inlets.starts.windows(2).enumerate().map(node));
        self.places.resize(self.nodes.len(), 0);
        survey.seeds(key).for_each(|v| self.nodes[v as usize].is_seed = true);
    }

    /// Finds the spans, and who is reached.
    fn measure(&mut self, open: &[usize]) {
        let Self { nodes, places, order } = self;
        for &v in open {
            if let Some(u) = nodes[v].hangs_on() {
                nodes[u].waiting += 1;
            }
        }
        order.clear();
        order.extend(open.iter().filter(|&&v| nodes[v].waiting == 0).map(|&v| v as u32));
        let mut done = 0;
        while let Some(child) = order.get(done).map(|&v| nodes[v as usize]) {
            if let Some(u) = child.hangs_on() {
                let node = &mut nodes[u];
                (node.count, node.span) = (node.count + child.count, node.span + child.span);
                node.waiting -= 1;
                order.extend((node.waiting == 0).then_some(u as u32));
            }
            done += 1;
        }
        let mut free = 0;
        for &start in open {
            if nodes[start].waiting == 0 || nodes[start].next > 0 {
                continue;
            }
            let (first, mut span, mut v) = (free, 0.0, start);
            while nodes[v].next == 0 {
                (places[v], nodes[v].next, nodes[v].own) = (free, free + 1, nodes[v].span);
                (free, span) = (free + nodes[v].count, span + nodes[v].span);
                v = nodes[v].parent as usize;
            }
            loop {
                (nodes[v].first, nodes[v].count, nodes[v].span) = (first, free - first, span);
                v = nodes[v].parent as usize;
                if v == start {
                    break;
                }
            }
        }
        for v in order.iter().rev().map(|&v| v as usize) {
            let Node { count, is_seed, .. } = nodes[v];
            let (next, is_reached) = match nodes[v].hangs_on().map(|u| &mut nodes[u]) {
                Some(parent) => (&mut parent.next, parent.is_reached),
                None => (&mut free, is_seed),
            };
            let first = std::mem::replace(next, *next + count);
            places[v] = first;
            (nodes[v].first, nodes[v].next, nodes[v].is_reached) = (first, first + 1, is_reached);
        }
    }

    fn spans(&self, node: &Node, v: u32) -> bool {
        node.places().contains(&self.places[v as usize])
    }

    /// Whether `node` would be reached with this `parent`.
    fn feeds(&self, parent: u32, node: &Node) -> bool {
        parent != NONE && self.nodes[parent as usize].is_reached && !self.spans(node, parent)
    }

    /// Adds what `v` relays and gains, and takes from its parent what it would keep without it.
    fn price_open(&self, v: usize, relays: &mut [f32], gains: &mut [f32]) {
        let node = &self.nodes[v];
        let is_fed = if node.is_seed { self.feeds(node.parent, node) } else { node.is_reached };
        *(if is_fed { &mut relays[v] } else { &mut gains[v] }) += node.span;
        if let Some(u) = node.hangs_on()
            && self.is_adopted(v, u)
        {
            relays[u] -= node.span - if node.waiting > 0 { self.nodes[u].own } else { 0.0 };
        }
    }

    /// Whether the child `v` of `u` is reached once all those children take their second parents.
    fn is_adopted(&self, mut v: usize, u: usize) -> bool {
        for _ in 0..MOST_HOPS {
            let second = self.nodes[v].second;
            if second == NONE || !self.spans(&self.nodes[u], second) {
                return second != NONE && self.nodes[second as usize].is_reached;
            }
            v = second as usize;
            while self.nodes[v].parent as usize != u {
                v = self.nodes[v].parent as usize;
            }
        }
        false
    }

    /// What the blocked `u` would relay, and gain as a seed.
    fn price_blocked(&self, arcs: &Arcs, u: usize, key: u64) -> [f32; 2] {
        let takes = |&arc: &usize| draw(!key, arc as u64) < arcs.chances[arc] && arcs.passes(arc);
        let heads = arcs.of(u).filter(takes).map(|arc| &self.nodes[arcs.heads[arc] as usize]);
        let mut taken: Vec<_> = heads.filter(|head| !head.is_seed).collect();
        taken.sort_unstable_by_key(|head| (head.first, !head.count));
        taken.dedup_by(|inner, outer| outer.places().contains(&inner.first));
        let weight = |is_reached| -> f32 {
            taken.iter().filter(|head| head.is_reached == is_reached).map(|head| head.span).sum()
        };
        let Node { parent, span: own, .. } = self.nodes[u];
        let is_fed = parent != NONE
            && self.nodes[parent as usize].is_reached
            && taken.iter().all(|head| !self.spans(head, parent));
        let (old, new) = (weight(true), own + weight(false));
        if is_fed { [new, 0.0] } else { [-old, old + new] }
    }

    fn price_arcs(&self, arcs: &Arcs, open: &[usize], inlets: &Inlets, tally: &mut Tally) {
        let change = |node: &Node, parent| {
            node.span * (f32::from(self.feeds(parent, node)) - f32::from(node.is_reached))
        };
        let children = open.iter().map(|&v| &self.nodes[v]).filter(|it| it.hangs_on().is_some());
        let kept = children.map(|node| (node.arc, -change(node, node.second)));
        let cut = inlets.cuts.iter().filter_map(|&(u, arc)| {
            let head = &self.nodes[arcs.heads[arc as usize] as usize];
            (!head.is_seed).then(|| (arc, arcs.chances[arc as usize] * change(head, u)))
        });
        tally.flows.extend(kept.chain(cut).filter(|&(_, flow)| flow != 0.0));
    }
}
