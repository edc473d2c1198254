//! Seeds and spreads from reverse-reachable sets, and how many sets to draw.
//!
//! The sets double until the seeds meet twice `samples` fresh sets, and do at most 1% worse on
//! those than on the sets that chose them, or until about 16 million nodes were visited. This is a
//! test of overfitting, not a proved confidence bound. Where cascades are large, a pilot fixes the
//! first seed, and later sets are abandoned as soon as they hold it.

use std::ops::Range;

use aib_model::Options;

use super::Picked;
use super::greedy::{Coverage, lazy_greedy};
use super::sets::{Index, STAGE, Sampler, Sets};
use super::world::{Walk, Worlds};
use crate::parallel::{Batch, add_to};
use crate::{Attacker, NodeIndex};

const FIRST_SETS: usize = 64;
/// Sampling ends once this many nodes were visited, which bounds time and memory.
const MOST_VISITS: usize = 1 << 24;
const PILOT_VISITS: usize = 1 << 21;
/// How much better seeds may look on the sets that chose them than on fresh ones.
const OVERFIT: f64 = 0.01;

pub(super) fn seeds(worlds: &Worlds, attacker: &Attacker, options: &Options) -> Picked {
    let Some(sampler) = Sampler::new(worlds) else { return Picked::in_full(Vec::new()) };
    // Indexing the sets and covering them takes about as long as drawing them.
    let own = options.share(0.3);
    let (seeds, settled) = select(&sampler, attacker, None, PILOT_VISITS, &own);
    let pilot = Picked::under(&own, seeds);
    if settled || pilot.nodes.is_empty() || options.should_stop() {
        return pilot;
    }
    // Large sets nearly all hold the best seed. With that one fixed, they need not be finished.
    let own = options.share(0.7);
    let (nodes, _) = select(&sampler, attacker, Some(pilot.nodes[0]), MOST_VISITS, &own);
    Picked { nodes, is_cut_short: pilot.is_cut_short || own.should_stop() }
}

pub(super) fn rough_seeds(
    worlds: &Worlds,
    attacker: &Attacker,
    options: &Options,
) -> Vec<NodeIndex> {
    let Some(sampler) = Sampler::new(worlds) else { return Vec::new() };
    let visits = attacker.samples.saturating_mul(1024).clamp(PILOT_VISITS / 8, PILOT_VISITS);
    let (pilot, _) = select(&sampler, attacker, None, visits / 16, options);
    let Some(&first) = pilot.first() else { return pilot };
    select(&sampler, attacker, Some(first), visits, options).0
}

/// Doubles the sample until the seeds do as well on fresh sets, and says whether they did.
fn select(
    sampler: &Sampler,
    attacker: &Attacker,
    fixed: Option<NodeIndex>,
    most_visits: usize,
    options: &Options,
) -> (Vec<NodeIndex>, bool) {
    let n = sampler.worlds.net.node_count();
    let mut sets = Sets::default();
    let mut seeds = Vec::new();
    loop {
        let old = sets.len();
        sets.draw(sampler, old..FIRST_SETS.max(2 * old), fixed, options);
        if options.should_stop() && old > 0 {
            return (seeds, false);
        }
        let mut is_seed = vec![false; n];
        seeds.iter().for_each(|seed| is_seed[seed.index()] = true);
        let hits = |range: Range<usize>| {
            range.filter(|&set| sets.get(set).iter().any(|&v| is_seed[v as usize])).count()
        };
        let (known, fresh) = (hits(0..old), hits(old..sets.len()));
        let settled =
            fresh >= 2 * attacker.samples && fresh as f64 >= known as f64 * (1.0 - OVERFIT);

        let mut index = Index::new(&sets, n);
        let bounds: Vec<f64> = (0..n).map(|v| index.sets_of(v).len() as f64).collect();
        fixed.iter().for_each(|seed| index.take(seed.index()));
        seeds = Vec::from_iter(fixed);
        seeds.extend(lazy_greedy(&mut index, bounds, attacker.seeds - seeds.len()));
        if settled || seeds.is_empty() || 2 * sets.visits > most_visits {
            return (seeds, settled);
        }
    }
}

pub(super) fn solo_spreads(worlds: &Worlds, samples: usize, options: &Options) -> Vec<f64> {
    let n = worlds.net.node_count();
    let mut hits = vec![0.0; n];
    let Some(sampler) = Sampler::new(worlds) else { return hits };
    // Every node should be the root `samples` times. The last doubling may double the visits.
    let (mut sets, mut visits) = (0, 0);
    while sets < n.saturating_mul(samples) && visits < MOST_VISITS / 2 {
        let items = sets..FIRST_SETS.max(2 * sets);
        sets += Batch { stage: STAGE, chunk: items.len().div_ceil(64), items, options }.fold(
            || (Walk::new(worlds.net), vec![0.0; n]),
            |(walk, hits), set| {
                sampler.set(walk, set, None).iter().for_each(|&v| hits[v as usize] += 1.0);
            },
            |(_, part)| add_to(&mut hits, &part),
        );
        visits = hits.iter().sum::<f64>() as usize;
        if options.should_stop() {
            break;
        }
    }
    hits.iter().map(|hits| hits / sets as f64 * sampler.total).collect()
}
