//! The truth about a small [`Game`], by enumeration. It shares no code with the methods.
//!
//! Integer variables take all their values, and continuous ones all vertices of what remains.
//! That suffices for a continuous leader too, since the points at which a linear follower is
//! optimal form a union of faces. An infinite bound becomes a far wall, and an optimum that moves
//! with the walls is unbounded.

use std::collections::HashMap;

use aib_model::Player::{Follower, Leader};
use aib_model::{Answer, Bilevel, Domain, Sense, Status};

use crate::games::{Constraint, Game, Goal, activity};

const WALL: f64 = 1e5;
/// The rounding error that the enumeration allows itself.
const NOISE: f64 = 1e-7;
/// The error that it allows a solver.
const SLACK: f64 = 2e-5;

/// An optimum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Truth {
    /// There is no solution.
    Infeasible,
    /// There are solutions of any quality.
    Unbounded,
    /// The optimal value, in the objective's own sense.
    Value(f64),
}

/// The optimum of the game, with optimistic ties.
pub fn optimum(game: &Game) -> Truth {
    leaders_best(game, &game.vars.iter().map(|var| var.1).collect::<Vec<_>>())
}

/// The leader's objective at the decision in `point`, whose follower's entries are ignored.
pub fn value_of(game: &Game, point: &[f64]) -> Truth {
    leaders_best(game, &decided(game, point))
}

/// Whether some point meets these rows, whoever would choose it.
pub fn can_meet(game: &Game, rows: &[usize]) -> bool {
    let domains: Vec<_> = game.vars.iter().map(|var| var.1).collect();
    let rows: Vec<_> = rows.iter().map(|&row| &game.rows[row]).collect();
    !corners(&domains, &rows, WALL).is_empty()
}

/// Asserts that `answer` is the proved truth about `game`, whose model is `model`.
#[track_caller]
pub fn assert_exact(game: &Game, model: &Bilevel, answer: &Answer, context: &str) {
    let expected = match assert_sound(game, model, answer, context) {
        Truth::Infeasible => Status::Infeasible,
        Truth::Unbounded => Status::Unbounded,
        Truth::Value(_) => Status::Optimal,
    };
    assert_eq!(answer.status, expected, "{context}: {answer:?}\n{game:?}");
}

/// Asserts that all that `answer` claims is true: its status, its bound, and that its solution is
/// a decision with a best response and has its value. Returns the optimum.
#[track_caller]
pub fn assert_sound(game: &Game, model: &Bilevel, answer: &Answer, context: &str) -> Truth {
    let truth = optimum(game);
    if let Err(fault) = audit(game, model, answer, truth) {
        panic!("{context}: {fault}, where the truth is {truth:?}\n{answer:?}\n{game:?}");
    }
    truth
}

fn audit(game: &Game, model: &Bilevel, answer: &Answer, truth: Truth) -> Result<(), &'static str> {
    let ensure = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
    let is = |truth: Truth, value: f64| matches!(truth, Truth::Value(it) if close(it, value));
    let status = match answer.status {
        Status::Optimal => answer.value.is_some_and(|value| is(truth, value)),
        Status::Infeasible => truth == Truth::Infeasible,
        Status::Unbounded => truth == Truth::Unbounded,
        Status::Unknown => answer.value.is_none(),
        _ => answer.value.is_some(),
    };
    ensure(status, "the status is wrong")?;
    let bound = answer.bound.is_none_or(|bound| match truth {
        Truth::Value(value) => sign(&game.leader) * (value - bound) >= 0.0 || close(value, bound),
        other => other == Truth::Infeasible,
    });
    ensure(bound, "the bound is invalid")?;
    let Some(value) = answer.value else { return Ok(()) };
    let point: Option<Vec<f64>> = model.vars().map(|var| answer.get(var)).collect();
    let point = point.ok_or("a variable has no value")?;
    let admitted = game.vars.iter().zip(&point).all(|(&(_, domain), &value)| {
        (domain.lower - SLACK..=domain.upper + SLACK).contains(&value)
            && (!domain.integer || close(value, value.round()))
    });
    ensure(admitted, "a value is outside its domain")?;
    ensure(game.rows.iter().all(|row| meets(row, &point, SLACK)), "a row is violated")?;
    ensure(close(at(&game.leader, &point), value), "the value is not the solution's")?;
    // A follower that was stopped claims only a limit on how bad the decision is.
    if answer.worst_case != answer.value {
        let covers = |worst: f64| match value_of(game, &point) {
            Truth::Value(it) => sign(&game.leader) * (worst - it) >= -SLACK,
            _ => false,
        };
        return ensure(answer.worst_case.is_none_or(covers), "the worst case is invalid");
    }
    let best = followers_best(game, &point);
    ensure(is(best, at(&game.follower, &point)), "the response is not a best one")?;
    ensure(is(value_of(game, &point), value), "the value is not the decision's")
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= SLACK * a.abs().max(1.0)
}

fn sign(goal: &Goal) -> f64 {
    if goal.sense == Sense::Minimize { 1.0 } else { -1.0 }
}

fn at(goal: &Goal, point: &[f64]) -> f64 {
    goal.constant + activity(&goal.terms, point)
}

fn meets(row: &Constraint, point: &[f64], slack: f64) -> bool {
    (row.lower - slack..=row.upper + slack).contains(&activity(&row.terms, point))
}

/// The domains once the leader has decided as in `point`.
fn decided(game: &Game, point: &[f64]) -> Vec<Domain> {
    let domain = |(&(player, domain), &value): (&_, &f64)| match player {
        Leader => Domain::continuous(value, value),
        Follower => domain,
    };
    game.vars.iter().zip(point).map(domain).collect()
}

