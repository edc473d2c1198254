//! Variables and rows. They describe themselves, so they travel without their game.

use std::sync::Arc;

use aib_model::words::plain;
use aib_model::{Domain, Level};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::expr::Expr;
use super::tree::Tree;
use crate::error::ArgumentError;

pub struct Handle {
    /// See [`Ids`](super::ids::Ids).
    pub id: u64,
    pub index: usize,
    pub name: String,
    pub level: Level,
}

type State = (u64, usize, String, String);
type Reduced<'py> = (Bound<'py, PyAny>, Bound<'py, PyTuple>);

impl Handle {
    fn state(&self) -> (u64, usize, &str, &'static str) {
        (self.id, self.index, &self.name, self.level.word())
    }

    fn restore((id, index, name, word): State) -> PyResult<Self> {
        Ok(Self { id, index, name, level: level(&word)? })
    }
}

pub fn level(word: &str) -> PyResult<Level> {
    let mut all = [Level::Leader, Level::Follower, Level::Recourse].into_iter();
    all.find(|level| level.word() == word)
        .ok_or_else(|| ArgumentError::new_err(format!("there is no level `{word}`")))
}

pub struct Column {
    pub handle: Handle,
    pub domain: Domain,
}

pub fn domain(integer: bool, lower: f64, upper: f64) -> Domain {
    if integer { Domain::integer(lower, upper) } else { Domain::continuous(lower, upper) }
}

/// A variable. It works in the game that made it, and in that game's copies and answers.
///
/// It can be a key of a dict or a member of a set.
#[pyclass(frozen, extends = Expr, module = "aib")]
pub struct Var(pub Arc<Column>);

impl Var {
    pub fn wrap(py: Python<'_>, column: Arc<Column>) -> PyResult<Bound<'_, Self>> {
        let expr = PyClassInitializer::from(Expr(Tree::Column(column.clone())));
        Bound::new(py, expr.add_subclass(Self(column)))
    }
}

#[pymethods]
impl Var {
    /// Its name, such as `flow[a,b]`.
    #[getter]
    fn name(&self) -> &str {
        &self.0.handle.name
    }

    /// Who chooses it: "leader", "follower" or "recourse". A dual is a part of the follower's response.
    #[getter]
    fn level(&self) -> &'static str {
        self.0.handle.level.word()
    }

    /// Its lower bound, or minus infinity.
    #[getter]
    fn lb(&self) -> f64 {
        self.0.domain.lower
    }

    /// Its upper bound, or infinity.
    #[getter]
    fn ub(&self) -> f64 {
        self.0.domain.upper
    }

    /// "continuous", "binary" or "integer".
    #[getter]
    fn vtype(&self) -> &'static str {
        match self.0.domain {
            Domain { integer: false, .. } => "continuous",
            Domain { lower: 0.0 | 1.0, upper: 0.0 | 1.0, .. } => "binary",
            _ => "integer",
        }
    }

    #[staticmethod]
    fn _of(py: Python<'_>, handle: State, values: (bool, f64, f64)) -> PyResult<Bound<'_, Self>> {
        let (handle, domain) = (Handle::restore(handle)?, domain(values.0, values.1, values.2));
        Self::wrap(py, Arc::new(Column { handle, domain }))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        let Domain { integer, lower, upper, .. } = self.0.domain;
        let state = (self.0.handle.state(), (integer, lower, upper)).into_pyobject(py)?;
        Ok((py.get_type::<Self>().getattr("_of")?, state))
    }
}

/// A constraint that was added to a game, for `dual_of` and `answer.dual`.
#[pyclass(frozen, module = "aib")]
pub struct Row(pub Handle);

#[pymethods]
impl Row {
    /// Its name, such as `cover[7]`.
    #[getter]
    fn name(&self) -> &str {
        &self.0.name
    }

    /// Whose it is: "leader", "follower" or "recourse".
    #[getter]
    fn level(&self) -> &'static str {
        self.0.level.word()
    }

    #[staticmethod]
    fn _of(handle: State) -> PyResult<Self> {
        Handle::restore(handle).map(Self)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        Ok((py.get_type::<Self>().getattr("_of")?, (self.0.state(),).into_pyobject(py)?))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0.id == other.0.id
    }

    fn __hash__(&self) -> u64 {
        self.0.id
    }

    fn __repr__(&self) -> String {
        format!("<aib.Row {}>", plain(&self.0.name))
    }
}
