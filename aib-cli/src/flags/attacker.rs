use std::path::PathBuf;

use aib_influence::files::read_sources;
use aib_influence::settings::{Cascades, INDEPENDENT_CASCADE, unused_probabilities};
use aib_influence::{Attacker, Diffusion, Network, Seeding};
use clap::{Args, ValueEnum};

use super::{Given, GraphFlags, amount, count};
use crate::failure::Result;
use crate::stderr::warn;

#[derive(Args)]
#[command(next_help_heading = "Attacker")]
pub struct AttackerFlags {
    /// How many nodes the attacker may seed
    #[arg(long, value_name = "K_A", value_parser = count, required_unless_present = "sources")]
    seeds: Option<usize>,
    /// How influence spreads; in-degrees do not count blocked nodes
    #[arg(long, value_enum, default_value_t)]
    diffusion: DiffusionName,
    #[command(flatten)]
    cascades: CascadeFlags,
}

/// The flags of [`AttackerFlags`], with lists for values.
#[derive(Args)]
#[command(next_help_heading = "Attackers")]
pub struct AttackersFlags {
    /// How many nodes the attacker may seed
    #[arg(long, value_name = "K_A,..", required_unless_present = "sources", value_delimiter = ',', value_parser = count)]
    seeds: Vec<usize>,
    /// How influence spreads; in-degrees do not count blocked nodes
    #[arg(
        long,
        value_name = "D,..",
        value_enum,
        value_delimiter = ',',
        default_value = "domination"
    )]
    diffusion: Vec<DiffusionName>,
    #[command(flatten)]
    cascades: CascadeFlags,
}

#[derive(Args)]
struct CascadeFlags {
    /// The probability that an edge passes influence on, under ic [default: 0.1]
    #[arg(long, value_name = "P", value_parser = amount)]
    probability: Option<f64>,
    /// Each edge's own probability under ic, or share under lt: a column's name or number, or an attribute
    #[arg(long, value_name = "COLUMN", conflicts_with = "probability")]
    edge_probability: Option<String>,
    /// The rumour has already started at these nodes, one label per line; in place of --seeds
    #[arg(long, value_name = "FILE", conflicts_with = "seeds")]
    sources: Option<PathBuf>,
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
    pub fn attacker(&self, given: &Given) -> Result<Attacker> {
        Ok(self.cascades.attackers(self.seeds.as_slice(), &[self.diffusion], given)?[0])
    }

    pub fn sources(&self) -> &Option<PathBuf> {
        &self.cascades.sources
    }

    /// Reads the network with all that this attacker needs of it.
    pub fn read(&self, graph: &GraphFlags) -> Result<Network> {
        self.cascades.read(graph, &[self.diffusion])
    }
}

impl AttackersFlags {
    pub fn sources(&self) -> &Option<PathBuf> {
        &self.cascades.sources
    }

    /// Reads the network with all that these attackers need of it.
    pub fn read(&self, graph: &GraphFlags) -> Result<Network> {
        self.cascades.read(graph, &self.diffusion)
    }

    /// With known sources there is one for each diffusion, which has no seeds of its own.
    pub fn attackers(&self, given: &Given) -> Result<Vec<Attacker>> {
        self.cascades.attackers(&self.seeds, &self.diffusion, given)
    }
}

impl CascadeFlags {
    fn attackers(
        &self,
        seeds: &[usize],
        names: &[DiffusionName],
        given: &Given,
    ) -> Result<Vec<Attacker>> {
        let cascades = Cascades {
            probability: self.probability,
            has_edge_probabilities: self.edge_probability.is_some(),
            has_sources: self.sources.is_some(),
            seeding: match self.seeding {
                SeedingName::Auto => Seeding::Auto,
                SeedingName::Celf => Seeding::Celf,
                SeedingName::Sampling => Seeding::Sampling,
            },
            samples: self.samples,
        };
        Ok(cascades.attackers(seeds, &diffusions(names), &mut given.warner())?)
    }

    fn read(&self, graph: &GraphFlags, names: &[DiffusionName]) -> Result<Network> {
        let (net, unused) = graph.read_with(self.edge_probability.as_deref())?;
        if let Some(warning) = unused.and_then(|it| unused_probabilities(&it, &diffusions(names))) {
            warn(warning);
        }
        match &self.sources {
            Some(path) => Ok(read_sources(net, &graph.text(path)?)?),
            None => Ok(net),
        }
    }
}

fn diffusions(names: &[DiffusionName]) -> Vec<Diffusion> {
    let meaning = |name: &DiffusionName| match name {
        DiffusionName::Domination => Diffusion::Domination,
        DiffusionName::Ic => INDEPENDENT_CASCADE,
        DiffusionName::Wic => Diffusion::WeightedCascade,
        DiffusionName::Lt => Diffusion::LinearThreshold,
    };
    names.iter().map(meaning).collect()
}
