//! Which settings have no effect with the others.

use aib_model::Options;

use crate::{Attacker, Defender, Diffusion, Network, Strategy};

/// Is told of flags that would have no effect, and when. That goes on from "has no effect".
pub type Idle<'a> = &'a mut dyn FnMut(&[&str], &str);

/// The flags that matter only where a solver runs.
pub const SOLVER: &[&str] = &["solver", "solver-option", "log"];
/// The flags that matter only where an optimum is being proved.
pub const GAPS: &[&str] = &["gap", "absolute-gap"];
/// The flags that matter only where cascades are simulated.
pub const CASCADES: &[&str] = &["samples", "seeding"];
/// The flags that matter only where products are linearized.
pub const FORMULATION: &[&str] = &["formulation", "big-m"];

/// Those of choosing a defence.
pub fn in_blocking(strategy: Strategy, attacker: &Attacker, idle: Idle<'_>) {
    let method = format!("with --method {}", strategy.name());
    if !strategy.has_rounds() {
        idle(&["rounds"], &method);
    }
    if is_baseline(&strategy) || matches!(strategy, Strategy::Search | Strategy::Cascade) {
        idle(GAPS, &method);
    }
    if is_baseline(&strategy) {
        idle(&["start"], &method);
        if attacker.diffusion != Diffusion::Domination {
            idle(SOLVER, &format!("{method} and --diffusion ic, wic or lt"));
        }
    }
}

/// Those of a formulation, where the defender builds no model on this network.
pub fn in_formulating(
    defender: &Defender,
    net: &Network,
    attacker: &Attacker,
    options: &Options,
    idle: Idle<'_>,
) {
    let is_auto = defender.strategy == Strategy::Auto;
    let is_simulated = attacker.diffusion != Diffusion::Domination || net.sources().is_some();
    if !defender.reformulates(net, options) || is_auto && is_simulated {
        let here = if is_auto { " here" } else { "" };
        idle(FORMULATION, &format!("with --method {}{here}", defender.strategy.name()));
    }
}

/// Those of an attack.
pub fn in_attacking(attacker: &Attacker, idle: Idle<'_>) {
    idle(&["rounds"], "on an attack");
    if attacker.diffusion != Diffusion::Domination {
        idle(&[SOLVER, GAPS].concat(), "with --diffusion ic, wic or lt");
    } else if attacker.relaxation {
        idle(GAPS, "with --relax");
    }
}

/// Those of a comparison.
pub fn in_comparing(strategies: &[Strategy], attackers: &[Attacker], idle: Idle<'_>) {
    if !strategies.iter().any(Strategy::has_rounds) {
        idle(&["rounds"], "without --method auto, search, improve or cascade");
    }
    if strategies.iter().all(|each| is_baseline(each) || *each == Strategy::Search) {
        idle(GAPS, "with these methods");
    }
    if strategies.iter().all(is_baseline)
        && attackers.iter().all(|each| each.diffusion != Diffusion::Domination)
    {
        idle(SOLVER, "with these methods and diffusions");
    }
}

fn is_baseline(strategy: &Strategy) -> bool {
    matches!(strategy, Strategy::Baseline(_) | Strategy::GreedyReplace)
}
