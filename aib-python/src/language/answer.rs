//! The numbers of an answer, by the user's variables and rows.

use std::sync::Arc;

use aib_model::{Answer, Solution};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::expr::operand;
use super::handles::{Column, Handle, Row, Var};
use super::ids::Ids;
use super::labels::distinct;
use crate::error::ModelError;

pyo3::import_exception!(aib._errors, UnknownKeyError);

/// What all answers of one model share.
pub struct Catalogue {
    pub ids: Arc<Ids>,
    /// By column.
    pub names: Vec<String>,
}

/// A value for each variable and a dual for each row. NaN is one that is not known.
#[pyclass(frozen, module = "aib._aib")]
pub struct Point {
    catalogue: Arc<Catalogue>,
    values: Vec<f64>,
    duals: Vec<f64>,
}

/// The keywords of an `aib.Answer`.
pub fn fields<'py>(
    py: Python<'py>,
    answer: Answer,
    catalogue: &Arc<Catalogue>,
) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("status", answer.status.to_string())?;
    fields.set_item("value", answer.value)?;
    fields.set_item("bound", answer.bound)?;
    fields.set_item("worst_case", answer.worst_case)?;
    fields.set_item("objective", answer.objective)?;
    fields.set_item("method", answer.method.map(|method| method.name()))?;
    fields.set_item("warnings", answer.warnings)?;
    fields.set_item("_point", answer.solution.map(|it| Point::of(&it, catalogue)))?;
    Ok(fields)
}

impl Point {
    pub fn of(solution: &Solution, catalogue: &Arc<Catalogue>) -> Self {
        let Ids { columns, rows } = &*catalogue.ids;
        let value = |at| solution.get(aib_model::Var::at(at)).unwrap_or(f64::NAN);
        let dual = |at| solution.dual(aib_model::Row::at(at)).unwrap_or(f64::NAN);
        let values = (0..columns.len()).map(value).collect();
        Self { catalogue: catalogue.clone(), values, duals: (0..rows.len()).map(dual).collect() }
    }

    fn known(&self, column: &Column) -> Option<f64> {
        let var = self.catalogue.ids.var(column)?;
        self.values.get(var.index()).copied().filter(|value| !value.is_nan())
    }

    fn lacks(&self, column: &Column) -> PyErr {
        match self.catalogue.ids.var(column) {
            Some(_) => UnknownKeyError::new_err(format!("`{}` has no value", column.handle.name)),
            None => unknown(&column.handle),
        }
    }
}

fn unknown(handle: &Handle) -> PyErr {
    let name = &handle.name;
    ModelError::new_err(format!("`{name}` belongs to another game, or was added after the solve"))
}

#[pymethods]
impl Point {
    #[new]
    fn new(ids: [Vec<u64>; 2], names: Vec<String>, values: Vec<f64>, duals: Vec<f64>) -> Self {
        let [columns, rows] = ids;
        let catalogue = Arc::new(Catalogue { ids: Arc::new(Ids { columns, rows }), names });
        Self { catalogue, values, duals }
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let Catalogue { ids, names } = &*self.catalogue;
        ((&ids.columns, &ids.rows), names, &self.values, &self.duals).into_pyobject(py)
    }

    /// The value of an expression, or none for any other object.
    fn value(&self, expr: &Bound<'_, PyAny>) -> PyResult<Option<f64>> {
        let Some(tree) = operand(expr) else { return Ok(None) };
        let mut total = 0.0;
        for term in tree.terms(1.0) {
            let mut product = term.coef;
            for column in term.columns.into_iter().flatten() {
                product *= self.known(column).ok_or_else(|| self.lacks(column))?;
            }
            total += product;
        }
        Ok(Some(total))
    }

    /// The value of a variable, if it has one here.
    fn get(&self, var: &Bound<'_, Var>) -> Option<f64> {
        self.known(&var.get().0)
    }

    fn dual(&self, row: &Row) -> PyResult<Option<f64>> {
        let row = self.catalogue.ids.row(&row.0).ok_or_else(|| unknown(&row.0))?;
        Ok(self.duals.get(row.index()).filter(|dual| !dual.is_nan()).map(|dual| dual + 0.0))
    }

    /// The known values, by their variables' names.
    fn named(&self) -> Vec<(String, f64)> {
        let pairs = distinct(self.catalogue.names.clone()).into_iter().zip(self.values.clone());
        pairs.filter(|(_, value)| !value.is_nan()).collect()
    }
}
