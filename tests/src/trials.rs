//! Runs a method on many random games, and holds each answer against the oracle.

use std::ops::Range;

use aib_model::{Error, Method, Options, Status};

use crate::games::{Game, Knobs};
use crate::oracle::{assert_exact, assert_sound};
use crate::solvers;
use crate::stops::{Mishap, Unlucky};

/// Asserts that `method` proves the truth about the game of each seed, on every solver. Returns
/// the statuses, so that a test can check that it met the cases it was written for.
pub fn solves_exactly(method: Method, knobs: Knobs, seeds: Range<u64>) -> Vec<Status> {
    let (options, mut statuses) = (Options::new().with_method(method), Vec::new());
    for solver in solvers() {
        for seed in seeds.clone() {
            let (game, context) =
                (Game::random(seed, knobs), format!("{}, seed {seed}", solver.name()));
            let model = game.build();
            let answer = model.solve(&*solver, &options);
            let answer = answer.unwrap_or_else(|error| panic!("{context}: {error}\n{game:?}"));
            assert_exact(&game, &model, &answer, &context);
            statuses.push(answer.status);
        }
    }
    statuses
}

/// Asserts that `method` claims nothing false, whichever call of the solver a mishap strikes.
/// Returns the statuses of the runs that it struck.
pub fn survives_mishaps(method: Method, knobs: Knobs, seeds: Range<u64>) -> Vec<Status> {
    let mut statuses = Vec::new();
    for solver in solvers() {
        for seed in seeds.clone() {
            let (game, mishap) = (Game::random(seed, knobs), Mishap::ALL[seed as usize % 4]);
            let model = game.build();
            for call in [0, 1, 2, 3, 4, 5, 7, 10, 14, 20, 30] {
                let context = format!("{}, seed {seed}, {mishap:?} at call {call}", solver.name());
                let unlucky = Unlucky::new(&*solver, mishap, call);
                let answer = match model.solve(&unlucky, &Options::new().with_method(method)) {
                    Err(Error::Solver { cause, .. }) if cause == "bad luck" => continue,
                    answer => answer.unwrap_or_else(|error| panic!("{context}: {error}")),
                };
                if !unlucky.has_struck() {
                    break;
                }
                assert_sound(&game, &model, &answer, &context);
                statuses.push(answer.status);
            }
        }
    }
    statuses
}

/// Asserts that `method` stops within the gap of `options`, and claims nothing false.
pub fn honours_gaps(options: &Options, knobs: Knobs, seeds: Range<u64>) -> Vec<Status> {
    let mut statuses = Vec::new();
    for solver in solvers() {
        for seed in seeds.clone() {
            let (game, context) =
                (Game::random(seed, knobs), format!("{}, seed {seed}", solver.name()));
            let model = game.build();
            let answer = model.solve(&*solver, options).unwrap();
            assert_sound(&game, &model, &answer, &context);
            if let Some(value) = answer.value {
                let gap = (value - answer.bound.expect("a bound")).abs();
                let allowed = options.absolute_gap.max(options.gap * value.abs());
                assert!(gap <= allowed + 1e-6, "{context}: {answer:?}");
            }
            statuses.push(answer.status);
        }
    }
    statuses
}

/// Asserts that each of the `wanted` statuses came up.
#[track_caller]
pub fn assert_met(statuses: &[Status], wanted: &[Status]) {
    for status in wanted {
        assert!(statuses.contains(status), "no game ended as {status}");
    }
}
