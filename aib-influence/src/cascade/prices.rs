//! What each block is worth, from running means over the worlds of recent steps.
//!
//! A node is worth what it relays, plus its lead as a seed. Both mean the same whether the node is
//! blocked or open, so samples stay useful across an exchange.
//!
//! Where the `d` arcs into a node share its attention, closing one multiplies the chances of the
//! others by `d / (d - 1)`. The spread's derivative in the logarithm of an arc's chance is that
//! arc's flow, so to first order the block gives back `1 / (d - 1)` of the others' flows.

use super::arcs::Arcs;
use super::sample::{Findings, Tally};
use super::seeder::Seeder;
use crate::Defence;

/// The open nodes that are watched: for each seed, and in any case.
const POOL: [usize; 2] = [5, 40];
/// The first guess of a gain counts as so many worlds.
const GUESS: f64 = 4.0;
/// A gain that is seldom tried ages at least this fast, relative to a watched one.
const SLOWEST: f64 = 0.15;

/// The nodes that are tried in every world: likely seeds, and blocks that may soon be freed.
pub(super) struct Watched {
    /// In ascending order.
    pub nodes: Vec<u32>,
    pub has: Vec<bool>,
}

/// How much lower the spread is with each block than without it.
pub(super) struct Worth {
    pub nodes: Vec<f64>,
    /// Empty unless edges can be blocked.
    pub arcs: Vec<f64>,
}

pub(super) struct Prices {
    /// Each node's mean gain as a seed, and the worlds behind it.
    pub gains: Vec<f64>,
    trials: Vec<f64>,
    /// Fading sums of a [`Tally`]'s findings, and of the worlds.
    relays: Vec<f64>,
    estates: Vec<f64>,
    bequests: Vec<f64>,
    flows: Vec<f64>,
    worlds: f64,
    has_edges: bool,
    /// The findings leave out what a block gives the other arcs.
    has_backlash: bool,
}

impl Prices {
    pub fn new(arcs: &Arcs, has_edges: bool, has_backlash: bool) -> Self {
        let n = arcs.net.node_count();
        let mut gains: Vec<f64> = (0..n).map(|v| arcs.weight(v)).collect();
        for _hop in 0..2 {
            let onward = |v| arcs.open(v).map(|(u, chance)| chance * gains[u]).sum::<f64>();
            gains = (0..n).map(|v| arcs.weight(v) + onward(v)).collect();
        }
        let flows = vec![0.0; if has_edges || has_backlash { arcs.heads.len() } else { 0 }];
        let [relays, estates, bequests] = [(); 3].map(|()| vec![0.0; n]);
        let trials = vec![GUESS; n];
        Self {
            gains,
            trials,
            relays,
            estates,
            bequests,
            flows,
            worlds: 0.0,
            has_edges,
            has_backlash,
        }
    }

    pub fn has_flows(&self) -> bool {
        !self.flows.is_empty()
    }

    pub fn watched(&self, arcs: &Arcs, seeder: &Seeder, defence: &Defence) -> Watched {
        let mut has = vec![false; self.gains.len()];
        let mut watch = |mut scored: Vec<(f64, usize)>, count: usize| {
            if count < scored.len() {
                scored
                    .select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            }
            scored.iter().take(count).for_each(|&(_, v)| has[v] = true);
        };
        if seeder.count > 0 {
            // A gain that rests on few worlds gets the benefit of the doubt.
            let hope = |v: usize| (self.gains[v] * (1.0 + self.trials[v].sqrt().recip()), v);
            let open = (0..self.gains.len()).filter(|&v| !arcs.is_blocked[v]);
            watch(open.map(hope).collect(), POOL[0] * seeder.count + POOL[1]);
        }
        let held = defence.nodes.iter().map(|v| v.index());
        let held = held.map(|v| (-self.relay(v) - self.lead(seeder, v), v));
        watch(held.collect(), 8 + defence.nodes.len() / 5);
        for seed in seeder.seeds.iter().filter(|seed| seed.chance > 0.05) {
            has[seed.node as usize] = true;
        }
        Watched { nodes: (0..has.len() as u32).filter(|&v| has[v as usize]).collect(), has }
    }

