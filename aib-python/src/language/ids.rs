//! Which variables and rows belong to a model.
//!
//! Each has a random id, which copies and pickles keep. So a handle works in a game's copies and
//! answers in any process, and what two copies add later is not confused.

use std::sync::Arc;

use aib_model::{Builder, Expr, Row, Var};
use pyo3::prelude::*;

use super::handles::{self, Column, Handle};
use super::tree::Tree;
use crate::error::ModelError;

/// The first of a run of new ids. It comes from the system, since forked workers would repeat
/// each other with a generator of ours.
#[pyfunction(name = "fresh_id")]
pub fn fresh(py: Python<'_>) -> PyResult<u64> {
    let bytes: [u8; 8] = py.import("os")?.call_method1("urandom", (8,))?.extract()?;
    Ok((u64::from_le_bytes(bytes) >> 2) | (1 << 62))
}

/// The ids by position.
#[derive(Clone, Default)]
pub struct Ids {
    pub columns: Vec<u64>,
    pub rows: Vec<u64>,
}

impl Ids {
    /// Numbers the columns and rows that have no id yet, from `first` on.
    pub fn extend(&mut self, builder: &Builder, first: u64) {
        let (program, mut ids) = (builder.program(), first..);
        self.columns.extend(ids.by_ref().take(program.vars().len() - self.columns.len()));
        self.rows.extend(ids.take(program.rows().len() - self.rows.len()));
    }

    pub fn var(&self, column: &Column) -> Option<Var> {
        let Handle { id, index, .. } = column.handle;
        (self.columns.get(index) == Some(&id)).then(|| Var::at(index))
    }

    pub fn row(&self, row: &Handle) -> Option<Row> {
        (self.rows.get(row.index) == Some(&row.id)).then(|| Row::at(row.index))
    }

    /// Makes `expr` hold `tree`. A variable of another game is the mistake that it then carries.
    pub fn translate(&self, tree: &Tree, expr: &mut Expr) {
        expr.clear();
        tree.visit(1.0, &mut |term| {
            let var =
                |column: &Arc<Column>| self.var(column).ok_or_else(|| foreign(&column.handle));
            match term.columns.map(|column| column.map(var)) {
                [None, _] => _ = expr.add_constant(term.coef),
                [Some(Ok(a)), None] => _ = expr.add(term.coef, a),
                [Some(Ok(a)), Some(Ok(b))] => _ = expr.add_product(term.coef, a, b),
                [Some(Err(cause)), _] | [_, Some(Err(cause))] => expr.fail(cause),
            }
        });
    }

    /// Values by the library's handles.
    pub fn values(&self, given: Values<'_>) -> PyResult<Vec<(Var, f64)>> {
        let own = |(var, value): (Bound<'_, handles::Var>, f64)| {
            let column = &var.get().0;
            Ok((self.var(column).ok_or_else(|| stranger(&column.handle))?, value))
        };
        given.into_iter().map(own).collect()
    }
}

/// A decision or a start.
pub type Values<'py> = Vec<(Bound<'py, handles::Var>, f64)>;

fn foreign(handle: &Handle) -> String {
    format!("`{}` belongs to another game", handle.name)
}

pub fn stranger(handle: &Handle) -> PyErr {
    ModelError::new_err(foreign(handle))
}
