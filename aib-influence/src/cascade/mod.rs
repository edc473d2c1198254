//! The cascade search: exchanges blocks by their prices against the attacker's own diffusion.
//!
//! The attacker seeds after the blocking, so its best seeds jump with every block. The search plans
//! against a smooth attacker instead, who seeds each node on its own with a chance that rises with
//! the node's gain. Each step simulates that attacker, prices every block, and exchanges the worst
//! that are held for the best that are not. `docs/cascades.md` has the method.

mod arcs;
mod doubts;
mod exchange;
mod forest;
mod loads;
mod paths;
mod prices;
mod sample;
mod seeder;
#[cfg(test)]
mod tests;
mod walk;

use aib_model::{Options, Result};

use super::parallel::in_pool;
use super::{Attacker, Budget, Defence, Diffusion, Network};
use arcs::Arcs;
use walk::walk;

/// One run of the search.
pub(crate) struct Run<'a> {
    pub net: &'a Network,
    pub budget: &'a Budget,
    pub attacker: &'a Attacker,
    /// The most exchanges.
    pub steps: usize,
    /// About the most random draws in the worlds of one step.
    pub draws: f64,
    /// The part of the usual course that is skipped, so as to keep more of a good start.
    pub skipped: f64,
}

impl Run<'_> {
    /// The last few distinct defences on the way from `start`, latest first.
    ///
    /// With [`Options::rounds`] the work is fixed, and the result depends on the seed alone.
    pub fn improve(&self, start: &Defence, options: &Options) -> Result<Vec<Defence>> {
        let mut arcs = Arcs::new(self.net, self.attacker.diffusion, start);
        in_pool(options, || walk(self, &mut arcs, start, options).0)
    }

    /// Defences from a model that is cheaper than the attacker's own, where there is one: linear
    /// thresholds for the weighted cascade, and a count of paths where arcs keep their chances.
    /// The budget and the `start` must have nodes alone.
    pub fn sketch(&self, start: &Defence, options: &Options) -> Result<Vec<Defence>> {
        if self.attacker.diffusion == Diffusion::WeightedCascade {
            let attacker = &self.attacker.with_diffusion(Diffusion::LinearThreshold);
            let trail = Run { attacker, ..*self }.improve(start, options)?;
            return Ok(trail.into_iter().take(1).collect());
        }
        let arcs = Arcs::new(self.net, self.attacker.diffusion, start);
        let counts = (self.budget.most_nodes(), self.attacker.seeds);
        if arcs.are_shared() || counts.0 == 0 || counts.1 == 0 || self.net.node_count() == 0 {
            return Ok(Vec::new());
        }
        in_pool(options, || paths::anneal(&arcs, counts, options))
    }

    /// Up to `count` defences that differ from `defence` by one swap, the most promising first.
    pub fn swaps(
        &self,
        defence: &Defence,
        count: usize,
        options: &Options,
    ) -> Result<Vec<Defence>> {
        let mut arcs = Arcs::new(self.net, self.attacker.diffusion, defence);
        let still = Self { steps: 0, ..*self };
        let (_, worth) = in_pool(options, || walk(&still, &mut arcs, defence, options))?;
        Ok(worth.map_or(Vec::new(), |it| exchange::swaps(defence, &arcs, self.budget, &it, count)))
    }
}
