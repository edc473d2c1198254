//! Expressions as flat sums: to make, to read and to show.

use std::collections::HashMap;

use aib_model::words::{number, plain};
use pyo3::prelude::*;
use pyo3::types::PyMapping;

use super::expr::{operand, wrap};
use super::tree::{Term, Tree};
use crate::error::ModelError;

/// A longer sum is shown without its middle.
const MOST_SHOWN: usize = 12;

/// The sum of expressions and numbers, or of the values of a family.
///
/// Unlike `sum()`, it gives an expression even if there are no terms.
#[pyfunction]
pub fn quicksum<'py>(terms: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let items = match terms.cast::<PyMapping>() {
        Ok(family) => family.values()?.try_iter(),
        Err(_) => terms.try_iter(),
    };
    let items = items.map_err(|_| refusal("quicksum takes an iterable of terms", terms))?;
    let mut parts = Vec::new();
    for item in items {
        let item = item?;
        parts.push(
            operand(&item).ok_or_else(|| refusal("a sum needs numbers or variables", &item))?,
        );
    }
    wrap(terms.py(), Tree::sum(parts))
}

fn refusal(rule: &str, found: &Bound<'_, PyAny>) -> PyErr {
    ModelError::new_err(format!("{rule}, not {}", shown(found)))
}

/// The start of an object's `repr`.
pub fn shown(object: &Bound<'_, PyAny>) -> String {
    let text = format!("{object:?}");
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

/// The terms with variables, without repeats and in the order of their first mention, and the
/// constant.
pub fn merged(tree: &Tree) -> (Vec<Term<'_>>, f64) {
    let (mut terms, mut places, mut constant) = (Vec::<Term>::new(), HashMap::new(), 0.0);
    tree.visit(1.0, &mut |term| {
        let [a, b] = term.columns.map(|column| column.map(|it| it.handle.id));
        if a.is_none() {
            constant += term.coef;
            return;
        }
        let place = *places.entry((a.min(b), a.max(b))).or_insert(terms.len());
        match terms.get_mut(place) {
            Some(known) => known.coef += term.coef,
            None => terms.push(term),
        }
    });
    (terms, constant)
}

/// Such as `2 x[0] - y * z + 1`.
pub fn text(mut terms: Vec<Term<'_>>, constant: f64) -> String {
    terms.push(Term { coef: constant, columns: [None; 2] });
    terms.retain(|term| term.coef != 0.0);
    let signed = |(at, term): (usize, &Term)| {
        let sign = [[" + ", " - "], ["", "-"]][usize::from(at == 0)][usize::from(term.coef < 0.0)];
        let names = term.columns.iter().flatten().map(|it| plain(&it.handle.name));
        match (term.coef.abs(), names.collect::<Vec<_>>().join(" * ")) {
            (size, names) if names.is_empty() => format!("{sign}{}", number(size)),
            (1.0, names) => format!("{sign}{names}"),
            (size, names) => format!("{sign}{} {names}", number(size)),
        }
    };
    let pieces = terms.iter().enumerate();
    match terms.len() {
        0 => "0".into(),
        1..=MOST_SHOWN => pieces.map(signed).collect(),
        count => {
            let first: String = pieces.take(MOST_SHOWN - 2).map(signed).collect();
            let (hidden, last) = (count + 1 - MOST_SHOWN, signed((count - 1, &terms[count - 1])));
            format!("{first} + ({hidden} more){last}")
        }
    }
}

/// The text of a whole expression.
pub fn describe(tree: &Tree) -> String {
    let (terms, constant) = merged(tree);
    text(terms, constant)
}
