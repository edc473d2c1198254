//! A good first decision for a leader of binaries: greedy picks, and then swaps.
//!
//! In a min-max game the best response tells which picks are worth a try: those that lower its
//! worth, or make it break a row. A linear follower loses at least that row's dual times the excess.
//!
//! The methods for cuts and for knapsacks have searches of their own, and prices of routes start
//! from linear programs.

use super::record::Record;
use super::response::Response;
use super::threat::Reader;
use crate::structure::choices::Choices;
use crate::{Options, Result};

/// The most picks that are tried for one step.
const WIDEST: usize = 24;
/// Even the smallest game gets this many questions for each of its first picks.
const LEAST_PER_PICK: usize = 12;

/// Offers the record the decisions of a search that asks the follower about `allowance` times. Its
/// first descent is always finished.
pub(crate) fn search(record: &mut Record, allowance: usize, limits: &Options) -> Result<()> {
    let facts = record.facts;
    let Ok(choices) = facts.choices() else { return Ok(()) };
    let reader = facts.zero_sum().ok().map(|goals| Reader::new(&facts.game, choices, goals));
    let allowance = allowance.max(LEAST_PER_PICK * choices.depth.min(8));
    let width = (allowance / (3 * choices.depth + 1)).clamp(1, WIDEST);
    let first = record.best().map_or_else(|| choices.rest.clone(), <[f64]>::to_vec);
    let mut search = Search { record, choices, reader, limits, width, asked: 0 };
    let Some(first) = search.visit(first)? else { return Ok(()) };
    search.plunge(&first)?;
    let mut best = search.descend(first, None)?;
    let (mut turn, mut failures) = (0, 0);
    while search.asked < allowance && !limits.should_stop() {
        let made: Vec<usize> =
            (0..choices.picks.len()).filter(|&it| choices.is_picked(&best.point, it)).collect();
        if failures >= made.len() {
            break;
        }
        let (pick, mut point) = (made[turn % made.len()], best.point.clone());
        choices.set(&mut point, pick, false);
        (turn, failures) = (turn + 1, failures + 1);
        let Some(without) = search.visit(point)? else { continue };
        let swapped = search.descend(without, Some(pick))?;
        if swapped.is_open && (!best.is_open || swapped.value < best.value) {
            (best, failures) = (swapped, 0);
        }
    }
    Ok(())
}

/// A decision within the budget, to which the follower has a best response.
struct Visit {
    point: Vec<f64>,
    value: f64,
    /// Whether it meets the leader's other rows too.
    is_open: bool,
    /// The picks that are worth a try, the most promising first.
    next: Vec<usize>,
}

struct Search<'a, 'r> {
    record: &'a mut Record<'r>,
    choices: &'a Choices,
    reader: Option<Reader<'a>>,
    limits: &'a Options,
    width: usize,
    asked: usize,
}

impl Search<'_, '_> {
    /// Spends the whole budget on the most promising picks at once, in case time runs out.
    fn plunge(&mut self, at: &Visit) -> Result<()> {
        let (mut point, mut room) = (at.point.clone(), self.room(&at.point));
        for &pick in &at.next {
            if self.choices.costs[pick] <= room {
                room -= self.choices.costs[pick];
                self.choices.set(&mut point, pick, true);
            }
        }
        self.visit(point).map(drop)
    }

    /// What the picks of a decision leave of the budget.
    fn room(&self, point: &[f64]) -> f64 {
        let made = (0..self.choices.picks.len()).filter(|&it| self.choices.is_picked(point, it));
        self.choices.room - made.map(|it| self.choices.costs[it]).sum::<f64>()
    }

    /// Adds the pick that gains the most for its cost, until none gains and all rows are met.
    fn descend(&mut self, mut at: Visit, barred: Option<usize>) -> Result<Visit> {
        loop {
            let mut best: Option<(f64, Visit)> = None;
            for &pick in at.next.iter().filter(|&&pick| Some(pick) != barred).take(self.width) {
                let mut point = at.point.clone();
                self.choices.set(&mut point, pick, true);
                let Some(next) = self.visit(point)? else { continue };
                let gain = (at.value - next.value) / self.price(pick);
                if (gain >= 0.0 || !at.is_open) && best.as_ref().is_none_or(|best| gain > best.0) {
                    best = Some((gain, next));
                }
            }
            match best {
                Some((_, next)) => at = next,
                None => return Ok(at),
            }
        }
    }

    fn price(&self, pick: usize) -> f64 {
        self.choices.costs[pick].max(1e-6 * self.choices.room).max(1e-30)
    }

    fn visit(&mut self, point: Vec<f64>) -> Result<Option<Visit>> {
        if self.limits.should_stop() {
            return Ok(None);
        }
        let (game, choices) = (self.record.game, self.choices);
        let menders = choices.menders(game, &point);
        let response = self.record.ask(&point, self.limits)?;
        self.asked += 1;
        if menders.is_none() {
            self.record.note(&point, &response);
        }
        let Response::Best(values) = response else { return Ok(None) };
        let promise = self.promises(&values);
        let (picks, room) = (0..choices.picks.len(), self.room(&point));
        let is_open = menders.is_none();
        let mut next = menders.unwrap_or_else(|| picks.filter(|&it| promise[it] > 0.0).collect());
        next.retain(|&it| !choices.is_picked(&point, it) && choices.costs[it] <= room);
        next.sort_by(|&a, &b| {
            (promise[b] / self.price(b)).total_cmp(&(promise[a] / self.price(a)))
        });
        let value = game.sense().sign() * game.objective.at(&values);
        Ok(Some(Visit { point, value, is_open, next }))
    }

    /// By pick, a guess at what it gains against the decision in `values`.
    fn promises(&mut self, values: &[f64]) -> Vec<f64> {
        let (game, count) = (self.record.game, self.choices.picks.len());
        let Some(reader) = &mut self.reader else { return vec![1.0; count] };
        let (duals, mut promise) = (self.record.oracle.duals(), vec![0.0; count]);
        let scale = self.record.facts.zero_sum().map_or(1.0, |goals| goals.scale.abs());
        // Without duals, all that the response gains in a row is taken to be at risk.
        let mut stakes = vec![0.0; values.len()];
        game.objective.terms.iter().for_each(|term| stakes[term.column()] += term.at(values).abs());
        let threat = reader.read(values, |touch| {
            let at_risk = || game.row(touch.row).iter().map(|term| stakes[term.column()]).sum();
            let loss = duals.as_ref().map(|duals| duals[touch.row].abs() * scale * touch.excess);
            promise[touch.pick] += loss.unwrap_or_else(at_risk).max(1e-9 * touch.excess).max(1e-30);
        });
        threat.slopes.iter().for_each(|&(pick, slope)| promise[pick as usize] -= slope);
        promise
    }
}
