//! The dual search: annealing on the dual of the attacker's LP, for networks too large for a MILP.
//!
//! Every point that it visits proves a ceiling on the attacker's value. It proves nothing about the
//! defences that it does not return.
//!
//! The `k` largest loads of `ceiling.rs` sum to at most `k lambda` plus all excess over `lambda`,
//! for any `lambda >= 0`, with equality at the `k`-th largest. That gives the objective of
//! `landscape.rs`, which is DEF-MILP's. Its minimum for a fixed defence is the value of the
//! attacker's LP.
//!
//! A run fixes lambda, and starts from Degree or WDom, whichever has the lower ceiling before any
//! concession. It changes the role of one node or edge at a time, while the temperature falls
//! geometrically. Runs race to choose lambda. Budget that is left over goes to the nodes, and then
//! the edges, that dominate the most. The best few defences and the two starting rules then get the
//! ceiling of a fractional split, and are ordered by it.

mod anneal;
mod ceiling;
mod game;
mod landscape;
mod race;
#[cfg(test)]
mod tests;

use aib_model::{Options, Result};
use rayon::prelude::*;

pub(crate) use ceiling::ceiling;
use ceiling::{Split, round_down};
use game::{Game, Point};
use race::Race;

use super::parallel::in_pool;
use super::{Budget, Defence, Network, NodeIndex};

/// The most defences that are returned.
const KEPT: usize = 4;
/// The part of the time that goes to annealing. The rest tightens the ceilings.
const ANNEALING: f64 = 0.96;

/// A defence, and a proved ceiling on what any attack on it gains.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Found {
    pub defence: Defence,
    /// Rounded down if all weights are whole, so it may lie below the value of the attacker's LP.
    pub ceiling: f64,
}

/// The best few distinct defences against `seeds` dominating seeds, best first, and at least one.
///
/// With [`Options::rounds`], or with no deadline, the work is fixed and the result depends on the
/// seed alone.
pub(crate) fn search(
    net: &Network,
    budget: &Budget,
    seeds: usize,
    options: &Options,
) -> Result<Vec<Found>> {
    search_among(net, None, budget, seeds, options)
}

/// The [`search`], where no nodes but the `candidates` may be blocked.
pub(crate) fn search_among(
    net: &Network,
    candidates: Option<&[NodeIndex]>,
    budget: &Budget,
    seeds: usize,
    options: &Options,
) -> Result<Vec<Found>> {
    in_pool(options, || {
        let mut game = Game::new(net, budget, seeds);
        if let Some(candidates) = candidates {
            game.is_exempt = vec![true; net.node_count()];
            candidates.iter().for_each(|v| game.is_exempt[v.index()] = false);
        }
        // The paper's Degree and WDom, which differ only under weights.
        let mut rules =
            vec![game.top(|v| net.outgoing(v).len() as f64), game.top(|v| game.full_loads[v])];
        rules.dedup_by(|a, b| a.roles == b.roles);
        let price = |point: Point| (Split::new(net, &point, seeds).price(), point);
        let mut rules: Vec<_> = rules.into_par_iter().map(price).collect();
        rules.sort_by(|((a, _), _), ((b, _), _)| a.total_cmp(b));
        let ((first, lambda), ref start) = rules[0];
        let can_block = budget.affords(1, 0) || budget.affords(0, 1);
        let mut points = Vec::new();
        let blocks_all = budget.edge_cost.is_none()
            && candidates.is_some_and(|candidates| budget.affords(candidates.len(), 0));
        if first > 0.0 && can_block && !blocks_all && !options.should_stop() {
            points = Race::new(&game, start, &options.share(ANNEALING)).run(lambda);
        }
        points.extend(rules.into_iter().map(|(_, point)| point));
        rank(&game, points, options)
    })
}

/// Completes the points, and orders their defences by ceilings that are proved afresh.
fn rank(game: &Game, mut points: Vec<Point>, options: &Options) -> Vec<Found> {
    let mut seen = Vec::new();
    points.retain(|point| {
        let defence = point.defence();
        !seen.contains(&defence) && {
            seen.push(defence);
            true
        }
    });
    let prove = |(place, mut point): (usize, Point)| {
        // Once time is up, only the best point is worth a pass over the network.
        (place == 0 || !options.should_stop()).then(|| {
            game.spend_all(&mut point);
            let ceiling = Split::new(game.net, &point, game.seeds).tighten(options);
            Found { defence: point.defence(), ceiling }
        })
    };
    let mut proved: Vec<_> = points.into_par_iter().enumerate().filter_map(prove).collect();
    proved.sort_by(|a, b| a.ceiling.total_cmp(&b.ceiling));
    let mut found: Vec<Found> = Vec::new();
    for Found { defence, ceiling } in proved {
        if found.len() < KEPT && found.iter().all(|other| other.defence != defence) {
            found.push(Found { defence, ceiling: round_down(game.net, ceiling) });
        }
    }
    found
}
