//! Large-neighbourhood search for any game: fix most leader variables, and solve for the rest.
//!
//! A round frees some variables that the best decision uses, and some that could hurt the best
//! response. It grows while rounds finish early, and shrinks when one runs out of time. Only the
//! true follower's value decides whether a decision is kept.
//!
//! A round is solved through the reformulation where there is one, and else by an exact method.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use crate::engine::record::Record;
use crate::model::term::Term;
use crate::passes::Reformulation;
use crate::{Bilevel, Method, Player, Result, Status, Var};

/// The rounds when neither they nor the time are limited.
const DEFAULT_ROUNDS: u64 = 30;
/// The variables that the first round frees.
const FIRST_SIZE: f64 = 16.0;
/// The part of the remaining time that one round may take.
const ROUND_TIME: f64 = 0.125;

pub(super) fn solve(record: &mut Record<'_>) -> Result<()> {
    let (game, solver, options) = (record.game, record.solver, record.options);
    let method = if Reformulation::of(record.facts, options.formulation).is_ok() {
        Method::Milp
    } else {
        Method::Exact
    };
    let inner = options.inner().with_method(method);
    let rest = game.point([])?;
    if record.best().is_none() && game.broken_row(&rest).is_none() {
        record.try_decision(&rest)?;
    }
    let free: Vec<usize> = game
        .columns_of(Player::Leader)
        .filter(|&c| game.columns[c].domain.fixed().is_none())
        .collect();
    let unlimited = if options.deadline.is_some() { u64::MAX } else { DEFAULT_ROUNDS };
    let (mut rng, mut size) = (Pcg64Mcg::seed_from_u64(options.seed), FIRST_SIZE);
    for _ in 0..options.rounds.unwrap_or(unlimited) {
        if record.is_over() {
            break;
        }
        let mut round = inner.share(if record.best().is_some() { ROUND_TIME } else { 0.5 });
        let mut fixed = Vec::new();
        if let Some(best) = record.best() {
            let order = by_promise(game, &free, best, &rest, &mut rng);
            fixed.extend(
                order.iter().skip(size as usize).map(|&column| (Var::at(column), best[column])),
            );
            round.start = game.decision(best);
        }
        let halfway = round.share(0.5);
        let answer = game.fix(fixed.iter().copied())?.solve(solver, &round)?;
        if let Some(values) = answer.values().filter(|_| answer.value == answer.worst_case) {
            record.offer(values);
        }
        // A round that ends early without a proof would end so again, whatever its size.
        let finished =
            !halfway.should_stop() || !matches!(answer.status, Status::Feasible | Status::Unknown);
        if fixed.is_empty() {
            let proved = (answer.status == Status::Infeasible).then_some(f64::INFINITY);
            let bound = proved.or(answer.bound.map(|bound| game.sense().sign() * bound));
            record.raise_bound(bound);
        }
        if answer.status == Status::Unbounded {
            record.prove_unbounded();
        }
        if finished && fixed.is_empty() {
            break;
        }
        // Without a clock to say when rounds get too slow, they must grow gently.
        size *= if !finished {
            0.7
        } else if options.deadline.is_some() {
            1.15
        } else {
            1.04
        };
        size = size.max(4.0);
    }
    Ok(())
}

/// The columns in a random order that starts with those that `best` uses and those that touch its
/// response, one for two.
fn by_promise(
    game: &Bilevel,
    free: &[usize],
    best: &[f64],
    rest: &[f64],
    rng: &mut Pcg64Mcg,
) -> Vec<usize> {
    let mut touches = vec![false; best.len()];
    let active = |term: &Term| game.follows(term) && best[term.column()] != 0.0;
    for (_, terms) in game.rows_of(Player::Follower).filter(|(_, terms)| terms.iter().any(active)) {
        terms
            .iter()
            .filter(|term| !game.follows(term))
            .for_each(|term| touches[term.column()] = true);
    }
    let products = game.each_row().flat_map(|row| row.1).chain(&game.follower.terms);
    products
        .filter(|term| active(term))
        .filter_map(Term::factor)
        .for_each(|factor| touches[factor] = true);

    let mut shuffled = free.to_vec();
    shuffled.shuffle(rng);
    let mut places = [0; 3];
    let mut ranked: Vec<(usize, usize)> = shuffled
        .into_iter()
        .map(|column| {
            let class =
                if best[column] != rest[column] { 0 } else { 2 - usize::from(touches[column]) };
            places[class] += [2, 1, 4][class];
            (places[class], column)
        })
        .collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, column)| column).collect()
}
