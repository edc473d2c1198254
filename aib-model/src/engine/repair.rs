//! What a response is still worth under any other decision.
//!
//! In each row, every demand of the response is *credited* to sources that cover it. Under another
//! decision, drop each column whose credited grant is harmed, or whose credited support is harmed
//! or dropped. What stays has its sources, and they are not shared, so it is a response. A harm
//! therefore costs at most the worth of the columns that it can drop, and losses at worst add up.
//!
//! In the influence game, this credits each reached node to one seed.

use crate::model::literal::Literal;
use crate::structure::packing::{Loss, Packing, Side, lost};

/// How far a solver's response may overdraw a row, relative to the demand.
const OVERDRAFT: f64 = 1e-7;

/// Under every decision, the follower gets at least `worth` less the losses that strike.
#[derive(Clone, Debug)]
pub(crate) struct Threat {
    pub worth: f64,
    /// Positive, and each harm once.
    pub losses: Vec<Loss>,
}

impl Threat {
    pub fn at(&self, point: &[f64]) -> f64 {
        self.worth - lost(&self.losses, point)
    }
}

/// What a column was credited to.
#[derive(Clone, Default)]
struct Credit {
    harms: Vec<Literal>,
    supports: Vec<usize>,
    /// How far its harms strike at the point at hand.
    risk: f64,
    /// Its demand exceeds all sources, so it is dropped whatever the leader does.
    is_void: bool,
}

#[derive(Clone, Copy)]
struct Source {
    risk: f64,
    amount: f64,
    harm: Option<Literal>,
    column: Option<usize>,
}

/// Turns responses into threats, and keeps its memory from one to the next.
pub(crate) struct Repair<'a> {
    packing: &'a Packing,
    overdraft: f64,
    credits: Vec<Credit>,
    sources: Vec<Source>,
    /// By literal.
    losses: Vec<f64>,
}

impl<'a> Repair<'a> {
    pub fn new(packing: &'a Packing) -> Self {
        let count = packing.gains.len();
        Self {
            packing,
            overdraft: OVERDRAFT,
            credits: vec![Credit::default(); count],
            sources: Vec::new(),
            losses: vec![0.0; 2 * count],
        }
    }

    /// Forgives only rounding errors. Where the threat limits the follower and not the leader's
    /// value, the least excess would close decisions.
    pub fn strict(self) -> Self {
        Self { overdraft: 1e-14, ..self }
    }

    /// The threat of any values of the follower's columns within their domains. It credits the
    /// sources that are safest at `point`, so it is exact for a response to that decision.
    pub fn threat(&mut self, response: &[f64], point: &[f64]) -> Threat {
        for credit in &mut self.credits {
            credit.harms.clear();
            credit.supports.clear();
            (credit.risk, credit.is_void) = (0.0, false);
        }
        for side in &self.packing.sides {
            if side.demands.iter().any(|&(column, _)| response[column] > 0.0) {
                self.credit(side, response, point);
            }
        }
        let (mut worth, mut reach, mut harms) = (0.0, Vec::new(), Vec::new());
        for (column, gain) in self.packing.gains.iter().enumerate() {
            let amount = response[column];
            if amount <= 0.0 || (gain.best == 0.0 && gain.losses.is_empty()) {
                continue;
            }
            if self.gather(column, &mut reach, &mut harms) {
                worth += gain.best * amount;
                harms
                    .iter()
                    .for_each(|harm| self.losses[harm.index()] += gain.best.max(0.0) * amount);
                for (harm, loss) in gain.losses.iter().filter(|loss| !harms.contains(&loss.0)) {
                    self.losses[harm.index()] += loss * amount;
                }
            }
        }
        let all = self
            .packing
            .linking
            .iter()
            .flat_map(|&column| [false, true].map(|negated| Literal { column, negated }));
        let losses = all.map(|harm| (harm, std::mem::take(&mut self.losses[harm.index()])));
        Threat { worth, losses: losses.filter(|loss| loss.1 > 0.0).collect() }
    }

    fn credit(&mut self, side: &Side, response: &[f64], point: &[f64]) {
        let Self { sources, credits, overdraft, .. } = self;
        sources.clear();
        sources.extend(side.grants.iter().map(|&(harm, amount)| Source {
            risk: harm.at(point),
            amount,
            harm: Some(harm),
            column: None,
        }));
        sources.extend(side.supports.iter().filter(|support| response[support.column] > 0.0).map(
            |support| Source {
                risk: credits[support.column].risk
                    + support.harm.map_or(0.0, |harm| harm.at(point)),
                amount: support.amount * response[support.column],
                harm: support.harm,
                column: Some(support.column),
            },
        ));
        sources.push(Source { risk: -1.0, amount: side.guaranteed, harm: None, column: None });
        sources.sort_by(|a, b| b.risk.total_cmp(&a.risk));
        for &(column, rate) in &side.demands {
            let (credit, mut owed) = (&mut credits[column], rate * response[column]);
            let forgiven = *overdraft * owed;
            while owed > forgiven {
                let Some(source) = sources.last_mut() else {
                    credit.is_void = true;
                    break;
                };
                credit.harms.extend(source.harm);
                credit.supports.extend(source.column);
                credit.risk += source.risk.max(0.0);
                let paid = owed.min(source.amount);
                (owed, source.amount) = (owed - paid, source.amount - paid);
                if source.amount <= 0.0 {
                    sources.pop();
                }
            }
        }
    }

    /// Collects the harms that drop a column, and says whether it can stay at all.
    fn gather(&self, column: usize, reach: &mut Vec<usize>, harms: &mut Vec<Literal>) -> bool {
        reach.clear();
        harms.clear();
        reach.push(column);
        let mut next = 0;
        while let Some(credit) = reach.get(next).map(|&column| &self.credits[column]) {
            if credit.is_void {
                return false;
            }
            harms.extend(&credit.harms);
            for support in &credit.supports {
                if !reach.contains(support) {
                    reach.push(*support);
                }
            }
            next += 1;
        }
        harms.sort_unstable();
        harms.dedup();
        true
    }
}
