//! The cascade search as a strategy: where it starts, and which of its defences is returned.
//!
//! It starts from the rankings, the dual search and a sketch from a cheaper model. Unless the sketch
//! is ahead, short runs from the other two race. The best defence gets a long run, and one of few
//! blocks then tries single swaps. All are compared under random seeds that the final attack does not use.

mod jury;
mod sources;
mod swaps;

use std::time::Duration;

use aib_model::{Options, Result};

use super::Strategy;
use super::task::{Choice, SMALL, Task};
use crate::cascade::Run;
use crate::diffusion::{mix, thrifty};
use crate::search::search as dual_search;
use crate::{Attacker, Budget, Defence, Ranking};
use jury::Jury;

/// The exchanges of the long run under a deadline, and in each round.
const STEPS: usize = 200;
const STEPS_PER_ROUND: usize = 24;
/// A short run has this many times fewer, but not under the fewest.
const SHORTER: usize = 4;
const FEWEST_STEPS: usize = 12;
/// The part of the usual course that a run from a sketch skips, so as to keep more of it.
const GENTLE: f64 = 0.6;
/// There is no race if one start concedes this many times what the other does.
const HOPELESS: f64 = 1.5;
/// Among up to this many blocks, an attack can tell defences apart that differ in one.
const FEW: usize = 30;
/// The samples that this takes.
const SHARP: usize = 2000;

/// The rankings that may give a start. The first few are quick on any network.
const RANKINGS: [Ranking; 7] = {
    use Ranking::*;
    [Degree, WDom, PageRank, Betweenness, Influence, Im, Greedy]
};
const QUICK_RANKINGS: usize = 3;

/// The draws of a step: at most under a deadline, and under a limit on rounds.
const MOST_DRAWS: f64 = 1e8;
const COUNTED_DRAWS: f64 = 4e6;

pub(super) fn search(task: Task<'_>, options: &Options) -> Result<Choice> {
    let options = &options.clone().with_seed(mix(options.seed, 1));
    let found = match task.net.sources().is_some() && options.rounds.is_none() {
        true => sources::settle(task, options)?,
        false => pursue(task, options)?,
    };
    found.map_or_else(|| task.top(Ranking::Degree, options), Ok)
}

fn pursue(task: Task<'_>, options: &Options) -> Result<Option<Choice>> {
    let Task { net, budget, attacker, .. } = task;
    let (steps, draws) = match options.rounds {
        Some(rounds) => (STEPS_PER_ROUND * rounds.min(1 << 24) as usize, COUNTED_DRAWS),
        None => (STEPS, MOST_DRAWS),
    };
    let mut long = Run { net, budget, attacker, steps, draws, skipped: 0.0 };
    let mut jury = Jury::new(net, judge(task, options)?);
    let has_swaps = most_blocks(budget) <= FEW && options.rounds.is_none();
    let for_runs = if has_swaps { 0.5 } else { 1.0 };
    let runs = &options.share(for_runs);

    let starts = match net.sources() {
        Some(_) => sources::starts(task, f64::INFINITY, &mut jury, &runs.share(0.3))?,
        None => starts(task, &mut jury, runs)?,
    };
    // A final attack that a limit cut short would flatter the defence, so a slow one gets more time.
    let attack = jury.quickest().mul_f64(attacker.samples as f64 / jury.judge.samples as f64);
    let options = &options.share(1.0 - (part(attack, options) - 0.15).clamp(0.0, 0.35));
    let runs = &options.share(for_runs);
    let sketches = sketches(&long, &starts[0], &jury, &runs.share(0.45))?;
    jury.hear(sketches.iter().cloned(), Strategy::Cascade, options)?;
    let is_gentle = jury.leaders().next().is_some_and(|best| sketches.contains(&best.defence));
    if is_gentle {
        long = Run { steps: steps / 2, skipped: GENTLE, ..long };
    } else if net.sources().is_some() || !starts.iter().any(|it| jury.finds_behind(it, HOPELESS)) {
        let short = Run { steps: (steps / SHORTER).max(FEWEST_STEPS), ..long };
        for (start, share) in starts.iter().zip([0.14, 0.16]) {
            let trail = short.improve(start, &runs.share(share))?;
            jury.hear(trail.into_iter().take(1), Strategy::Cascade, options)?;
        }
    }
    let start = jury.leaders().next().map_or(&starts[0], |best| &best.defence);
    let for_a_verdict = 2.0 * part(jury.quickest(), runs);
    let own = runs.share(1.0 - for_a_verdict.clamp(0.1, 0.5)).with_seed(mix(options.seed, 2));
    let trail = long.improve(start, &own)?;
    jury.hear(trail.iter().take(worth_hearing(task, &jury)).cloned(), Strategy::Cascade, options)?;
    // A run that got going seldom ends behind a ranking, so it needs no verdict.
    if trail.len() > 2 && !is_gentle && jury.verdict(&trail[0]).is_none() {
        return Ok(Some(Choice::new(trail[0].clone(), Strategy::Cascade)));
    }
    let races = if has_swaps { 2 * most_blocks(budget) } else { 0 };
    swaps::descend(&jury, &long, races, &options.clone().with_seed(mix(options.seed, 3)))
}

