//! A model in a folder of its own, for a program to solve.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

use aib_model::Player::Leader;
use aib_model::{Builder, Domain, Error, Expr, Milp, Options, Result, Sense, Var};
use tempfile::TempDir;

use super::child;
use crate::form::Form;

/// The model's file, in free MPS, which keeps the order of the columns.
pub(super) const MODEL: &str = "model.mps";

pub(super) struct Job {
    name: &'static str,
    folder: TempDir,
    /// The model's own columns. The file has one more.
    pub columns: usize,
}

impl Job {
    pub fn new(name: &'static str, milp: &Milp, form: Form) -> Result<Self> {
        let failed = |cause| Error::solver(name, format!("cannot make a folder for it: {cause}"));
        let folder = tempfile::Builder::new().prefix("aib-").tempdir().map_err(failed)?;
        plain(milp, form)?.write(folder.path().join(MODEL))?;
        Ok(Self { name, folder, columns: milp.vars().len() })
    }

    /// Runs `program` in the folder, and returns its log unless it was stopped.
    pub fn run(
        &self,
        program: &Path,
        args: &[String],
        options: &Options,
    ) -> Result<Option<String>> {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.folder.path());
        let failed = |cause| self.error(format!("cannot run {}: {cause}", program.display()));
        match child::run(command, options).map_err(failed)? {
            Some(ended) if ended.status.success() => Ok(Some(ended.log)),
            // Ctrl-C reaches the program too.
            Some(ended) if !options.cancel.is_cancelled() => {
                Err(self.failure(&format!("{}{}", ended.log, ended.status)))
            }
            _ => Ok(None),
        }
    }

    pub fn write(&self, file: &str, text: &str) -> Result<()> {
        let failed = |cause| self.error(format!("cannot write its file {file}: {cause}"));
        fs::write(self.folder.path().join(file), text).map_err(failed)
    }

    pub fn read(&self, file: &str) -> io::Result<Vec<u8>> {
        fs::read(self.folder.path().join(file))
    }

    /// The error for a run that gave no usable result, with the end of its log.
    pub fn failure(&self, log: &str) -> Error {
        let lines: Vec<&str> = log.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        self.error(format!("it failed: {}", lines[lines.len().saturating_sub(3)..].join("; ")))
    }

    fn error(&self, cause: String) -> Error {
        Error::solver(self.name, cause)
    }
}

/// The name of a column in the file.
pub(super) fn column_name(var: Var) -> String {
    format!("x{}", var.index())
}

/// `milp` without the parts of MPS on which programs differ: it is minimized, and its constant
/// is the cost of a last column that is fixed at 1.
fn plain(milp: &Milp, form: Form) -> Result<Milp> {
    let mut builder = Builder::new();
    let copy = |var| builder.var(Leader, &column_name(var), form.domain(milp, var));
    let vars: Vec<Var> = milp.vars().map(copy).collect();
    let one = builder.var(Leader, "one", Domain::continuous(1.0, 1.0));
    let mut expr = Expr::new();
    for row in milp.rows() {
        let (lower, upper) = form.limits(milp, row);
        if lower.is_finite() || upper.is_finite() {
            milp.terms(row).for_each(|(coef, var)| _ = expr.add(coef, vars[var.index()]));
            builder.row(Leader, &format!("r{}", row.index()), lower, &expr, upper);
            expr.clear();
        }
    }
    let sign = if milp.sense() == Sense::Minimize { 1.0 } else { -1.0 };
    milp.objective_terms().for_each(|(coef, var)| _ = expr.add(sign * coef, vars[var.index()]));
    builder.objective(Leader, Sense::Minimize, expr.add(sign * milp.objective_constant(), one));
    builder.build_milp()
}
