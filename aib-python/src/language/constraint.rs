//! A comparison of expressions, before it becomes a row.

use aib_model::words::number;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::PyTuple;

use super::expr::{operand, wrap};
use super::sums::{describe, merged, shown, text};
use super::tree::Tree;
use crate::error::ModelError;

/// What `<=`, `>=`, `==` and `aib.between` give. `add` makes it a row.
#[pyclass(frozen, module = "aib")]
pub struct Constraint {
    pub lower: f64,
    pub body: Tree,
    pub upper: f64,
    /// Whether it is `x == x`, which a dict asks of a key and its copy.
    is_identity: bool,
}

impl Constraint {
    pub fn comparing(
        py: Python<'_>,
        a: Tree,
        op: CompareOp,
        b: Tree,
    ) -> PyResult<Bound<'_, PyAny>> {
        let is_same = a.identity().is_some() && a.identity() == b.identity();
        let refusal = |sign: &str, advice: &str| {
            let (a, b) = (describe(&a), describe(&b));
            Err(ModelError::new_err(format!("`{a} {sign} {b}` cannot be a row: {advice}")))
        };
        let (lower, upper) = match op {
            CompareOp::Le => (f64::NEG_INFINITY, 0.0),
            CompareOp::Ge => (0.0, f64::INFINITY),
            CompareOp::Eq => (0.0, 0.0),
            CompareOp::Ne if is_same => return false.into_bound_py_any(py),
            CompareOp::Ne => return refusal("!=", "write `<=`, `>=` or `==`"),
            CompareOp::Lt => return refusal("<", "rows are not strict, so write `<=`"),
            CompareOp::Gt => return refusal(">", "rows are not strict, so write `>=`"),
        };
        let is_identity = is_same && lower == upper;
        Self { lower, body: a.minus(b), upper, is_identity }.into_bound_py_any(py)
    }
}

#[pymethods]
impl Constraint {
    #[staticmethod]
    fn _between(lower: f64, body: &Bound<'_, PyAny>, upper: f64) -> PyResult<Self> {
        let refusal = || ModelError::new_err(format!("{} is not an expression", shown(body)));
        Ok(Self { lower, body: operand(body).ok_or_else(refusal)?, upper, is_identity: false })
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let state = (self.lower, wrap(py, self.body.clone())?, self.upper).into_pyobject(py)?;
        Ok((py.get_type::<Self>().getattr("_between")?, state))
    }

    fn __bool__(&self) -> PyResult<bool> {
        if self.is_identity {
            return Ok(true);
        }
        Err(ModelError::new_err(format!(
            "the constraint `{}` is neither true nor false; write aib.between(a, x, b) for \
             `a <= x <= b`, compare an aib.Family and not an array or Series of expressions, and \
             look for a variable in a set or dict and not in a list",
            self.__repr__()
        )))
    }

    fn __repr__(&self) -> String {
        let (terms, constant) = merged(&self.body);
        let body = text(terms, 0.0);
        let [lower, upper] = [self.lower, self.upper].map(|limit| number(limit - constant));
        match (self.lower, self.upper) {
            (f64::NEG_INFINITY, _) => format!("{body} <= {upper}"),
            (_, f64::INFINITY) => format!("{body} >= {lower}"),
            _ if self.lower == self.upper => format!("{body} == {lower}"),
            _ => format!("{lower} <= {body} <= {upper}"),
        }
    }
}
