use aib_model::{Error, Result};

use super::{Diffusion, Network};

/// How an attacker chooses its seeds under a random [`Diffusion`]. Both ways are greedy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Seeding {
    /// CELF on networks of up to about a hundred nodes, and sampling on larger ones.
    #[default]
    Auto,
    /// The paper's attacker: every gain is simulated, and brought up to date lazily.
    Celf,
    /// Covers as many sampled reverse-reachable sets as it can.
    Sampling,
}

/// The attacker: how many seeds it has, how influence spreads, and how it chooses.
///
/// ```
/// use aib_influence::{Attacker, Diffusion};
///
/// let attacker = Attacker::new(30).with_diffusion(Diffusion::IndependentCascade(0.4));
/// assert!(attacker.validate().is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attacker {
    /// The most seeds. Seeds that would add nothing are left unused.
    pub seeds: usize,
    /// How influence spreads. The default is [`Diffusion::Domination`].
    pub diffusion: Diffusion,
    /// How seeds are chosen under a random diffusion.
    pub seeding: Seeding,
    /// The number of cascades behind each estimate of spread. The default is 10,000.
    pub samples: usize,
    /// Whether a dominating attacker may split its seeds into fractions. The default is no.
    pub relaxation: bool,
}

impl Attacker {
    /// An attacker that dominates as much as it can with up to `seeds` seeds.
    pub fn new(seeds: usize) -> Self {
        Self {
            seeds,
            diffusion: Diffusion::Domination,
            seeding: Seeding::Auto,
            samples: 10_000,
            relaxation: false,
        }
    }

    /// Sets the [`diffusion`](Self::diffusion).
    pub fn with_diffusion(self, diffusion: Diffusion) -> Self {
        Self { diffusion, ..self }
    }

    /// Sets the [`seeding`](Self::seeding).
    pub fn with_seeding(self, seeding: Seeding) -> Self {
        Self { seeding, ..self }
    }

    /// Sets the number of [`samples`](Self::samples), from 2 to a billion.
    pub fn with_samples(self, samples: usize) -> Self {
        Self { samples, ..self }
    }

    /// Sets the [`relaxation`](Self::relaxation).
    pub fn with_relaxation(self, relaxation: bool) -> Self {
        Self { relaxation, ..self }
    }

    /// Whether this is the attacker that strategies plan against, and prove things about.
    pub(super) fn dominates(&self) -> bool {
        self.diffusion == Diffusion::Domination && !self.relaxation
    }

    /// Fails if a setting is out of its range, or `net` lacks what the diffusion needs.
    pub(super) fn validate_on(&self, net: &Network) -> Result<()> {
        let total = || net.nodes().map(|v| net.weight(v)).sum::<f64>();
        match (self.diffusion, net.chances()) {
            (diffusion, _) if diffusion != Diffusion::Domination && total().is_infinite() => {
                Err(Error::Invalid("the weights sum to infinity, so a spread has no mean".into()))
            }
            (Diffusion::EdgeCascade | Diffusion::EdgeThreshold, None) => Err(Error::Invalid(
                "this diffusion needs a network whose edges have probabilities".into(),
            )),
            (Diffusion::EdgeThreshold, Some(chances)) if chances.overfull().is_some() => {
                let (v, sum) = chances.overfull().unwrap_or_default();
                Err(Error::Invalid(format!(
                    "under linear thresholds the shares of the edges into a node may sum to 1 at \
                     most, but those into `{}` sum to {sum:.3}",
                    net.label(super::NodeIndex::new(v))
                )))
            }
            _ => self.validate(),
        }
    }

    /// Fails if a setting is out of its range.
    pub fn validate(&self) -> Result<()> {
        if let Diffusion::IndependentCascade(p) = self.diffusion
            && !(0.0..=1.0).contains(&p)
        {
            return Err(Error::Invalid(format!("a probability must be from 0 to 1, not {p}")));
        }
        if !(2..=1_000_000_000).contains(&self.samples) {
            return Err(Error::Invalid(format!(
                "the number of samples must be from 2 to a billion, not {}",
                self.samples
            )));
        }
        Ok(())
    }
}
