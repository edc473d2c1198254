//! Python's operators on expressions.

use pyo3::exceptions::PyAttributeError;
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyFloat, PyInt, PyTuple};

use super::constraint::Constraint;
use super::handles::Var;
use super::sums::{describe, merged, shown};
use super::tree::Tree;
use crate::error::ModelError;

type Object<'py> = Bound<'py, PyAny>;

/// A sum of numbers, variables and products of two variables. It never changes.
///
/// `+`, `-`, `*` and `/` give an expression, and `<=`, `>=` and `==` a `Constraint`. With an array,
/// a Series or a dict on the other side, they give a `Family`.
#[pyclass(frozen, subclass, module = "aib")]
pub struct Expr(pub Tree);

/// An expression that is more than a variable.
// Were it a plain `Expr`, Python would turn `x + y == z` around, since it asks a subclass first.
// That would turn the sign of the row's dual.
#[pyclass(frozen, extends = Expr, module = "aib._aib")]
struct Sum;

pub fn wrap(py: Python<'_>, tree: Tree) -> PyResult<Object<'_>> {
    Ok(Bound::new(py, PyClassInitializer::from(Expr(tree)).add_subclass(Sum))?.into_any())
}

/// An expression, or one number of any type.
pub fn operand(object: &Object<'_>) -> Option<Tree> {
    if let Ok(expr) = object.cast::<Expr>() {
        return Some(expr.get().0.clone());
    }
    let is_builtin = object.is_instance_of::<PyFloat>() || object.is_instance_of::<PyInt>();
    // An array of one element would convert too.
    if !is_builtin && object.len().is_ok() {
        return None;
    }
    object.extract().ok().map(Tree::Number)
}

/// `left` and `right` under the function `name` of Python's module `operator`.
fn apply<'py>(
    name: &str,
    left: &Object<'py>,
    right: &Object<'py>,
    combine: impl FnOnce(Tree, Tree) -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    match (operand(left), operand(right)) {
        (Some(a), Some(b)) => combine(a, b),
        _ => left.py().import("aib._family")?.call_method1("elementwise", (name, left, right)),
    }
}

fn add<'py>(left: &Object<'py>, right: &Object<'py>) -> PyResult<Object<'py>> {
    apply("add", left, right, |a, b| wrap(left.py(), a.plus(b)))
}

fn subtract<'py>(left: &Object<'py>, right: &Object<'py>) -> PyResult<Object<'py>> {
    apply("sub", left, right, |a, b| wrap(left.py(), a.minus(b)))
}

fn multiply<'py>(left: &Object<'py>, right: &Object<'py>) -> PyResult<Object<'py>> {
    apply("mul", left, right, |a, b| wrap(left.py(), product(&a, &b)?))
}

fn divide<'py>(left: &Object<'py>, right: &Object<'py>) -> PyResult<Object<'py>> {
    apply("truediv", left, right, |a, b| match b {
        Tree::Number(divisor) => wrap(left.py(), a.over(divisor)),
        _ => Err(ModelError::new_err(format!("a divisor is a number, not `{}`", describe(&b)))),
    })
}

/// The error for `//` or `%`.
fn rounding(left: &Object<'_>, sign: &str, right: &Object<'_>) -> PyErr {
    let (left, right) = (shown(left), shown(right));
    ModelError::new_err(format!(
        "`({left}) {sign} ({right})` is not linear; divide with `/`, or round with an integer variable"
    ))
}

fn product(a: &Tree, b: &Tree) -> PyResult<Tree> {
    a.times(b).ok_or_else(|| {
        let (a, b) = (describe(a), describe(b));
        ModelError::new_err(format!("`({a}) * ({b})` multiplies more than two variables"))
    })
}

#[pymethods]
impl Expr {
    /// Makes NumPy leave its operators to this class.
    #[classattr]
    fn __array_ufunc__() -> Option<bool> {
        None
    }

    /// The same for pandas, whose own classes have up to 4000.
    #[classattr]
    fn __pandas_priority__() -> u32 {
        5000
    }

    /// The part without variables.
    #[getter]
    fn constant(&self) -> f64 {
        merged(&self.0).1
    }