/// Defences from a cheaper model than the `run`'s own, from the best ranking.
///
/// Among very many cheap edges some are bound to look good, and they crowd out the nodes. So a
/// sketch has nodes alone, and is left out where edges have already done far better.
fn sketches(run: &Run, ranked: &Defence, jury: &Jury, options: &Options) -> Result<Vec<Defence>> {
    let budget = &Budget::nodes(run.budget.most_nodes());
    let has_edges = most_blocks(run.budget) > budget.most_nodes();
    if run.net.sources().is_some()
        || budget.most_nodes() == 0
        || (has_edges && jury.finds_behind(ranked, HOPELESS))
    {
        return Ok(Vec::new());
    }
    let (run, start) = (Run { budget, ..*run }, &Defence::new(ranked.nodes.iter().copied()));
    let mut sketches = run.sketch(start, options)?;
    if sketches.is_empty() && has_edges {
        sketches.extend(run.improve(start, options)?.into_iter().take(1));
    }
    Ok(sketches)
}

/// The part of the time that is left that `time` is.
fn part(time: Duration, options: &Options) -> f64 {
    let left = options.remaining().filter(|left| !left.is_zero());
    left.map_or(0.0, |left| time.div_duration_f64(left))
}

fn most_blocks(budget: &Budget) -> usize {
    let cheapest = budget.edge_cost.map_or(budget.node_cost, |cost| cost.min(budget.node_cost));
    (budget.total / cheapest) as usize
}

/// The attacker with fewer samples, unless the network is small.
fn judge(task: Task<'_>, options: &Options) -> Result<Attacker> {
    let Task { net, attacker, .. } = task;
    if net.node_count() <= SMALL {
        return Ok(*attacker);
    }
    thrifty(&net.without(&task.top(Ranking::Degree, options)?.defence)?, attacker, SHARP, options)
}

/// A run's late defences differ by a block or two, which shows only among few blocks and many samples.
fn worth_hearing(task: Task<'_>, jury: &Jury) -> usize {
    let is_sharp = jury.judge.samples >= task.attacker.samples.min(SHARP);
    if most_blocks(task.budget) <= FEW && is_sharp { usize::MAX } else { 1 }
}

/// The best ranking or given start, and the dual search's defence.
fn starts(task: Task<'_>, jury: &mut Jury, options: &Options) -> Result<[Defence; 2]> {
    jury.hear(task.start.cloned(), Strategy::Cascade, options)?;
    let is_small = task.net.node_count() <= SMALL;
    let has_all = is_small || (options.deadline.is_some() && options.rounds.is_none());
    let ranking = options.share(if is_small { 0.3 } else { 0.12 });
    for &rule in &RANKINGS[..if has_all { RANKINGS.len() } else { QUICK_RANKINGS }] {
        if rule == Ranking::Degree || !ranking.should_stop() {
            let Choice { defence, strategy, .. } = task.top(rule, &ranking.share(0.4))?;
            jury.hear([defence], strategy, options)?;
        }
    }
    let ranked = jury.leaders().next().cloned();
    let ranked = ranked.map_or_else(|| task.top(Ranking::Degree, options), Ok)?;
    let dual = dual_search(task.net, task.budget, task.attacker.seeds, &options.share(0.14))?;
    let dual = dual.into_iter().next().map(|found| found.defence).unwrap_or_default();
    jury.hear([dual.clone()], Strategy::Search, options)?;
    Ok([ranked.defence, dual])
}
