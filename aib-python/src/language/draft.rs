//! A game or a single-level model that can still grow. A call that fails changes nothing.
//!
//! Members come as parallel lists. A tuple for each would make Python collect garbage more often,
//! which is slow with a large graph in memory.

use std::iter::zip;
use std::sync::Arc;

use aib_model::files::Model;
use aib_model::words::number;
use aib_model::{Builder, Expr, Level, Sense};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use super::built::Built;
use super::constraint::Constraint;
use super::expr::operand;
use super::handles::{self, Column, Handle, Row, Var, domain};
use super::ids::{Ids, Values, fresh, stranger};
use super::labels::{Labels, keys};
use super::stage::printed;
use super::sums::shown;
use super::tree::Tree;
use crate::error::OrRaise;

/// The declarations of a game. Copies share them until one changes.
#[pyclass(module = "aib._aib")]
pub struct Draft {
    builder: Arc<Builder>,
    ids: Arc<Ids>,
    #[pyo3(get)]
    is_game: bool,
    built: Option<Py<Built>>,
}

impl Draft {
    fn of(builder: Builder, ids: Ids, is_game: bool) -> Self {
        Self { builder: Arc::new(builder), ids: Arc::new(ids), is_game, built: None }
    }

    /// A draft of `model`, whose ids count from `first`.
    pub fn editing(model: Model, first: u64) -> Self {
        Self::keeping(Ids::default(), model, first)
    }

    /// The same, for a model whose columns or rows have ids already.
    pub fn keeping(mut ids: Ids, model: Model, first: u64) -> Self {
        let is_game = matches!(model, Model::Game(_));
        let builder = Builder::editing(model);
        ids.extend(&builder, first);
        Self::of(builder, ids, is_game)
    }

    fn edit(&mut self, py: Python<'_>, step: impl FnOnce(&mut Builder, &Ids)) -> PyResult<()> {
        let (first, builder) = (fresh(py)?, Arc::make_mut(&mut self.builder));
        builder.attempt(|builder| step(builder, &self.ids)).or_raise()?;
        self.built = None;
        Arc::make_mut(&mut self.ids).extend(builder, first);
        Ok(())
    }
}

#[pymethods]
impl Draft {
    #[new]
    fn new(is_game: bool) -> Self {
        Self::of(Builder::new(), Ids::default(), is_game)
    }