    /// The other parts, without repeats: each coefficient with its one or two variables.
    fn terms<'py>(&self, py: Python<'py>) -> PyResult<Vec<(f64, Bound<'py, PyTuple>)>> {
        let mut terms = Vec::new();
        for term in merged(&self.0).0 {
            let vars = term.columns.into_iter().flatten().map(|it| Var::wrap(py, it.clone()));
            terms.push((term.coef, PyTuple::new(py, vars.collect::<PyResult<Vec<_>>>()?)?));
        }
        Ok(terms)
    }

    #[staticmethod]
    fn _restore<'py>(
        py: Python<'py>,
        terms: Vec<(f64, Vec<Bound<'py, Expr>>)>,
        constant: f64,
    ) -> PyResult<Object<'py>> {
        let mut parts = vec![Tree::Number(constant)];
        for (coef, vars) in terms {
            let times = |so_far: Tree, var: &Bound<'_, Expr>| product(&so_far, &var.get().0);
            parts.push(vars.iter().try_fold(Tree::Number(coef), times)?);
        }
        wrap(py, Tree::sum(parts))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, Bound<'py, PyTuple>)> {
        let state = (self.terms(py)?, self.constant()).into_pyobject(py)?;
        Ok((py.get_type::<Self>().getattr("_restore")?, state))
    }

    /// Only names that are missing come here. Those of gurobipy and Pyomo get a hint.
    fn __getattr__(slf: &Bound<'_, Self>, name: &str) -> PyResult<()> {
        let hint = match name {
            "X" | "x" | "value" | "getValue" => "; its value after a solve is answer[...]",
            _ => "",
        };
        let class = if slf.is_instance_of::<Var>() { "Var" } else { "Expr" };
        Err(PyAttributeError::new_err(format!("'{class}' object has no attribute '{name}'{hint}")))
    }

    fn __repr__(&self) -> String {
        describe(&self.0)
    }

    fn __hash__(slf: &Bound<'_, Self>) -> u64 {
        // A set must not compare a variable with a small integer, so serials are spread out.
        let identity = slf.get().0.identity().unwrap_or(slf.as_ptr() as u64);
        (identity + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    fn __bool__(&self) -> PyResult<bool> {
        Err(ModelError::new_err(format!(
            "`{}` is neither true nor false; its value after a solve is answer[...]",
            describe(&self.0)
        )))
    }

    fn __richcmp__<'py>(
        slf: &Bound<'py, Self>,
        other: &Object<'py>,
        op: CompareOp,
    ) -> PyResult<Object<'py>> {
        let name = match op {
            CompareOp::Lt => "lt",
            CompareOp::Le => "le",
            CompareOp::Eq => "eq",
            CompareOp::Ne => "ne",
            CompareOp::Gt => "gt",
            CompareOp::Ge => "ge",
        };
        apply(name, slf.as_any(), other, |a, b| Constraint::comparing(slf.py(), a, op, b))
    }

    fn __add__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        add(slf.as_any(), other)
    }

    fn __radd__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        add(other, slf.as_any())
    }

    fn __sub__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        subtract(slf.as_any(), other)
    }

    fn __rsub__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        subtract(other, slf.as_any())
    }

    fn __mul__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        multiply(slf.as_any(), other)
    }

    fn __rmul__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        multiply(other, slf.as_any())
    }

    fn __truediv__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        divide(slf.as_any(), other)
    }

    fn __rtruediv__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        divide(other, slf.as_any())
    }

    fn __floordiv__(slf: &Bound<'_, Self>, other: &Object<'_>) -> PyResult<()> {
        Err(rounding(slf.as_any(), "//", other))
    }

    fn __rfloordiv__(slf: &Bound<'_, Self>, other: &Object<'_>) -> PyResult<()> {
        Err(rounding(other, "//", slf.as_any()))
    }

    fn __mod__(slf: &Bound<'_, Self>, other: &Object<'_>) -> PyResult<()> {
        Err(rounding(slf.as_any(), "%", other))
    }

    fn __rmod__(slf: &Bound<'_, Self>, other: &Object<'_>) -> PyResult<()> {
        Err(rounding(other, "%", slf.as_any()))
    }

    fn __pow__<'py>(
        slf: &Bound<'py, Self>,
        exponent: &Object<'py>,
        modulus: Option<&Object<'py>>,
    ) -> PyResult<Object<'py>> {
        match (operand(exponent), modulus) {
            (Some(Tree::Number(1.0)), None) => Ok(slf.clone().into_any()),
            (Some(Tree::Number(2.0)), None) => multiply(slf.as_any(), slf.as_any()),
            _ => {
                let (base, exponent) = (describe(&slf.get().0), shown(exponent));
                Err(ModelError::new_err(format!("`({base}) ** {exponent}` is not linear")))
            }
        }
    }

    fn __rpow__(&self, base: &Object<'_>, _modulus: Option<&Object<'_>>) -> PyResult<()> {
        let (base, exponent) = (shown(base), describe(&self.0));
        Err(ModelError::new_err(format!("`{base} ** ({exponent})` is not linear")))
    }

    fn __abs__(&self) -> PyResult<()> {
        Err(ModelError::new_err(format!("`abs({})` is not linear", describe(&self.0))))
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        wrap(py, self.0.clone().scaled(-1.0))
    }

    fn __pos__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }
}
