use aib_model::{Options, Solver};
use clap::Args;

use super::{amount, count, duration};
use crate::failure::Result;
use crate::{session, stdout};

#[derive(Args)]
#[command(next_help_heading = "Solving")]
pub struct SolvingFlags {
    /// highs, scip, microlp, cbc, glpk, gurobi or cplex
    #[arg(long, default_value = "highs")]
    solver: String,
    /// Stop after this long with the best answer so far, reading and final evaluation included
    #[arg(long, value_name = "SECONDS", value_parser = amount)]
    time_limit: Option<f64>,
    /// Stop at this relative gap; for the method cg, as in the paper, it is absolute
    #[arg(long, value_name = "G", default_value = "0", value_parser = amount)]
    gap: f64,
    /// Stop at this absolute gap
    #[arg(long, value_name = "G", default_value = "0", value_parser = amount)]
    absolute_gap: f64,
    /// Limit a heuristic by its rounds, which gives the same answer on every machine
    #[arg(long, value_name = "N")]
    rounds: Option<u64>,
    /// The most threads [default: all cores for our own work, one for a solver or a tree]
    #[arg(long, value_name = "N", value_parser = count)]
    threads: Option<usize>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value = "0")]
    rng_seed: u64,
    /// Pass an option to the solver, by its own name; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    solver_option: Vec<(String, String)>,
    /// Show the solver's log on standard error
    #[arg(long)]
    log: bool,
    /// Print one JSON object and nothing else
    #[arg(long)]
    pub json: bool,
}

fn setting(text: &str) -> std::result::Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, value)| (name.into(), value.into()))
        .ok_or("write it as NAME=VALUE")
}

impl SolvingFlags {
    pub fn solver(&self) -> Result<Box<dyn Solver>> {
        if self.json {
            stdout::reserve();
        }
        Ok(crate::solver_by_name(&self.solver)?)
    }

    /// Lets the time limit stop the steps that come before solving, or in its place.
    pub fn limit_steps(&self) {
        session::limit(self.time_limit.map(duration), self.json);
    }

    pub fn options(&self) -> Result<Options> {
        let mut options = Options::new().with_gap(self.gap).with_absolute_gap(self.absolute_gap);
        (options.rounds, options.threads, options.seed) =
            (self.rounds, self.threads, self.rng_seed);
        (options.raw, options.log) = (self.solver_option.clone(), self.log);
        if let Some(seconds) = self.time_limit {
            let limit = duration(seconds);
            options = options.with_time_limit(limit.saturating_sub(session::elapsed()));
        }
        options.validate()?;
        Ok(options)
    }
}