fn followers_best(game: &Game, point: &[f64]) -> Truth {
    let rows: Vec<_> = game.rows.iter().filter(|row| row.player == Follower).collect();
    best(&game.follower, &decided(game, point), &rows, |_| true)
}

fn leaders_best(game: &Game, domains: &[Domain]) -> Truth {
    let mut known = HashMap::new();
    best(&game.leader, domains, &game.rows.iter().collect::<Vec<_>>(), |point| {
        let decision = game.vars.iter().zip(point).filter(|(var, _)| var.0 == Leader);
        let key: Vec<u64> = decision.map(|(_, value)| value.to_bits()).collect();
        match *known.entry(key).or_insert_with(|| followers_best(game, point)) {
            Truth::Value(best) => (at(&game.follower, point) - best).abs() <= 10.0 * NOISE,
            _ => false,
        }
    })
}

/// The optimum over the corners that `counts` accepts.
fn best(
    goal: &Goal,
    domains: &[Domain],
    rows: &[&Constraint],
    mut counts: impl FnMut(&[f64]) -> bool,
) -> Truth {
    let mut within = |wall: f64| {
        let mut points: Vec<_> = (corners(domains, rows, wall).into_iter())
            .map(|point| (sign(goal) * at(goal, &point), point))
            .collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.iter().find(|(_, point)| counts(point)).map(|(value, _)| sign(goal) * value)
    };
    let Some(near) = within(WALL) else { return Truth::Infeasible };
    let open = domains.iter().any(|domain| (domain.upper - domain.lower).is_infinite());
    if open && within(2.0 * WALL).is_some_and(|far| (far - near).abs() > 0.01) {
        return Truth::Unbounded;
    }
    Truth::Value(near)
}

/// For every value of the integer variables, the vertices in the continuous ones.
fn corners(domains: &[Domain], rows: &[&Constraint], wall: f64) -> Vec<Vec<f64>> {
    let is_free = |domain: &Domain| !domain.integer && domain.lower < domain.upper;
    let free: Vec<usize> = (0..domains.len()).filter(|&var| is_free(&domains[var])).collect();
    let mut bases = vec![Vec::new()];
    for domain in domains {
        let values = match (domain.integer, is_free(domain)) {
            (true, _) => (domain.lower as i32..=domain.upper as i32).map(f64::from).collect(),
            (_, true) => vec![0.0],
            _ => vec![domain.lower],
        };
        let longer = |base: &Vec<f64>| values.iter().map(|&v| [base, &[v][..]].concat()).collect();
        bases = bases.iter().flat_map::<Vec<_>, _>(longer).collect();
    }
    let ends = |var: usize| [domains[var].lower.max(-wall), domains[var].upper.min(wall)];
    let mut found = Vec::new();
    for mut point in bases {
        // A plane is its coefficients on the free variables, and then its right-hand side.
        let mut planes: Vec<Vec<f64>> = Vec::new();
        for &var in &free {
            let unit = free.iter().map(|&other| f64::from(other == var));
            planes.extend(ends(var).map(|end| unit.clone().chain([end]).collect()));
        }
        for row in rows {
            let level = activity(&row.terms, &point);
            let slope = |&var: &usize| {
                let mut moved = point.clone();
                moved[var] = 1.0;
                activity(&row.terms, &moved) - level
            };
            for limit in [row.lower, row.upper].into_iter().filter(|limit| limit.is_finite()) {
                planes.push(free.iter().map(slope).chain([limit - level]).collect());
            }
        }
        intersect(&planes, &[], free.len(), &mut |values| {
            free.iter().zip(values).for_each(|(&var, &value)| point[var] = value);
            let inside = |&var: &usize| {
                let [lower, upper] = ends(var);
                (lower - NOISE..=upper + NOISE).contains(&point[var])
            };
            if free.iter().all(inside) && rows.iter().all(|row| meets(row, &point, NOISE)) {
                found.push(point.clone());
            }
        });
    }
    found
}

/// Visits each point in which `size` planes meet, by Gauss-Jordan elimination. `chosen` holds the
/// planes so far, reduced, each with its pivot.
fn intersect(
    planes: &[Vec<f64>],
    chosen: &[(usize, Vec<f64>)],
    size: usize,
    visit: &mut impl FnMut(&[f64]),
) {
    if chosen.len() == size {
        let mut values = vec![0.0; size];
        chosen.iter().for_each(|(pivot, plane)| values[*pivot] = plane[size]);
        return visit(&values);
    }
    let eliminate = |plane: &mut [f64], pivot: usize, with: &[f64]| {
        let times = plane[pivot];
        plane.iter_mut().zip(with).for_each(|(entry, other)| *entry -= times * other);
    };
    for (at, plane) in planes.iter().enumerate() {
        let mut plane = plane.clone();
        chosen.iter().for_each(|(pivot, other)| eliminate(&mut plane, *pivot, other));
        let pivot = (0..size).max_by(|&a, &b| plane[a].abs().total_cmp(&plane[b].abs()));
        let Some(pivot) = pivot.filter(|&pivot| plane[pivot].abs() > 1e-9) else { continue };
        let plane: Vec<f64> = plane.iter().map(|entry| entry / plane[pivot]).collect();
        let mut chosen = chosen.to_vec();
        chosen.iter_mut().for_each(|(_, other)| eliminate(other, pivot, &plane));
        chosen.push((pivot, plane));
        intersect(&planes[at + 1..], &chosen, size, visit);
    }
}
