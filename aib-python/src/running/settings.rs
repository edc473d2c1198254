//! Options from keywords. `aib.Options` has checked them.

use std::time::Duration;

use aib_model::{Formulation, Options, Solver};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::package;
use crate::error::OrRaise;

/// What the keywords of a call ask for.
pub struct Settings<'py> {
    /// The library's options, whose time limit has begun.
    pub options: Options,
    pub(super) solver: String,
    /// The `aib.Options`.
    pub(super) given: Bound<'py, PyAny>,
}

impl<'py> Settings<'py> {
    pub fn of(py: Python<'py>, keywords: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let none = PyDict::new(py);
        let keywords = keywords.map_or(none.as_unbound(), Bound::as_unbound);
        let given = py.import("aib._options")?.call_method1("of", (keywords,))?;
        let field = |name: &str| given.getattr(name);

        let mut options = Options::new()
            .with_gap(field("gap")?.extract()?)
            .with_absolute_gap(field("absolute_gap")?.extract()?)
            .with_seed(field("rng_seed")?.extract()?)
            .with_log(field("log")?.extract()?)
            .with_method(field("method")?.extract::<String>()?.parse().or_raise()?)
            .with_formulation(formulation(&given)?);
        options.rounds = field("rounds")?.extract()?;
        options.threads = field("threads")?.extract()?;
        options.raw = given.call_method0("_raw")?.extract()?;
        if let Some(seconds) = field("time_limit")?.extract::<Option<f64>>()? {
            // A limit that is too long to count means never.
            let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
            options = options.with_time_limit(limit);
        }
        Ok(Self { options, solver: field("solver")?.extract()?, given })
    }

    /// The solver, for work that outlives the call and shows no progress.
    pub fn solver(&self) -> PyResult<Box<dyn Solver>> {
        package::solver(&self.solver, false).or_raise()
    }
}

fn formulation(given: &Bound<'_, PyAny>) -> PyResult<Formulation> {
    let is_textbook = given.getattr("formulation")?.eq("textbook")?;
    let mut formulation = if is_textbook { Formulation::textbook() } else { Formulation::tight() };
    if let Some(big_m) = given.getattr("big_m")?.extract::<Option<f64>>()? {
        formulation = formulation.with_big_m(big_m);
    }
    if given.getattr("indicators")?.is_truthy()? {
        formulation = formulation.with_indicators();
    }
    Ok(formulation)
}
