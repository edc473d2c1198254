//! Solving a game through the model of its follower's optimality conditions.

use crate::answer::drift;
use crate::engine::check::{self, Subject};
use crate::engine::record::Record;
use crate::methods::bid::Bid;
use crate::methods::{branch, kkt};
use crate::passes::logic::Style;
use crate::passes::optimality::{Optimality, System};
use crate::structure::Facts;
use crate::{Answer, Bilevel, Method, Milp, Options, Result, Solver, Status};

/// A tree that covers the game asks the true follower as it goes, and is left to it.
pub(super) fn bid(facts: &Facts) -> Result<Bid> {
    let model = |facts: &Facts| Optimality::of(&System::whole(facts)?, Style::OWN, None);
    if kkt::accepts(&facts.game).is_ok() || branch::accepts(&facts.game).is_ok() {
        let reason = "its model would be the optimality conditions, and a tree needs no Ms";
        return Ok(Bid::new(f64::INFINITY, reason, move |record| {
            solve(record, &model(record.facts)?.milp)
        }));
    }
    let (milp, reason) =
        (model(facts)?.milp, "one model holds the follower's optimality conditions");
    Ok(Bid::new(8.0 * facts.effort().search, reason, move |record| solve(record, &milp)))
}

/// Solves a game in which variables stand for duals. All checks are made on its equal without them.
pub(in crate::methods) fn solve_priced(
    game: &Bilevel,
    solver: &dyn Solver,
    options: &Options,
) -> Result<Answer> {
    let system = System::whole(&Facts::new(game))?;
    game.point(options.start.iter().copied())?;
    let facts = Facts::new(&system.game());
    let by_model = |method: Method, style: Style| {
        let milp = Optimality::of(&system, style, None)?.milp;
        check::settle(Subject::Game(&facts.game), options, |options| {
            let mut record = Record::new(&facts, solver, options, method)?;
            solve(&mut record, &milp)?;
            record.finish()
        })
    };
    let mut answer = match options.method {
        Method::Auto | Method::Milp => by_model(Method::Milp, Style::OWN),
        Method::Exact | Method::Kkt => by_model(Method::Kkt, Style::SETS),
        _ => facts.game.solve(solver, options),
    }?;
    answer.solution = answer.values().map(|values| system.solution(values));
    Ok(answer)
}

/// The first columns of `milp` are those of the record's game.
fn solve(record: &mut Record, milp: &Milp) -> Result<()> {
    let (solver, options, sign) = (record.solver, record.options, milp.sense().sign());
    let single = milp.solve_pairs(solver, &options.clone().with_start([]))?;
    if let (Some(values), Some(promised)) = (single.values(), single.value) {
        let vertex = milp.piece(values).solve(solver, &options.inner().with_grace())?;
        record.offer(&vertex.values().unwrap_or(values)[..record.game.columns.len()]);
        let loss = record.value() - sign * promised;
        if loss > drift(promised) {
            record.doubt("the solver met the optimality conditions only within its tolerances");
        } else if single.status == Status::Optimal {
            record.raise_bound(f64::INFINITY);
        }
    }
    let Answer { status, value: objective, bound, warnings, doubt, .. } = single;
    record.adopt(Answer { objective, bound, warnings, doubt, ..Answer::new(status) });
    Ok(())
}
