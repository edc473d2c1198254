//! The two players, from the keywords that Python has checked.

use aib_influence::settings::{Cascades, INDEPENDENT_CASCADE, Methods, unused_probabilities};
use aib_influence::{Attacker, Budget, Diffusion, Ranking, Seeding, Strategy};
use aib_model::{Error, Result};
use pyo3::prelude::*;

const DIFFUSIONS: [(&str, Diffusion); 4] = [
    ("domination", Diffusion::Domination),
    ("ic", INDEPENDENT_CASCADE),
    ("wic", Diffusion::WeightedCascade),
    ("lt", Diffusion::LinearThreshold),
];
const SEEDINGS: [(&str, Seeding); 3] =
    [("auto", Seeding::Auto), ("celf", Seeding::Celf), ("sampling", Seeding::Sampling)];

/// The keywords that a call was given, and its warnings so far: `Notes` in `influence/_notes.py`.
#[derive(Default, FromPyObject)]
pub struct Notes {
    given: Vec<String>,
    /// An attribute that looks like probabilities and was not read.
    unused: Option<String>,
    pub warnings: Vec<String>,
}

impl Notes {
    /// Warns of those flags that were given, when it is told that they have no effect.
    pub fn warner(&mut self) -> impl FnMut(&[&str], &str) {
        move |flags, when| {
            for flag in flags.iter().filter(|flag| self.given.contains(&flag.replace('-', "_"))) {
                self.warnings.push(format!("--{flag} has no effect {when}"));
            }
        }
    }
}

/// The attributes of `Attackers` in `influence/_players.py`.
#[derive(FromPyObject)]
pub struct Attackers {
    seeds: Vec<usize>,
    diffusions: Vec<String>,
    probability: Option<f64>,
    has_edge_probabilities: bool,
    has_sources: bool,
    seeding: String,
    samples: Option<usize>,
}

impl Attackers {
    pub fn all(&self, notes: &mut Notes) -> Result<Vec<Attacker>> {
        let diffusions = all_named("diffusion", &self.diffusions, &DIFFUSIONS)?;
        let cascades = Cascades {
            probability: self.probability,
            has_edge_probabilities: self.has_edge_probabilities,
            has_sources: self.has_sources,
            seeding: named("seeding", &self.seeding, &SEEDINGS)?,
            samples: self.samples,
        };
        let attackers = cascades.attackers(&self.seeds, &diffusions, &mut notes.warner())?;
        let unused = notes.unused.take().and_then(|it| unused_probabilities(&it, &diffusions));
        notes.warnings.extend(unused);
        Ok(attackers)
    }

    pub fn one(&self, notes: &mut Notes) -> Result<Attacker> {
        Ok(self.all(notes)?[0])
    }
}

/// The attributes of `Defenders` in `influence/_players.py`.
#[derive(FromPyObject)]
pub struct Defenders {
    blocks: Vec<usize>,
    budgets: Vec<f64>,
    node_cost: f64,
    edge_cost: f64,
    methods: Vec<String>,
    candidates: Vec<usize>,
    orders: Vec<String>,
    has_weights: bool,
}

impl Defenders {
    pub fn budgets(&self) -> Result<Vec<Budget>> {
        let mixed = |&total| Budget::nodes_and_edges(total, self.node_cost, self.edge_cost);
        let nodes = self.blocks.iter().map(|&count| Ok(Budget::nodes(count)));
        nodes.chain(self.budgets.iter().map(mixed)).collect()
    }

    pub fn strategies(&self, attackers: &Attackers) -> Result<Vec<Strategy>> {
        let strategies: Vec<_> = Strategy::all(0).into_iter().map(|it| (it.name(), it)).collect();
        let rankings: Vec<_> = Ranking::ALL.iter().map(|&it| (it.name(), it)).collect();
        let methods = Methods {
            named: &all_named("method", &self.methods, &strategies)?,
            candidates: &self.candidates,
            orders: &all_named("order", &self.orders, &rankings)?,
            has_weights: self.has_weights,
            has_sources: attackers.has_sources,
        };
        methods.strategies()
    }
}

fn named<T: Copy>(keyword: &str, name: &str, known: &[(&str, T)]) -> Result<T> {
    let found = known.iter().find(|(word, _)| word.eq_ignore_ascii_case(name));
    found.map(|&(_, it)| it).ok_or_else(|| {
        let words: Vec<_> = known.iter().map(|&(word, _)| word).collect();
        Error::Invalid(format!("there is no {keyword} `{name}`; choose from {}", words.join(", ")))
    })
}

fn all_named<T: Copy>(keyword: &str, names: &[String], known: &[(&str, T)]) -> Result<Vec<T>> {
    names.iter().map(|name| named(keyword, name, known)).collect()
}
