//! Interdiction cuts (Fischetti, Ljubić, Monaci and Sinnl, "Interdiction Games and Monotonicity").
//!
//! Any response is a *threat* against every decision: the follower can repeat it, less what the
//! decision takes away. The leader's problem is to keep all threats low, and only the threats that
//! matter are generated. They are derived from the rows, and need no big-M.
//!
//! On a solver with lazy cuts they run in one tree. On any other they run in a loop, and a local
//! search over decisions adds cuts between its solves. The solver gets the follower only when a
//! greedy search cannot refute a decision.
//!
//! A leader without costs only has to beat its best decision, by a whole step if all values are
//! multiples of one. The optimum is proved when no decision meets all cuts against that target. If
//! a limit comes first, the bound is from the plain cuts.

mod greedy;
mod master;
mod scout;
mod search;
mod step;
mod walk;

use super::bid::Bid;
use crate::engine::record::Record;
use crate::solver::{Cut, Separator, Stop};
use crate::structure::Facts;
use crate::{Error, Milp, Options, Result, Status};
use search::Search;

/// The part of the time that is kept for a bound, in case the search does not finish.
const FOR_THE_BOUND: f64 = 0.1;

pub(super) fn bid(facts: &Facts) -> Result<Bid, String> {
    let packing = facts.packing()?;
    // A flow is repaired along whole paths, which makes its cuts weak.
    let is_flow =
        facts.relaxes_exactly() && packing.sides.iter().any(|side| !side.supports.is_empty());
    let seconds = facts.effort().search * if is_flow { 8.0 } else { 2.0 };
    Ok(Bid::new(
        seconds,
        "any response can be repaired against any decision, which gives a cut",
        solve,
    ))
}

fn solve(record: &mut Record<'_>) -> Result<()> {
    let packing = record.facts.packing().map_err(Error::Unsupported)?;
    let (solver, options) = (record.solver, record.options);
    let mut search = Search::new(record, packing)?;
    let size = packing.linking.len();
    if search.has_target() {
        search.explore(4 * size, 40 * size, &options.share(0.3))?;
    }
    let floors = |search: &Search<'_, '_>| {
        let cuts: Vec<Cut> =
            search.walk.threats.iter().map(|threat| search.master.floor(threat)).collect();
        search.master.to_minimize(&packing.goals, &cuts)
    };
    if search.has_safe_floors() {
        let first = floors(&search).relaxed().solve(solver, &options.inner())?;
        let bound =
            if first.status == Status::Infeasible { Some(f64::INFINITY) } else { first.bound };
        search.record.raise_bound(bound);
    }
    if search.record.is_over() {
        return Ok(());
    }

    let own = options.inner().with_light(true).share(if search.has_target() {
        1.0 - FOR_THE_BOUND
    } else {
        1.0
    });
    let run = if solver.capabilities().lazy_cuts { in_one_tree } else { in_a_loop };
    match run(&mut search, &own) {
        Err(error) if search.is_stuck => search.record.warn([error.to_string()]),
        finished => finished?,
    }
    if !search.has_target() && !search.has_safe_floors() {
        search
            .record
            .warn(["the follower's worth is too large for a solver's proof; rescale it".into()]);
    } else if search.has_target() && search.has_safe_floors() && !search.record.is_over() {
        let last = floors(&search).solve(solver, &options.inner())?;
        search.record.raise_bound(last.bound);
    }
    // What the bound has left of its time goes to the search again.
    if search.has_target() && own.should_stop() && !search.record.is_over() {
        let size = search.packing.linking.len();
        while !search.record.is_over() && search.can_explore() {
            search.explore(20 * size.max(1), 400 * size.max(1), options)?;
        }
    }
    Ok(())
}

fn model(search: &Search<'_, '_>, cuts: &[Cut]) -> Milp {
    match search.has_target() {
        true => search.master.to_beat_target(cuts),
        false => search.master.to_minimize(&search.packing.goals, cuts),
    }
}

fn in_one_tree(search: &mut Search<'_, '_>, options: &Options) -> Result<()> {
    let (solver, limits) = (search.record.solver, search.record.options);
    let options = options.clone().with_gap(limits.gap).with_absolute_gap(limits.absolute_gap);
    let outcome = solver.run_lazy(&model(search, &[]), &options, search)?;
    let bound = match (outcome.stop, search.has_target()) {
        (Stop::Infeasible, true) => Some(search.bound_beyond_target()),
        (_, false) if !search.has_safe_floors() => None,
        (Stop::Infeasible, false) => Some(f64::INFINITY),
        (Stop::Solved | Stop::Limit, false) => outcome.bound,
        _ => None,
    };
    search.record.raise_bound(bound);
    search.record.warn(outcome.warnings);
    Ok(())
}

fn in_a_loop(search: &mut Search<'_, '_>, options: &Options) -> Result<()> {
    let (solver, size) = (search.record.solver, search.packing.linking.len());
    // Against a target, any decision that meets the cuts will do.
    let options = options.clone().with_absolute_gap(if search.has_target() { 1.0 } else { 0.0 });
    let mut extra = Vec::new();
    while !search.record.is_over() && !options.should_stop() {
        let mut cuts: Vec<Cut> =
            search.walk.threats.iter().filter_map(|threat| search.cut(threat)).collect();
        cuts.extend_from_slice(&extra);
        let answer = model(search, &cuts).solve(solver, &options)?;
        let bound = match (answer.status, search.has_target()) {
            (Status::Infeasible, true) => Some(search.bound_beyond_target()),
            (Status::Infeasible, false) => Some(f64::INFINITY),
            (_, false) => answer.bound,
            _ => None,
        };
        search.record.raise_bound(bound);
        let Some(values) = answer.values() else { break };
        let Some(cut) = search.separate(values, true)?.pop() else { break };
        if search.walk.threats.last().and_then(|threat| search.cut(threat)).as_ref() != Some(&cut) {
            extra.push(cut);
        }
        if search.has_target() {
            search.walk.move_to(search.master.point(values, true));
            search.explore(20 * size, 400 * size, &options)?;
        }
    }
    Ok(())
}
