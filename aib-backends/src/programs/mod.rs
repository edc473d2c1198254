//! Solver programs on the `PATH`.
//!
//! CBC and GLPK are run on a file of ours, since `lp-solvers` rounds values to `f32`, merges
//! statuses and misreads GLPK's solutions. Gurobi and CPLEX go through it.

mod cbc;
mod child;
mod glpk;
mod job;

use std::env;
use std::path::PathBuf;

use aib_model::{Error, Result, Solver};
use good_lp::solvers::lp_solvers::{Cplex, GurobiSolver, LpSolver};

use crate::GoodLp;

pub(crate) fn cbc() -> Result<Box<dyn Solver>> {
    Ok(Box::new(cbc::Cbc(find(cbc::NAME, "cbc", "the Debian package coinor-cbc")?)))
}

pub(crate) fn glpk() -> Result<Box<dyn Solver>> {
    Ok(Box::new(glpk::Glpk(find(glpk::NAME, "glpsol", "the Debian package glpk-utils")?)))
}

pub(crate) fn gurobi() -> Result<Box<dyn Solver>> {
    find("Gurobi", "gurobi_cl", "Gurobi Optimizer")?;
    Ok(Box::new(GoodLp::new("Gurobi", LpSolver(GurobiSolver::new())).with_time_limit().with_gap()))
}

pub(crate) fn cplex() -> Result<Box<dyn Solver>> {
    find("CPLEX", "cplex", "CPLEX Optimization Studio")?;
    Ok(Box::new(GoodLp::new("CPLEX", LpSolver(Cplex::default())).with_gap()))
}

fn find(name: &str, program: &str, source: &str) -> Result<PathBuf> {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    let folders = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&folders).map(|folder| folder.join(&file)).find(|p| p.is_file());
    // The program runs in a folder of its own.
    found.and_then(|path| std::path::absolute(path).ok()).ok_or_else(|| {
        Error::Unsupported(format!(
            "{name} needs the program `{program}`, which is not on the PATH; it comes with {source}"
        ))
    })
}
