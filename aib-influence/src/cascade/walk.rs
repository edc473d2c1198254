//! The steps of one run: simulate, learn the prices, let the attacker respond, and trade.

use std::time::{Duration, Instant};

use aib_model::{Options, Progress};

use super::Run;
use super::arcs::Arcs;
use super::doubts::Doubts;
use super::exchange::exchange;
use super::forest::EFFORT;
use super::prices::{Prices, Worth};
use super::sample::{Survey, Tally};
use super::seeder::Seeder;
use crate::diffusion::mix;
use crate::{Defence, Diffusion};

/// At a run's start and end: the part of the earlier samples that a step keeps, the attacker's
/// warmth and pace, and the pace of trading.
const MEMORY: [f64; 2] = [0.65, 0.9];
const WARMTH: [f64; 2] = [0.2, 0.06];
const RESPONSE: [f64; 2] = [0.3, 0.15];
const TRADING: [f64; 2] = [0.015, 0.001];
/// The steps at the start of a run that only learn prices, with their memory and pace.
const WARM_UP: usize = 5;
const WARMING: [f64; 2] = [0.4, 0.5];
/// The fewest worlds of a step, and the fewest that the clock may ask for.
const FEWEST_WORLDS: usize = 8;
const HURRIED_WORLDS: usize = 32;
/// Whole worlds price better, so they may cost this many times what cascades do.
const DEARER: usize = 4;
/// The most defences that a run returns.
const KEPT: usize = 6;

/// The last few distinct defences, latest first, and the last prices if there was time for any.
pub(super) fn walk(
    run: &Run,
    arcs: &mut Arcs,
    start: &Defence,
    options: &Options,
) -> (Vec<Defence>, Option<Worth>) {
    let (began, time) = (Instant::now(), options.remaining().filter(|_| options.rounds.is_none()));
    let has_edges = run.budget.edge_cost.is_some();
    let mut prices = Prices::new(arcs, has_edges, arcs.are_shared());
    let mut seeder = Seeder::new(arcs, run.attacker.seeds);
    seeder.respond(arcs, &prices.gains, &prices.watched(arcs, &seeder, start), WARMTH[0], 1.0);
    let is_whole = run.attacker.diffusion == Diffusion::LinearThreshold && {
        let watched = &prices.watched(arcs, &seeder, start);
        let pilot = Survey { arcs, seeder: &seeder, watched, has_flows: false, key: options.seed };
        let draws = pilot.simulate(FEWEST_WORLDS, options).as_deref().map_or(0, draws);
        DEARER * draws >= FEWEST_WORLDS * EFFORT * run.net.node_count()
    };
    if is_whole {
        prices = Prices::new(arcs, has_edges, false);
    }
    let simulate_in = |survey: &Survey, worlds| match is_whole {
        true => survey.simulate_whole(worlds, options),
        false => survey.simulate(worlds, options),
    };

    let (mut worlds, mut trail, mut last_worth) = (HURRIED_WORLDS, Vec::new(), None);
    let (mut defence, mut doubts) = (start.clone(), Doubts::default());
    let steps = WARM_UP + run.steps;
    for step in 0..steps {
        let step_began = Instant::now();
        let by_clock = time.map_or(0.0, |time| began.elapsed().div_duration_f64(time));
        let progress = by_clock.max(step as f64 / steps as f64).min(1.0);
        let course = run.skipped + (1.0 - run.skipped) * progress;
        let between = |[first, last]: [f64; 2]| first * (last / first).powf(course);
        let [memory, pace] = if step < WARM_UP { WARMING } else { [MEMORY, RESPONSE].map(between) };

        let watched = &prices.watched(arcs, &seeder, &defence);
        let key = mix(mix(options.seed, u64::MAX), step as u64);
        let survey = Survey { arcs, seeder: &seeder, watched, has_flows: prices.has_flows(), key };
        let Some(tallies) = simulate_in(&survey, worlds) else { break };
        let sampling = step_began.elapsed();
        prices.learn(&tallies, worlds, memory);
        seeder.respond(arcs, &prices.gains, watched, between(WARMTH), pace);
        // Doubts need two earlier prices.
        if step + 2 >= WARM_UP {
            let worth = last_worth.insert(prices.worth(arcs, &seeder, watched));
            if run.steps > 0 {
                doubts.hedge(worth, arcs, memory);
            }
            if step >= WARM_UP {
                defence = exchange(&defence, arcs, run.budget, worth, between(TRADING));
                arcs.block(&defence);
                trail.retain(|earlier| *earlier != defence);
                trail.insert(0, defence.clone());
                trail.truncate(KEPT);
            }
        }
        let report = Progress::new("planning against cascades");
        options.report(report.with_steps((1e3 * progress) as u64, 1000));

        let grown = |growth: f64| (worlds as f64 * growth.min(4.0)) as usize;
        let allowed = grown(run.draws / draws(&tallies).max(1) as f64).max(FEWEST_WORLDS);
        let in_time = time.map_or(usize::MAX, |time| {
            grown(room(time / steps as u32, step_began.elapsed(), sampling)).max(HURRIED_WORLDS)
        });
        worlds = allowed.min(in_time).min((run.attacker.samples / 2).max(HURRIED_WORLDS));
    }
    (trail, last_worth)
}

/// How many times its `sampling` fits into a step's `due`. It is not cut below the rest of its work.
fn room(due: Duration, taken: Duration, sampling: Duration) -> f64 {
    let rest = taken - sampling;
    due.saturating_sub(rest).max(2 * rest).div_duration_f64(sampling)
}

fn draws(tallies: &[Tally]) -> usize {
    tallies.iter().map(|tally| tally.draws).sum()
}
