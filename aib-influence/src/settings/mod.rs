//! What the command's flags and Python's keywords mean, stated once for both.
//!
//! Messages name each setting by its flag.

mod attackers;
pub mod idle;
mod strategies;

use aib_model::{Options, Result, Solver};

use super::compare::Results;
use super::{Attacker, Blocking, Defender, Network, Strategy};
pub use attackers::{Cascades, INDEPENDENT_CASCADE, unused_probabilities};
pub use strategies::{Methods, check_gap};

/// The most of the time that goes to attacking the unblocked network.
const FOR_THE_UNBLOCKED: f64 = 0.12;

/// The defender's answer, and what a quick attack gets with no blocking if there was time for one.
pub fn block(
    defender: &Defender,
    net: &Network,
    attacker: &Attacker,
    solver: &dyn Solver,
    options: &Options,
) -> Result<(Blocking, Option<f64>)> {
    let mut options = options.clone();
    if defender.strategy == Strategy::ConstraintGeneration {
        (options.absolute_gap, options.gap) = (options.absolute_gap.max(options.gap), 0.0);
    }
    let unblocked = attacker.unblocked_value(net, &options.share(FOR_THE_UNBLOCKED))?;
    let found = defender.block(net, attacker, solver, &options)?;
    // No attack is the worse for the blocks' absence, except where they strengthen other arcs.
    let least = if found.attack.standard_error.is_none() { found.attack.value } else { 0.0 };
    Ok((found, unblocked.map(|value| value.max(least))))
}

/// Each warning of a comparison's rows once, and one for the rows that are missing.
pub fn warnings(results: &Results) -> Vec<String> {
    let mut all: Vec<_> = results.rows.iter().flat_map(|row| row.warnings.clone()).collect();
    all.sort();
    all.dedup();
    if results.missing > 0 {
        let (missing, done) = (results.missing, results.rows.len());
        all.push(format!("stopped early: {missing} of {} rows are missing", missing + done));
    }
    all
}
