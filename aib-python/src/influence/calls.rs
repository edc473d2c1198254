//! What the functions of `aib.influence` compute. Their results are dicts.

use std::time::Duration;

use aib_influence::compare::Comparison;
use aib_influence::picture::Drawing;
use aib_influence::settings::{self, idle};
use aib_influence::{Attack, Defence, Defender, Diffusion};
use aib_model::{Error, Result};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::network::{Blocks, Edge, Network, blocks, ends, nodes, numbers};
use super::settings::{Attackers, Defenders, Notes};
use crate::error::OrRaise;
use crate::running::{detached, run};

/// A defence and the attack on it, by the keys of the command's JSON.
#[derive(IntoPyObject)]
struct Outcome {
    status: String,
    value: f64,
    value_ceiling: Option<f64>,
    standard_error: Option<f64>,
    objective: Option<f64>,
    bound: Option<f64>,
    blocked: Vec<u32>,
    blocked_edges: Vec<Edge>,
    seeds: Vec<u32>,
    reached: Option<Vec<u32>>,
    warnings: Vec<String>,
}

impl Outcome {
    /// The outcome as the attacker sees it.
    fn new(defence: &Defence, attack: &Attack, warnings: Vec<String>) -> Self {
        let (blocked, blocked_edges) = blocks(defence);
        Self {
            status: attack.status.to_string(),
            value: attack.value,
            value_ceiling: attack.ceiling,
            standard_error: attack.standard_error,
            objective: attack.ceiling.map(|_| attack.value),
            bound: attack.ceiling,
            blocked,
            blocked_edges,
            seeds: numbers(&attack.seeds),
            reached: attack.standard_error.is_none().then(|| numbers(&attack.reached)),
            warnings,
        }
    }
}

fn defender(defenders: &Defenders, attackers: &Attackers) -> Result<Defender> {
    Ok(Defender::new(defenders.budgets()?[0]).with_strategy(defenders.strategies(attackers)?[0]))
}

