//! The stages of a reformulation.

use std::path::PathBuf;

use aib_model::files::Model;
use aib_model::passes::{Bounded, Dualized, Reformulation, Relaxed};
use aib_model::{Solution, Var};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::answer::{Point, fields};
use super::built::{self, Built, Keywords};
use super::draft::Draft;
use super::ids::Values;
use crate::error::{OrRaise, UnsupportedError};
use crate::running::{Settings, detached, run};

/// A model as "text", "latex" or a "formula".
macro_rules! printed {
    ($model:expr, $style:expr) => {{
        let model = $model;
        match $style {
            "latex" => model.latex(),
            "formula" => model.formula(),
            _ => model.to_string(),
        }
    }};
}
pub(super) use printed;

enum Form {
    Relaxed(Relaxed),
    Dualized(Dualized),
    Bounded(Bounded),
    Linear(Box<Reformulation>),
}

/// A game after some of the passes.
#[pyclass(frozen, module = "aib._aib")]
pub struct Stage {
    game: Py<Built>,
    form: Form,
}

impl Stage {
    fn linear(&self) -> PyResult<&Reformulation> {
        match &self.form {
            Form::Linear(model) => Ok(model),
            _ => Err(UnsupportedError::new_err("this needs the last stage of a reformulation")),
        }
    }
}

#[pymethods]
impl Stage {
    /// After the first pass.
    #[staticmethod]
    fn relaxed(game: Py<Built>) -> PyResult<Self> {
        Ok(Self { form: Form::Relaxed(game.get().game()?.relax()), game })
    }

    /// After presolve and all passes.
    #[staticmethod]
    fn last(py: Python<'_>, game: Py<Built>, keywords: Keywords<'_, '_>) -> PyResult<Self> {
        let formulation = Settings::of(py, keywords)?.options.formulation;
        let stated = game.get().game()?;
        let model = detached(py, || stated.reformulate(formulation))?;
        Ok(Self { game, form: Form::Linear(Box::new(model)) })
    }

    /// After one more pass, if one is left.
    fn next(&self, py: Python<'_>, keywords: Keywords<'_, '_>) -> PyResult<Self> {
        let formulation = Settings::of(py, keywords)?.options.formulation;
        let form = detached(py, || {
            Ok(match &self.form {
                Form::Relaxed(it) => Form::Dualized(it.clone().dualize()?),
                Form::Dualized(it) => Form::Bounded(it.clone().bound_duals()),
                Form::Bounded(it) => Form::Linear(Box::new(it.clone().linearize(formulation)?)),
                Form::Linear(it) => Form::Linear(it.clone()),
            })
        })?;
        Ok(Self { game: self.game.clone_ref(py), form })
    }

    fn printed(&self, style: &str) -> String {
        match &self.form {
            Form::Relaxed(it) => printed!(it, style),
            Form::Dualized(it) => printed!(it, style),
            Form::Bounded(it) => printed!(it, style),
            Form::Linear(it) => printed!(it, style),
        }
    }

    fn is_exact(&self) -> PyResult<bool> {
        match &self.form {
            Form::Relaxed(it) => Ok(it.is_exact()),
            _ => Ok(self.linear()?.is_exact()),
        }
    }

    /// The numbers of variables and of rows.
    fn size(&self) -> PyResult<(usize, usize)> {
        let milp = self.linear()?.milp();
        Ok((milp.vars().len(), milp.rows().len()))
    }

    fn explain(&self) -> PyResult<String> {
        Ok(self.linear()?.explain())
    }

    fn warnings(&self) -> PyResult<Vec<String>> {
        Ok(self.linear()?.warnings())
    }

    fn write(&self, py: Python<'_>, path: PathBuf, minimize: bool) -> PyResult<()> {
        let milp = self.linear()?.milp();
        detached(py, || built::write(milp, path, minimize))
    }

    /// The model, with ids from `first` on.
    fn milp(&self, first: u64) -> PyResult<Draft> {
        Ok(Draft::editing(Model::Single(self.linear()?.milp().clone()), first))
    }

    /// `values` has one for each column of the model.
    fn map_back(&self, values: Vec<f64>) -> PyResult<Point> {
        let solution: Solution = (0..).map(Var::at).zip(values).collect();
        Ok(Point::of(&self.linear()?.map_back(&solution), self.game.get().catalogue()))
    }

    /// Values by the positions of the model's columns.
    fn map_forward(&self, decision: Values<'_>) -> PyResult<Vec<(usize, f64)>> {
        let start = self.linear()?.map_forward(self.game.get().ids.values(decision)?).or_raise()?;
        Ok(start.into_iter().map(|(var, value)| (var.index(), value)).collect())
    }

    fn check_solution<'py>(
        &self,
        py: Python<'py>,
        path: PathBuf,
        keywords: Keywords<'_, '_>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let model = self.linear()?;
        let answer =
            run(py, keywords, |solver, options| model.check_solution(path, solver, options))?;
        fields(py, answer, self.game.get().catalogue())
    }
}
