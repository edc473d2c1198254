//! A finished game or single-level model, and the work that can be done on it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use aib_model::files::{Format, Model, Writer, write_whole};
use aib_model::{Bilevel, ConflictKind, Milp, Program};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::answer::{Catalogue, fields};
use super::draft::Draft;
use super::ids::{Ids, Values, fresh};
use crate::error::{OrRaise, UnsupportedError};
use crate::running::{detached, run};

pub type Keywords<'a, 'py> = Option<&'a Bound<'py, PyDict>>;

/// A draft at one moment. It never changes, so work on it needs no lock.
#[pyclass(frozen, module = "aib._aib")]
pub struct Built {
    model: Model,
    pub ids: Arc<Ids>,
    catalogue: OnceLock<Arc<Catalogue>>,
}

impl Built {
    pub fn new(model: Model, ids: Arc<Ids>) -> Self {
        Self { model, ids, catalogue: OnceLock::new() }
    }

    pub fn game(&self) -> PyResult<&Bilevel> {
        match &self.model {
            Model::Game(game) => Ok(game),
            Model::Single(_) => Err(UnsupportedError::new_err("this needs a game")),
        }
    }

    fn milp(&self) -> PyResult<&Milp> {
        match &self.model {
            Model::Single(milp) => Ok(milp),
            Model::Game(_) => Err(UnsupportedError::new_err("this needs a single-level model")),
        }
    }

    pub fn catalogue(&self) -> &Arc<Catalogue> {
        let program: &Program = match &self.model {
            Model::Game(game) => game,
            Model::Single(milp) => milp,
        };
        self.catalogue.get_or_init(|| {
            let names = program.vars().map(|var| program.var_name(var)).collect();
            Arc::new(Catalogue { ids: self.ids.clone(), names })
        })
    }
}

/// Writes a model in the format that the file's name asks for.
pub fn write(milp: &Milp, path: PathBuf, minimize: bool) -> aib_model::Result<()> {
    if minimize { minimizing(&path)?.write(milp, path) } else { milp.write(path) }
}

fn minimizing(path: &Path) -> aib_model::Result<Writer> {
    Ok(Writer::new(Format::of(path)?).with_minimizing(true))
}

#[pymethods]
impl Built {
    fn solve<'py>(
        &self,
        py: Python<'py>,
        start: Values<'_>,
        keywords: Keywords<'_, '_>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let start = self.ids.values(start)?;
        let answer = run(py, keywords, |solver, options| {
            let options = options.clone().with_start(start);
            match &self.model {
                Model::Game(game) => game.solve(solver, &options),
                Model::Single(milp) => milp.solve(solver, &options),
            }
        })?;
        fields(py, answer, self.catalogue())
    }

    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        decision: Values<'_>,
        keywords: Keywords<'_, '_>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let (game, decision) = (self.game()?, self.ids.values(decision)?);
        let answer = run(py, keywords, |solver, options| game.evaluate(decision, solver, options))?;
        fields(py, answer, self.catalogue())
    }

    /// The kind of a conflict, its rows' positions, whether it needs them all, and its text.
    #[allow(clippy::type_complexity, reason = "Python names the parts")]
    fn conflict(
        &self,
        py: Python<'_>,
        keywords: Keywords<'_, '_>,
    ) -> PyResult<Option<(&'static str, Vec<usize>, bool, String)>> {
        let found = run(py, keywords, |solver, options| match &self.model {
            Model::Game(game) => game.conflict(solver, options),
            Model::Single(milp) => milp.conflict(solver, options),
        })?;
        Ok(found.map(|conflict| {
            let kind = match conflict.kind {
                ConflictKind::BestResponse => "best_response",
                ConflictKind::UnboundedFollower => "unbounded_follower",
                _ => "rows",
            };
            let rows = conflict.rows.iter().map(|it| it.row.index()).collect();
            (kind, rows, conflict.irreducible, conflict.to_string())
        }))
    }

    fn explain(&self, py: Python<'_>) -> PyResult<String> {
        let game = self.game()?;
        detached(py, || Ok(game.explain()))
    }

    fn follower_problem(&self, py: Python<'_>, decision: Values<'_>) -> PyResult<Draft> {
        let milp = self.game()?.follower_problem(self.ids.values(decision)?).or_raise()?;
        let ids = Ids { columns: self.ids.columns.clone(), rows: Vec::new() };
        Ok(Draft::keeping(ids, Model::Single(milp), fresh(py)?))
    }

    fn relaxed(&self) -> PyResult<Draft> {
        Ok(Draft::keeping(Ids::clone(&self.ids), Model::Single(self.milp()?.relaxed()), 0))
    }

    fn write(&self, py: Python<'_>, path: PathBuf, minimize: bool) -> PyResult<()> {
        detached(py, || match &self.model {
            Model::Game(game) if minimize => minimizing(&path)?.write_game(game, path),
            Model::Game(game) => game.write(path),
            Model::Single(milp) => write(milp, path, minimize),
        })
    }

    fn write_solution(&self, py: Python<'_>, path: PathBuf, values: Values<'_>) -> PyResult<()> {
        let (milp, values) = (self.milp()?, self.ids.values(values)?);
        detached(py, || {
            let names = milp.names_in_files();
            let line =
                |(var, value): (aib_model::Var, f64)| format!("{} {value}\n", names[var.index()]);
            let text: String = values.into_iter().map(line).collect();
            write_whole(path, |out| out.write_all(text.as_bytes()))
        })
    }

    fn check_solution<'py>(&self, py: Python<'py>, path: PathBuf) -> PyResult<Bound<'py, PyDict>> {
        let milp = self.milp()?;
        fields(py, detached(py, || milp.check_solution(path))?, self.catalogue())
    }
}