/// The outcome of blocking, the method that found it, and the value with no blocking.
#[pyfunction]
fn block_influence(
    network: &Network,
    defenders: Defenders,
    attackers: Attackers,
    start: Option<Blocks>,
    mut notes: Notes,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<(Outcome, &'static str, Option<f64>)> {
    run(keywords.py(), Some(keywords), |solver, options| {
        let (net, attacker) = (&network.0, attackers.one(&mut notes)?);
        let mut defender = defender(&defenders, &attackers)?;
        defender.start = start.map(|start| network.defence(start));
        idle::in_blocking(defender.strategy, &attacker, &mut notes.warner());
        idle::in_formulating(&defender, net, &attacker, options, &mut notes.warner());
        let (found, unblocked) = settings::block(&defender, net, &attacker, solver, options)?;
        notes.warnings.extend(found.warnings);
        let outcome = Outcome {
            status: found.status.to_string(),
            objective: found.objective,
            bound: found.bound,
            ..Outcome::new(&found.defence, &found.attack, notes.warnings)
        };
        Ok((outcome, found.strategy.name(), unblocked))
    })
}

/// The outcome of attacking a defence.
#[pyfunction]
fn attack_network(
    network: &Network,
    blocked: Blocks,
    attackers: Attackers,
    relax: bool,
    mut notes: Notes,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Outcome> {
    run(keywords.py(), Some(keywords), |solver, options| {
        let attacker = attackers.one(&mut notes)?.with_relaxation(relax);
        if relax && attacker.diffusion != Diffusion::Domination {
            return Err(Error::Invalid("--relax belongs to --diffusion domination".into()));
        }
        idle::in_attacking(&attacker, &mut notes.warner());
        let defence = network.defence(blocked);
        let attack = attacker.attack(&network.0, &defence, solver, options)?;
        notes.warnings.extend_from_slice(&attack.warnings);
        Ok(Outcome::new(&defence, &attack, notes.warnings))
    })
}

/// A comparison's rows in each of their forms.
#[derive(IntoPyObject)]
struct Compared {
    json: String,
    table: String,
    csv: String,
    svg: String,
    missing: usize,
    warnings: Vec<String>,
}

/// Sets every defender against every attacker.
#[pyfunction]
fn compare_defences(
    network: &Network,
    defenders: Defenders,
    attackers: Attackers,
    step_limit: Option<f64>,
    mut notes: Notes,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Compared> {
    run(keywords.py(), Some(keywords), |solver, options| {
        let (strategies, attackers) =
            (defenders.strategies(&attackers)?, attackers.all(&mut notes)?);
        settings::check_gap(&strategies, options)?;
        idle::in_comparing(&strategies, &attackers, &mut notes.warner());
        let mut comparison = Comparison::new(defenders.budgets()?, strategies, attackers);
        if let Some(seconds) = step_limit {
            let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
            comparison = comparison.with_step_limit(limit);
        }
        let results = comparison.run(&network.0, solver, options)?;
        notes.warnings.extend(settings::warnings(&results));
        let mut csv = Vec::new();
        results.write_csv(&mut csv).map_err(|cause| Error::write("the rows", cause))?;
        Ok(Compared {
            json: results.json(),
            table: results.to_string(),
            csv: String::from_utf8_lossy(&csv).into(),
            svg: results.chart().svg(),
            missing: results.missing,
            warnings: notes.warnings,
        })
    })
}

/// Each node's chance of being reached from the network's sources, and the warnings.
#[pyfunction]
fn reach_chances(
    network: &Network,
    blocked: Blocks,
    attackers: Attackers,
    mut notes: Notes,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<(Vec<f64>, Vec<String>)> {
    run(keywords.py(), Some(keywords), |_, options| {
        let (net, attacker) = (&network.0, attackers.one(&mut notes)?);
        let sources = net.sources().unwrap_or_default();
        let chances = attacker.chances(net, &network.defence(blocked), sources, options)?;
        if attacker.diffusion != Diffusion::Domination && options.should_stop() {
            notes.warnings.push("a limit left time for fewer cascades than --samples".into());
        }
        Ok((chances, notes.warnings))
    })
}

/// The SVG of an outcome. `marked` has its seeds and reached nodes.
#[pyfunction]
fn draw_outcome(
    py: Python<'_>,
    network: &Network,
    attackers: Attackers,
    blocked: Blocks,
    marked: (Vec<u32>, Vec<u32>),
    estimate: (f64, Option<f64>),
    rng_seed: u64,
) -> PyResult<String> {
    detached(py, || {
        Drawing::new(&network.0)?
            .with_defence(&network.defence(blocked))
            .with_seeds(nodes(marked.0))
            .with_reached(nodes(marked.1))
            .with_outcome(&attackers.one(&mut Notes::default())?, estimate, rng_seed)?
            .svg()
    })
}

/// The game under domination, and the columns of its decisions.
#[derive(IntoPyObject)]
struct Declared<'py> {
    game: Bound<'py, PyAny>,
    block: Vec<(usize, usize)>,
    seed: Vec<(usize, usize)>,
    cut: Option<Vec<(Edge, usize)>>,
    warnings: Vec<String>,
}

/// Declares the game that this defender solves.
#[pyfunction]
fn influence_game<'py>(
    py: Python<'py>,
    network: &Network,
    defenders: Defenders,
    attackers: Attackers,
    mut notes: Notes,
) -> PyResult<Declared<'py>> {
    let attacker = attackers.one(&mut notes).or_raise()?;
    let defender = defender(&defenders, &attackers).or_raise()?;
    let game = run(py, None, |_, options| defender.game(&network.0, &attacker, options))?;
    notes.warnings.extend(game.warnings);
    let [block, seed] = [&game.block, &game.seed]
        .map(|family| family.iter().map(|(v, var)| (v.index(), var.index())).collect());
    let cut = game.cut.map(|cut| cut.iter().map(|(&it, var)| (ends(it), var.index())).collect());
    let game = crate::language::game(py, game.model)?;
    Ok(Declared { game, block, seed, cut, warnings: notes.warnings })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(block_influence, module)?)?;
    module.add_function(wrap_pyfunction!(attack_network, module)?)?;
    module.add_function(wrap_pyfunction!(compare_defences, module)?)?;
    module.add_function(wrap_pyfunction!(reach_chances, module)?)?;
    module.add_function(wrap_pyfunction!(draw_outcome, module)?)?;
    module.add_function(wrap_pyfunction!(influence_game, module)?)
}