    /// Adds the findings of a step, and keeps the part `memory` of the earlier ones.
    pub fn learn(&mut self, tallies: &[Tally], worlds: usize, memory: f64) {
        let add = |sums: &mut [f64], findings: fn(&Tally) -> &Findings| {
            sums.iter_mut().for_each(|sum| *sum *= memory);
            for &(at, weight) in tallies.iter().flat_map(findings) {
                sums[at as usize] += f64::from(weight);
            }
        };
        add(&mut self.relays, |tally| &tally.relays);
        add(&mut self.estates, |tally| &tally.estates);
        add(&mut self.bequests, |tally| &tally.bequests);
        add(&mut self.flows, |tally| &tally.flows);
        self.worlds = self.worlds * memory + worlds as f64;

        let mut fresh = vec![[0.0; 2]; self.gains.len()];
        for &(v, gain, trials) in tallies.iter().flat_map(|tally| &tally.gains) {
            let [sum, count] = &mut fresh[v as usize];
            (*sum, *count) = (*sum + f64::from(gain), *count + f64::from(trials));
        }
        for (v, [sum, count]) in fresh.into_iter().enumerate().filter(|(_, it)| it[1] > 0.0) {
            let age = (count / worlds as f64).clamp(SLOWEST, 1.0);
            let kept = self.trials[v] * (1.0 - age * (1.0 - memory));
            self.trials[v] = kept + count;
            self.gains[v] = (self.gains[v] * kept + sum) / self.trials[v];
        }
    }

    pub fn worth(&self, arcs: &Arcs, seeder: &Seeder, watched: &Watched) -> Worth {
        let n = self.gains.len();
        // Among so many rough gains, some are bound to look large.
        let is_known = |v: usize| watched.has[v] || arcs.is_blocked[v];
        let own = |v| self.relay(v) + if is_known(v) { self.lead(seeder, v) } else { 0.0 };
        let flow = |arc: usize| self.flows[arc] / self.worlds;
        let mut worth = Worth {
            nodes: (0..n).map(own).collect(),
            arcs: (0..if self.has_edges { self.flows.len() } else { 0 }).map(flow).collect(),
        };
        if !self.has_backlash {
            return worth;
        }
        let mut inflows = vec![0.0; n];
        for arc in (0..n).filter(|&u| !arcs.is_blocked[u]).flat_map(|u| arcs.of(u)) {
            inflows[arcs.heads[arc] as usize] += if arcs.passes(arc) { flow(arc) } else { 0.0 };
        }
        for (u, arc) in (0..n).flat_map(|u| arcs.of(u).map(move |arc| (u, arc))) {
            let v = arcs.heads[arc] as usize;
            let backlash = match arcs.in_degrees[v] {
                degree if arcs.is_blocked[u] || arcs.is_cut[arc] => {
                    inflows[v] / f64::from(degree + 1)
                }
                degree if degree == 1 || arcs.is_blocked[v] => 0.0,
                degree => (inflows[v] - flow(arc)) / f64::from(degree - 1),
            };
            worth.nodes[u] -= if arcs.is_cut[arc] { 0.0 } else { backlash };
            if self.has_edges {
                worth.arcs[arc] -= backlash;
            }
        }
        worth
    }

    fn relay(&self, v: usize) -> f64 {
        self.relays[v] / self.worlds.max(1.0)
    }

    fn lead(&self, seeder: &Seeder, v: usize) -> f64 {
        let inherited =
            if self.estates[v] > 0.0 { self.bequests[v] / self.estates[v] } else { 0.0 };
        seeder.lead(self.gains[v], inherited)
    }
}
