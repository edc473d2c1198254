//! The network under a changing defence, laid out for sampling.
//!
//! Blocked nodes and edges keep their arcs, with the chances that they would have if they alone
//! were freed. That is how a block that is held gets its price.

use std::ops::Range;

use crate::diffusion::mix;
use crate::{Defence, Diffusion, Network, NodeIndex};

/// Below this chance it is faster to jump from one live arc to the next than to try each.
const RARE: f32 = 0.13;

pub(super) struct Arcs<'a> {
    pub net: &'a Network,
    diffusion: Diffusion,
    /// The mean weight, or 1 if that is 0.
    unit: f64,
    starts: Vec<usize>,
    pub heads: Vec<u32>,
    pub chances: Vec<f32>,
    /// Under thresholds, an arc is live if its head's draw lies within its chance above this.
    floors: Vec<f32>,
    /// For each node the largest chance of its arcs, and `1 / ln(1 - that)`.
    peaks: Vec<[f32; 2]>,
    pub is_blocked: Vec<bool>,
    pub is_cut: Vec<bool>,
    /// The arcs into each node that are not cut, from nodes that are not blocked.
    pub in_degrees: Vec<u32>,
}

impl<'a> Arcs<'a> {
    /// Under domination only the network's sources pass anything on.
    pub fn new(net: &'a Network, diffusion: Diffusion, defence: &Defence) -> Self {
        let n = net.node_count();
        let (mut starts, mut heads, mut chances) = (vec![0], Vec::new(), Vec::new());
        for u in 0..n {
            heads.extend(net.outgoing(u));
            starts.push(heads.len());
            chances.extend(net.outgoing(u).iter().map(|&v| match diffusion {
                Diffusion::Domination => f32::from(net.is_source(NodeIndex::new(u))),
                Diffusion::IndependentCascade(p) => p as f32,
                Diffusion::EdgeCascade | Diffusion::EdgeThreshold => net.chance(u as u32, v) as f32,
                Diffusion::WeightedCascade | Diffusion::LinearThreshold => 0.0,
            }));
        }
        let mean: f64 = net.nodes().map(|v| net.weight(v) / n as f64).sum();
        let has_thresholds =
            matches!(diffusion, Diffusion::LinearThreshold | Diffusion::EdgeThreshold);
        let mut arcs = Self {
            net,
            diffusion,
            unit: if mean > 0.0 { mean } else { 1.0 },
            starts,
            floors: vec![0.0; if has_thresholds { heads.len() } else { 0 }],
            is_cut: vec![false; heads.len()],
            heads,
            chances,
            peaks: Vec::new(),
            is_blocked: vec![false; n],
            in_degrees: vec![0; n],
        };
        arcs.block(defence);
        arcs
    }

    /// Whether a block strengthens the other arcs into the nodes that it influenced.
    pub fn are_shared(&self) -> bool {
        matches!(self.diffusion, Diffusion::WeightedCascade | Diffusion::LinearThreshold)
    }

    pub fn of(&self, u: usize) -> Range<usize> {
        self.starts[u]..self.starts[u + 1]
    }

    /// The one or two arcs of an edge.
    pub fn of_edge(&self, (u, v): (NodeIndex, NodeIndex)) -> impl Iterator<Item = usize> {
        let ways = [(u, v), (v, u)].into_iter().take(if self.net.is_directed() { 1 } else { 2 });
        ways.filter_map(|(u, v)| {
            let at = self.net.outgoing(u.index()).binary_search(&(v.index() as u32)).ok()?;
            Some(self.starts[u.index()] + at)
        })
    }

    /// The heads and chances of the arcs from `u` that are open, or would be if `u` were.
    pub fn open(&self, u: usize) -> impl Iterator<Item = (usize, f64)> {
        let arcs = self.of(u).filter(|&arc| self.passes(arc));
        arcs.map(|arc| (self.heads[arc] as usize, f64::from(self.chances[arc])))
    }

    pub fn passes(&self, arc: usize) -> bool {
        !self.is_cut[arc] && !self.is_blocked[self.heads[arc] as usize]
    }

