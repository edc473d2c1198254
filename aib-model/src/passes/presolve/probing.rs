//! Probing with the leader's budget, for a min-max game whose follower picks [routes](Routes).
//!
//! Take a shortest path, let all its harms strike, take the next one, and so on. To spoil them all,
//! the leader needs a different harm for each. Once the cheapest such harms exceed the budget, one
//! of the paths is always left, so the route never costs more than the last one, `U`.
//!
//! Let `L` be the least that a path through an arc can cost. Any harm that adds `M = U - L` to the
//! arc makes all such paths no better than `U`. So a gate can become that price, and no price needs
//! to be higher. The follower's rows then do not depend on the leader, and its dual needs no big-M.
//! A choice that costs more than `U` is never made.
//!
//! Where the leader closes `r` facilities, only each customer's `r + 1` nearest sites are left.

use std::borrow::Cow;

use super::draft::Draft;
use crate::model::literal::Literal;
use crate::model::program::Objective;
use crate::model::range::Range;
use crate::model::term::Term;
use crate::structure::budget::Budget;
use crate::structure::graph::without_noise;
use crate::structure::routes::{Route, Routes};
use crate::structure::zero_sum::ZeroSum;

/// The most arcs that the paths of one route may visit.
const MOST_WORK: usize = 20_000_000;

pub(super) fn price_harms(draft: &mut Draft, routes: &Routes, goals: &ZeroSum, budget: &Budget) {
    let mut ceilings: Vec<Option<f64>> = Vec::new();
    let mut struck = vec![usize::MAX; 2 * draft.columns.count()];
    for (at, route) in routes.routes.iter().enumerate() {
        ceilings.push(ceiling(draft, routes, route, budget, (&mut struck, at)));
    }
    let (mut costs, mut is_kept) = (Vec::new(), vec![false; draft.lines.len()]);
    for (route, ceiling) in routes.routes.iter().zip(ceilings) {
        let Some(ceiling) = ceiling else {
            for (_, column) in route.columns() {
                costs.extend_from_slice(routes.prices.get(column));
                routes.gates.get(column).iter().for_each(|gate| is_kept[gate.row] = true);
            }
            continue;
        };
        let from = route.distances(route.source, false, |cost| cost.lower);
        let to = route.distances(route.sink, true, |cost| cost.lower);
        for (at, column) in route.columns() {
            let arc = route.graph.arcs[at];
            let most = ceiling - (from[arc.tail] + route.costs[at].lower + to[arc.head]);
            let most = without_noise(most, ceiling.abs());
            if route.is_choice() && most < 0.0 {
                draft.columns.set_range(column, Range::point(0.0));
                draft.note("probing dropped choices that are never the best", 1);
                continue;
            }
            // No best response needs the upper bound, and its dual would only be in the way.
            draft.columns.set_range(column, Range { lower: 0.0, upper: f64::INFINITY });
            price_arc(draft, routes, column, most.max(0.0), &mut costs);
        }
        draft.note("probing with the budget bounded routes, and priced each harm by that bound", 1);
    }
    for column in 0..draft.columns.count() {
        for gate in routes.gates.get(column) {
            draft.lines[gate.row].is_dropped =
                !is_kept[gate.row] && !draft.lines[gate.row].is_pinned;
        }
    }
    let sign = draft.follower.sense.sign();
    let own =
        Objective::new(draft.follower.sense, costs.iter().map(|it| it.scaled(sign)).collect(), 0.0);
    let (sense, stake) =
        (draft.leader.sense, own.terms.iter().map(|term| term.scaled(goals.scale)));
    let terms = goals.own.iter().copied().chain(stake).map(|term| term.scaled(sense.sign()));
    draft.leader = Cow::Owned(Objective::new(sense, terms.collect(), draft.leader.constant));
    draft.follower = Cow::Owned(own);
}

/// The harm behind a price, if a binary sets it.
fn harm(draft: &Draft, price: &Term) -> Option<Literal> {
    let column = price.factor().filter(|&it| draft.columns.get(it).domain.is_binary())?;
    Some(Literal { column, negated: price.coef < 0.0 })
}

/// Adds a column's costs, in which no harm adds more than `most`.
fn price_arc(draft: &Draft, routes: &Routes, column: usize, most: f64, costs: &mut Vec<Term>) {
    let charge = |costs: &mut Vec<Term>, harm: Literal, amount: f64| {
        let (term, constant) = harm.times(amount);
        costs.extend([
            Term { column: column as u32, factor: term.column, ..term },
            Term::new(constant, column),
        ]);
    };
    for price in routes.prices.get(column) {
        match harm(draft, price).filter(|_| price.coef.abs() > most) {
            Some(harm) => {
                costs.push(Term::new(price.coef.min(0.0), column));
                charge(costs, harm, most);
            }
            None => costs.push(*price),
        }
    }
    routes.gates.get(column).iter().for_each(|gate| charge(costs, gate.harm, most));
}

/// The most that a unit on this route costs at any decision, if probing finds a bound. By literal,
/// `struck` holds this route's `mark` for the harms that have struck.
fn ceiling(
    draft: &Draft,
    routes: &Routes,
    route: &Route,
    budget: &Budget,
    (struck, mark): (&mut [usize], usize),
) -> Option<f64> {
    let mut spent = 0.0;
    for _ in 0..MOST_WORK / route.graph.arcs.len().max(1) {
        let has_struck = |harm: Literal| struck[harm.index()] == mark;
        let length = |at: usize| {
            let Some(column) = route.graph.arcs[at].column else { return 0.0 };
            if routes.gates.get(column).iter().any(|gate| has_struck(gate.harm)) {
                return f64::INFINITY;
            }
            let prices = routes.prices.get(column).iter().map(|price| {
                match (harm(draft, price), price.factor()) {
                    (Some(harm), _) if !has_struck(harm) => price.coef.min(0.0),
                    (_, Some(factor)) => (draft.columns.range(factor) * price.coef).upper,
                    (_, None) => price.coef,
                }
            });
            prices.sum()
        };
        let paths = route.shortest(length)?;
        let mut harms = Vec::new();
        for column in route.path(&paths) {
            harms.extend(routes.gates.get(column).iter().map(|gate| gate.harm));
            harms.extend(routes.prices.get(column).iter().filter_map(|price| harm(draft, price)));
        }
        harms.retain(|&harm| !has_struck(harm));
        spent += harms.iter().map(|&harm| budget.cost(harm)).fold(f64::INFINITY, f64::min);
        if spent > budget.room {
            return Some(paths.lengths[route.sink]);
        }
        harms.iter().for_each(|harm| struck[harm.index()] = mark);
    }
    None
}