    fn add_vars<'py>(
        &mut self,
        py: Python<'py>,
        level: &str,
        name: &str,
        labels: Labels<'_>,
        integer: bool,
        bounds: [Vec<f64>; 2],
    ) -> PyResult<Vec<Bound<'py, Var>>> {
        let level = handles::level(level)?;
        let [lowers, uppers] = bounds;
        let domains = zip(lowers, uppers).map(|(lower, upper)| domain(integer, lower, upper));
        let first = self.ids.columns.len();
        self.edit(py, |builder, _| match labels {
            None => domains.for_each(|domain| _ = builder.var(level, name, domain)),
            Some(labels) => {
                let mut family = builder.vars(level, name);
                keys(&labels).zip(domains).for_each(|(key, domain)| _ = family.push(key, domain));
                family.finish();
            }
        })?;
        self.vars(py, first)
    }

    fn add_duals<'py>(
        &mut self,
        py: Python<'py>,
        name: &str,
        labels: Labels<'_>,
        rows: Vec<Bound<'_, Row>>,
    ) -> PyResult<Vec<Bound<'py, Var>>> {
        let own =
            |row: &Bound<'_, Row>| self.ids.row(&row.get().0).ok_or_else(|| stranger(&row.get().0));
        let rows = rows.iter().map(own).collect::<PyResult<Vec<_>>>()?;
        let first = self.ids.columns.len();
        self.edit(py, |builder, _| match labels {
            None => rows.into_iter().for_each(|row| _ = builder.dual(name, row)),
            Some(labels) => {
                let mut family = builder.vars(Level::Leader, name);
                keys(&labels).zip(rows).for_each(|(key, row)| _ = family.push_dual(key, row));
                family.finish();
            }
        })?;
        self.vars(py, first)
    }

    fn add_rows(
        &mut self,
        py: Python<'_>,
        level: &str,
        name: &str,
        labels: Labels<'_>,
        constraints: Vec<Bound<'_, PyAny>>,
        dual_bounds: Vec<Option<f64>>,
    ) -> PyResult<Vec<Row>> {
        let (level, expr) = (handles::level(level)?, &mut Expr::new());
        let rows = zip(constraints, dual_bounds);
        let first = self.ids.rows.len();
        self.edit(py, |builder, ids| match labels {
            None => {
                for (constraint, bound) in rows {
                    let (lower, upper) = take(&constraint, ids, expr);
                    let row = builder.row(level, name, lower, expr, upper);
                    bound.into_iter().for_each(|bound| builder.bound_dual(row, bound));
                }
            }
            Some(labels) => {
                let mut family = builder.rows(level, name);
                for (key, (constraint, bound)) in keys(&labels).zip(rows) {
                    let (lower, upper) = take(&constraint, ids, expr);
                    let row = family.push(key, lower, expr, upper);
                    bound.into_iter().for_each(|bound| family.bound_dual(row, bound));
                }
                family.finish();
            }
        })?;
        Ok(self.rows(first))
    }

    /// `verb` is "minimize", "maximize" or "cost".
    fn set_goal(&mut self, level: &str, verb: &str, goal: &Bound<'_, PyAny>) -> PyResult<()> {
        let (level, mut expr) = (handles::level(level)?, Expr::new());
        let is_expr = goal.is_instance_of::<super::expr::Expr>();
        match operand(goal) {
            Some(Tree::Number(constant)) if constant.is_normal() && !is_expr => expr.fail(format!(
                "it is the plain number {}; `sum(y)` adds the keys of a family, so write \
                 `y.sum()`, or aib.quicksum([...]) for a constant that is meant",
                number(constant)
            )),
            Some(tree) => self.ids.translate(&tree, &mut expr),
            None => expr.fail(format!("it must be one expression, not {}", shown(goal))),
        }
        self.edit(goal.py(), |builder, _| match verb {
            "minimize" => builder.objective(level, Sense::Minimize, &expr),
            "maximize" => builder.objective(level, Sense::Maximize, &expr),
            _ => builder.cost(&expr),
        })
    }

    /// The numbers of variables and of rows.
    fn size(&self) -> (usize, usize) {
        (self.ids.columns.len(), self.ids.rows.len())
    }

    /// The variables from the position `first` on.
    fn vars<'py>(&self, py: Python<'py>, first: usize) -> PyResult<Vec<Bound<'py, Var>>> {
        let (builder, program) = (&self.builder, self.builder.program());
        let describe = |index| {
            let var = aib_model::Var::at(index);
            let (id, name) = (self.ids.columns[index], program.var_name(var));
            let handle = Handle { id, index, name, level: builder.level(var) };
            Var::wrap(py, Arc::new(Column { handle, domain: program.domain(var) }))
        };
        (first..self.ids.columns.len()).map(describe).collect()
    }

    /// The rows from the position `first` on.
    fn rows(&self, first: usize) -> Vec<Row> {
        let describe = |index| {
            let row = aib_model::Row::at(index);
            let (id, name) = (self.ids.rows[index], self.builder.program().row_name(row));
            Row(Handle { id, index, name, level: self.builder.row_level(row) })
        };
        (first..self.ids.rows.len()).map(describe).collect()
    }

    /// A copy in which these variables have no choice.
    fn fixed(&self, values: Values<'_>) -> PyResult<Self> {
        let mut builder = self.builder.clone();
        for (var, value) in self.ids.values(values)? {
            Arc::make_mut(&mut builder).fix(var, value).or_raise()?;
        }
        Ok(Self { builder, ids: self.ids.clone(), is_game: self.is_game, built: None })
    }

    fn built(&mut self, py: Python<'_>) -> PyResult<Py<Built>> {
        if let Some(built) = &self.built {
            return Ok(built.clone_ref(py));
        }
        let builder = Builder::clone(&self.builder);
        let model = match self.is_game {
            true => builder.build().map(Model::Game),
            false => builder.build_milp().map(Model::Single),
        };
        let built = Py::new(py, Built::new(model.or_raise()?, self.ids.clone()))?;
        Ok(self.built.insert(built).clone_ref(py))
    }

    /// The model so far, as "text", "latex" or a "formula".
    fn printed(&self, style: &str) -> PyResult<String> {
        let builder = Builder::clone(&self.builder);
        Ok(match self.is_game {
            true => printed!(builder.preview().or_raise()?, style),
            false => printed!(builder.build_milp().or_raise()?, style),
        })
    }

    #[staticmethod]
    fn _restore(bytes: &[u8], columns: Vec<u64>, rows: Vec<u64>, is_game: bool) -> PyResult<Self> {
        Ok(Self::of(Builder::from_bytes(bytes).or_raise()?, Ids { columns, rows }, is_game))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let bytes = PyBytes::new(py, &self.builder.to_bytes());
        let state = (bytes, &self.ids.columns, &self.ids.rows, self.is_game).into_pyobject(py)?;
        Ok((py.get_type::<Self>().getattr("_restore")?, state))
    }
}

/// Leaves the body of `constraint` in `expr`, and returns its limits.
fn take(constraint: &Bound<'_, PyAny>, ids: &Ids, expr: &mut Expr) -> (f64, f64) {
    if let Ok(constraint) = constraint.cast::<Constraint>() {
        let Constraint { lower, body, upper, .. } = constraint.get();
        ids.translate(body, expr);
        return (*lower, *upper);
    }
    expr.clear();
    expr.fail(match constraint.extract::<bool>() {
        Ok(truth) => format!(
            "it is a plain {}, since neither side is an expression; `sum(x)` adds the keys of a \
             family, so write `x.sum()`, or aib.quicksum, which gives one even for an empty sum",
            if truth { "True" } else { "False" }
        ),
        Err(_) => format!("a row needs `<=`, `>=` or `==`, but this is {}", shown(constraint)),
    });
    (0.0, 0.0)
}