    /// In mean weights, so that sums of any weights fit an `f32`.
    pub fn weight(&self, v: usize) -> f64 {
        self.net.weight(NodeIndex::new(v)) / self.unit
    }

    /// Replaces the defence.
    pub fn block(&mut self, defence: &Defence) {
        self.is_blocked.fill(false);
        self.is_cut.fill(false);
        defence.nodes.iter().for_each(|v| self.is_blocked[v.index()] = true);
        let cuts: Vec<_> = defence.edges.iter().flat_map(|&edge| self.of_edge(edge)).collect();
        cuts.into_iter().for_each(|arc| self.is_cut[arc] = true);
        if self.are_shared() {
            self.share();
        } else if !self.peaks.is_empty() {
            return;
        }
        let peak = |u| self.chances[self.of(u)].iter().copied().fold(0.0, f32::max);
        let peaks = (0..self.is_blocked.len()).map(peak).map(|p| [p, (-p).ln_1p().recip()]);
        self.peaks = peaks.collect();
        if !self.floors.is_empty() {
            self.stack();
        }
    }

    fn share(&mut self) {
        self.in_degrees.fill(0);
        for u in (0..self.is_blocked.len()).filter(|&u| !self.is_blocked[u]) {
            for arc in self.of(u) {
                self.in_degrees[self.heads[arc] as usize] += u32::from(!self.is_cut[arc]);
            }
        }
        for u in 0..self.is_blocked.len() {
            for arc in self.of(u) {
                let extra = u32::from(self.is_blocked[u] || self.is_cut[arc]);
                self.chances[arc] =
                    1.0 / (self.in_degrees[self.heads[arc] as usize] + extra) as f32;
            }
        }
    }

    /// Gives the arcs into a node disjoint ranges of its draw. A closed arc that has no share of
    /// its own takes a range at random from the others.
    fn stack(&mut self) {
        let mut filled = vec![0.0; self.is_blocked.len()];
        for u in 0..self.is_blocked.len() {
            for arc in self.of(u) {
                if self.are_shared() && (self.is_blocked[u] || self.is_cut[arc]) {
                    self.floors[arc] = draw(0, arc as u64) * (1.0 - self.chances[arc]);
                } else {
                    self.floors[arc] = filled[self.heads[arc] as usize];
                    filled[self.heads[arc] as usize] += self.chances[arc];
                }
            }
        }
    }

    /// About what [`live`](Self::live) costs at `u`, in draws. A node or a jump costs several.
    pub fn effort(&self, u: usize) -> usize {
        let (degree, [peak, _]) = (self.of(u).len(), self.peaks[u]);
        let tries_each = !self.floors.is_empty() || peak >= RARE;
        4 + if tries_each { degree } else { (degree as f32 * peak / RARE) as usize }
    }

    /// Visits the arcs from `u` that are live in the world `key`, closed ones included.
    #[inline]
    pub fn live(&self, key: u64, u: usize, mut visit: impl FnMut(usize)) {
        let (arcs, [peak, stride]) = (self.of(u), self.peaks[u]);
        if !self.floors.is_empty() {
            let above = |arc: usize| draw(key, self.heads[arc].into()) - self.floors[arc];
            arcs.filter(|&arc| (0.0..self.chances[arc]).contains(&above(arc))).for_each(visit);
        } else if peak >= RARE {
            arcs.filter(|&arc| draw(key, arc as u64) < self.chances[arc]).for_each(visit);
        } else if peak > 0.0 {
            // The gaps between arcs that are live at the peak chance are geometric.
            let mut arc = arcs.start;
            while arc < arcs.end {
                arc = arc.saturating_add(((1.0 - draw(key, arc as u64)).ln() * stride) as usize);
                if arc >= arcs.end {
                    break;
                }
                if self.chances[arc] == peak || draw(!key, arc as u64) * peak < self.chances[arc] {
                    visit(arc);
                }
                arc += 1;
            }
        }
    }
}

/// A number from 0 to below 1.
#[inline]
pub(super) fn draw(key: u64, index: u64) -> f32 {
    (mix(key, index) >> 40) as i32 as f32 / (1 << 24) as f32
}
