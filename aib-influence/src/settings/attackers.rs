//! The attackers that settings describe.

use aib_model::{Error, Result};

use super::idle::{CASCADES, Idle};
use crate::{Attacker, Diffusion, Seeding};

/// The independent cascade where no probability is given.
pub const INDEPENDENT_CASCADE: Diffusion = Diffusion::IndependentCascade(0.1);

/// The settings that all attackers of one call share.
#[derive(Clone, Copy, Debug)]
pub struct Cascades {
    /// Of every edge, under an independent cascade.
    pub probability: Option<f64>,
    /// Whether each edge has its own probability or share.
    pub has_edge_probabilities: bool,
    /// Whether the seeds are known.
    pub has_sources: bool,
    /// How seeds are chosen.
    pub seeding: Seeding,
    /// The cascades behind each estimate, if not the default.
    pub samples: Option<usize>,
}

impl Cascades {
    /// An attacker for each number of seeds and each diffusion. With known sources there are no
    /// such numbers, and there is one for each diffusion.
    pub fn attackers(
        &self,
        seeds: &[usize],
        diffusions: &[Diffusion],
        idle: Idle<'_>,
    ) -> Result<Vec<Attacker>> {
        self.check(diffusions, idle)?;
        let seeds = if seeds.is_empty() { &[0][..] } else { seeds };
        let with = |&seeds| diffusions.iter().map(move |&each| self.attacker(seeds, each));
        seeds.iter().flat_map(with).collect()
    }

    fn attacker(&self, seeds: usize, diffusion: Diffusion) -> Result<Attacker> {
        let diffusion = match diffusion {
            Diffusion::IndependentCascade(_) if self.has_edge_probabilities => {
                Diffusion::EdgeCascade
            }
            Diffusion::LinearThreshold if self.has_edge_probabilities => Diffusion::EdgeThreshold,
            Diffusion::IndependentCascade(usual) => {
                Diffusion::IndependentCascade(self.probability.unwrap_or(usual))
            }
            other => other,
        };
        let attacker = Attacker::new(seeds).with_diffusion(diffusion).with_seeding(self.seeding);
        let attacker = attacker.with_samples(self.samples.unwrap_or(attacker.samples));
        attacker.validate()?;
        Ok(attacker)
    }

    fn check(&self, diffusions: &[Diffusion], idle: Idle<'_>) -> Result<()> {
        let has_ic = diffusions.iter().any(|it| matches!(it, Diffusion::IndependentCascade(_)));
        let has_lt = diffusions.contains(&Diffusion::LinearThreshold);
        if self.probability.is_some() && !has_ic {
            return Err(Error::Invalid("--probability belongs to --diffusion ic".into()));
        }
        if self.has_edge_probabilities && !(has_ic || has_lt) {
            let cause = "--edge-probability belongs to --diffusion ic or lt";
            return Err(Error::Invalid(cause.into()));
        }
        if self.has_sources {
            idle(&["seeding"], "with --sources");
        }
        if diffusions.iter().all(|&each| each == Diffusion::Domination) {
            idle(CASCADES, "without --diffusion ic, wic or lt");
        }
        Ok(())
    }
}

/// The warning of a column that looks like probabilities, if they may have been meant.
pub fn unused_probabilities(column: &str, diffusions: &[Diffusion]) -> Option<String> {
    let has_cascades = diffusions.iter().any(|&each| each != Diffusion::Domination);
    (has_cascades || column.to_lowercase().contains("prob")).then(|| {
        format!(
            "the edges' column `{column}` looks like probabilities, but is not used; \
             --edge-probability reads it under --diffusion ic or lt"
        )
    })
}
