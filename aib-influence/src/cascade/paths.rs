//! Anneals blocked nodes against a count of paths, which needs no samples.
//!
//! A node's *load* is its weight, plus for each open arc its chance times the head's load without the
//! arc back. That sums over walks that never turn round, which is close to the node's spread where
//! cascades are small. Walks that meet count twice, so each arc after the first is damped.
//!
//! The energy is the sum of the attacker's `k` largest loads, which is `k level` plus each load's
//! excess over the level. A move counts the excess of the node and its influencers exactly, and that
//! of nodes further off by the *traffic* that seeds send. The budget is priced, as in the dual search.
//! Nothing here is a proof: an attack judges the result.

use std::time::Instant;

use aib_model::{Options, Progress};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

use super::arcs::Arcs;
use super::loads::Loads;
use crate::diffusion::mix;
use crate::{Defence, NodeIndex};

/// The damping of the chain on each thread. Which suits depends on how often walks meet.
const DAMPINGS: [f32; 4] = [0.88, 0.72, 1.0, 0.55];
/// The first and the last temperature, in prices of a block.
const HEAT: [f64; 2] = [0.3, 0.03];
/// Loads settle just below any level, so at first it is pressed down by this many times the seeds.
const PRESSURE: f64 = 2.0;
/// The sweeps in each round, and for each node at most under a deadline.
const SWEEPS_PER_ROUND: u64 = 500;
const SWEEPS_PER_NODE: u64 = 200;
/// The sweeps that only let loads settle, and those after which it shows whether they stay small.
const SETTLING: u64 = 8;
const TRIAL: u64 = 200;
/// A move that is this many temperatures uphill is never made.
const FROZEN: f32 = 12.0;
const LONGEST_NAP: f32 = 16.0;

/// Defences of up to `count` nodes against `seeds` seeds, and none where cascades stay large.
/// The chances of `arcs` must not depend on the blocks.
pub(super) fn anneal(
    arcs: &Arcs,
    (count, seeds): (usize, usize),
    options: &Options,
) -> Vec<Defence> {
    let (sweeps, lanes) = match options.rounds {
        Some(rounds) => (SWEEPS_PER_ROUND.saturating_mul(rounds), 1),
        None => (SWEEPS_PER_NODE * arcs.net.node_count() as u64, rayon::current_num_threads()),
    };
    let lane = |lane: usize| {
        let options = options.clone().with_seed(mix(options.seed, lane as u64));
        Chain::new(Loads::new(arcs, DAMPINGS[lane]), (count, seeds), &options)?
            .cool(sweeps, &options)
    };
    (0..lanes.min(DAMPINGS.len())).into_par_iter().filter_map(lane).collect()
}

struct Chain {
    loads: Loads,
    rng: Pcg64Mcg,
    count: usize,
    seeds: usize,
    /// The energy that a block is worth, its least, and the blocks beyond the budget.
    price: f32,
    least_price: f32,
    surplus: f32,
    /// What blocking each node saved at its last visit, and the sweeps that it sits out.
    savings: Vec<f32>,
    naps: Vec<u8>,
}

impl Chain {
    fn new(mut loads: Loads, (count, seeds): (usize, usize), options: &Options) -> Option<Self> {
        let n = loads.len();
        let mut savings = vec![0.0; n];
        for _ in 0..SETTLING {
            for (v, saving) in savings.iter_mut().enumerate() {
                *saving = loads.visit(v);
                loads.pass_on(v, false);
            }
            loads.reset_level(seeds);
            if options.should_stop() {
                return None;
            }
        }
        let mut sorted = savings.clone();
        Some(Self {
            rng: Pcg64Mcg::seed_from_u64(options.seed),
            count,
            seeds,
            price: *sorted.select_nth_unstable_by(count.min(n - 1), |a, b| b.total_cmp(a)).1,
            least_price: 1e-3 * seeds as f32 / count as f32,
            surplus: (0..n).filter(|&v| !loads.is_open(v)).count() as f32 - count as f32,
            naps: vec![0; n],
            savings,
            loads,
        })
    }

    /// Cools over the `sweeps` or until the deadline, whichever ends first.
    fn cool(mut self, sweeps: u64, options: &Options) -> Option<Defence> {
        let (began, time) =
            (Instant::now(), options.remaining().filter(|_| options.rounds.is_none()));
        let mut tick = 0;
        for sweep in (0..sweeps).take_while(|_| !options.should_stop()) {
            let by_clock = time.map_or(0.0, |time| began.elapsed().div_duration_f64(time));
            let progress = by_clock.max(sweep as f64 / sweeps as f64).min(1.0);
            if (1e2 * progress) as u64 >= tick {
                options.report(Progress::new("counting paths").with_steps(tick, 100));
                tick += 1;
            }
            self.sweep((HEAT[0] * (HEAT[1] / HEAT[0]).powf(progress)) as f32);
            self.loads.move_level(self.seeds, PRESSURE.powf(1.0 - progress) as f32);
            if sweep == TRIAL && !self.loads.are_small() {
                return None;
            }
        }
        let mut blocked: Vec<_> =
            (0..self.loads.len()).filter(|&v| !self.loads.is_open(v)).collect();
        blocked.sort_by(|&a, &b| self.savings[b].total_cmp(&self.savings[a]));
        Some(Defence::new(blocked.into_iter().take(self.count).map(NodeIndex::new)))
    }

    fn sweep(&mut self, heat: f32) {
        let price = self.price.max(self.least_price);
        let temperature = heat * price;
        // How fast the price rises with each block beyond the budget.
        let stiffness = 0.2 * temperature + 0.5 * price / self.count as f32;
        for (v, nap) in self.naps.iter_mut().enumerate() {
            if *nap > 0 {
                *nap -= 1;
                continue;
            }
            self.savings[v] = self.loads.visit(v);
            let sign = if self.loads.is_open(v) { 1.0 } else { -1.0 };
            let charge = price + stiffness * (self.surplus + 0.5 * sign);
            let rise = sign * (charge - self.savings[v]) / temperature;
            let flips = rise < FROZEN && self.rng.random::<f32>() * (1.0 + rise.exp()) < 1.0;
            self.loads.pass_on(v, flips);
            match flips {
                true => self.surplus += sign,
                false => *nap = (2.0 * (rise - 2.0)).min(LONGEST_NAP) as u8,
            }
        }
        self.price = price + 0.1 * (stiffness * self.surplus).max(-price).min(price);
    }
}
