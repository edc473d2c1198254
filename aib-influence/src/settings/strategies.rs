//! The strategies that settings describe.

use aib_model::{Error, Options, Result};

use crate::{Ranking, Strategy};

/// The settings that choose strategies.
#[derive(Clone, Copy, Debug)]
pub struct Methods<'a> {
    /// Those that were named. `Pruned` stands for all of its kind. None means the usual ones.
    pub named: &'a [Strategy],
    /// The numbers of candidates for `Pruned`.
    pub candidates: &'a [usize],
    /// The rankings for `Pruned`. None means Degree, or WDom with weights.
    pub orders: &'a [Ranking],
    /// Whether the nodes were given weights.
    pub has_weights: bool,
    /// Whether the seeds are known.
    pub has_sources: bool,
}

impl Methods<'_> {
    /// The strategies, in the order in which they were named. There is at least one.
    pub fn strategies(&self) -> Result<Vec<Strategy>> {
        let usual = [if self.has_weights { Ranking::WDom } else { Ranking::Degree }];
        let orders = if self.orders.is_empty() { &usual[..] } else { self.orders };
        let pruned = orders.iter().flat_map(|&ranking| {
            self.candidates.iter().map(move |&candidates| Strategy::Pruned { candidates, ranking })
        });
        if self.named.is_empty() {
            let baselines = Ranking::ALL.iter().copied().map(Strategy::Baseline);
            let replace = self.has_sources.then_some(Strategy::GreedyReplace);
            let all = [Strategy::Auto].into_iter().chain(pruned).chain(baselines).chain(replace);
            return Ok(all.collect());
        }
        let is_pruned = |method: &Strategy| matches!(method, Strategy::Pruned { .. });
        let invalid = |cause: &str| Err(Error::Invalid(cause.into()));
        match (self.named.iter().any(is_pruned), self.candidates.is_empty()) {
            (true, true) => return invalid("--method pruned needs --candidates L"),
            (false, false) => return invalid("--candidates belongs to --method pruned"),
            _ => (),
        }
        let each =
            |method| if is_pruned(method) { pruned.clone().collect() } else { vec![*method] };
        Ok(self.named.iter().flat_map(each).collect())
    }
}

/// Fails if a comparison's one gap would mean two things.
pub fn check_gap(strategies: &[Strategy], options: &Options) -> Result<()> {
    if strategies.contains(&Strategy::ConstraintGeneration) && options.gap > 0.0 {
        let cause = "the gap of the method cg is absolute, so give it as --absolute-gap";
        return Err(Error::Invalid(cause.into()));
    }
    Ok(())
}
