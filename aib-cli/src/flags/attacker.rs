use aib_examples::influence::{Attacker, Diffusion, Seeding};
use clap::{Args, ValueEnum};

use super::{amount, count};
use crate::failure::{Result, usage};

/// The probability of an independent cascade where none is given.
const PROBABILITY: f64 = 0.1;

#[derive(Args)]
#[command(next_help_heading = "Attacker")]
pub struct AttackerFlags {
    /// How many nodes the attacker may seed
    #[arg(long, value_name = "K_A", value_parser = count)]
    seeds: usize,
    /// How influence spreads; in-degrees do not count blocked nodes
    #[arg(long, value_enum, default_value_t)]
    diffusion: DiffusionName,
    /// The probability that an edge passes influence on, under ic [default: 0.1]
    #[arg(long, value_name = "P", value_parser = amount)]
    probability: Option<f64>,
    /// How seeds are chosen under ic, wic and lt
    #[arg(long, value_enum, default_value_t)]
    seeding: SeedingName,
    /// The cascades behind each estimate of spread [default: 10000]
    #[arg(long, value_name = "N", value_parser = count)]
    samples: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum DiffusionName {
    /// A seed reaches itself and its neighbours
    #[default]
    Domination,
    /// Independent cascade
    Ic,
    /// Weighted cascade, with probability 1 / in-degree
    Wic,
    /// Linear threshold
    Lt,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum SeedingName {
    /// celf on small networks, and sampling on others
    #[default]
    Auto,
    /// Lazy greedy over simulations, as in the paper
    Celf,
    /// Reverse-reachable sampling
    Sampling,
}

impl AttackerFlags {
    pub fn attacker(&self) -> Result<Attacker> {
        if self.probability.is_some() && self.diffusion != DiffusionName::Ic {
            return usage("--probability belongs to --diffusion ic");
        }
        let mut attacker = Attacker::new(self.seeds);
        attacker.diffusion = match self.diffusion {
            DiffusionName::Domination => Diffusion::Domination,
            DiffusionName::Ic => {
                Diffusion::IndependentCascade(self.probability.unwrap_or(PROBABILITY))
            }
            DiffusionName::Wic => Diffusion::WeightedCascade,
            DiffusionName::Lt => Diffusion::LinearThreshold,
        };
        attacker.seeding = match self.seeding {
            SeedingName::Auto => Seeding::Auto,
            SeedingName::Celf => Seeding::Celf,
            SeedingName::Sampling => Seeding::Sampling,
        };
        attacker.samples = self.samples.unwrap_or(attacker.samples);
        attacker.validate()?;
        Ok(attacker)
    }
}
