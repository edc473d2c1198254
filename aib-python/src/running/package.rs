//! Solvers that come as Python packages. `aib/_solvers/` talks to them.

use aib_backends::external::{Binding, External, Job, Problem};
use aib_model::solver::{Outcome, Stop};
use aib_model::{Error, Result, Solver};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::ArgumentError;

/// The solver of this name: its Python package if that is installed, or else what Rust knows.
/// Only with an audience does a package report its progress, which takes the GIL.
pub fn solver(name: &str, has_audience: bool) -> Result<Box<dyn Solver>> {
    let name = name.to_ascii_lowercase();
    let found = Python::attach(|py| {
        let find = || -> PyResult<Option<Package>> {
            let session =
                py.import("aib._solvers")?.call_method1("open_session", (&name, has_audience))?;
            if session.is_none() {
                return Ok(None);
            }
            Ok(Some(Package {
                name: session.getattr("name")?.extract()?,
                session: session.unbind(),
            }))
        };
        find().map_err(|error| failure(py, &name, error))
    })?;
    match found {
        Some(package) => Ok(Box::new(External(package))),
        None => aib_backends::by_name(&name),
    }
}

fn failure(py: Python<'_>, solver: &str, error: PyErr) -> Error {
    let message = error.value(py).to_string();
    if error.is_instance_of::<ArgumentError>(py) {
        Error::Invalid(message)
    } else {
        Error::solver(solver, if message.is_empty() { error.to_string() } else { message })
    }
}

struct Package {
    name: String,
    session: Py<PyAny>,
}

impl Binding for Package {
    fn name(&self) -> &str {
        &self.name
    }

    fn prepare(&self, problem: Problem) -> Result<Box<dyn Job + '_>> {
        Python::attach(|py| {
            let job =
                converted(py, problem).and_then(|it| self.session.call_method1(py, "job", (it,)));
            let job = job.map_err(|error| failure(py, &self.name, error))?;
            Ok(Box::new(PackageJob { solver: &self.name, job }) as Box<dyn Job>)
        })
    }
}

/// The `aib._solvers.problem.Problem`.
fn converted(py: Python<'_>, problem: Problem) -> PyResult<Bound<'_, PyAny>> {
    let fields = PyDict::new(py);
    macro_rules! copy {
        ($($field:ident),*) => {
            let Problem { $($field),* } = problem;
            $(fields.set_item(stringify!($field), $field)?;)*
        };
    }
    copy! {
        maximize, constant, costs, lower, upper, kinds, rows, sos1_sets, start,
        gap, absolute_gap, threads, seed, seconds, tolerance, log, raw
    }
    py.import("aib._solvers.problem")?.call_method("Problem", (), Some(&fields))
}

struct PackageJob<'a> {
    solver: &'a str,
    job: Py<PyAny>,
}

impl Job for PackageJob<'_> {
    fn solve(&self) -> Result<Outcome> {
        let (word, values, bound): (String, _, _) = Python::attach(|py| {
            let result = self.job.bind(py).call_method0("solve").and_then(|it| it.extract());
            result.map_err(|error| failure(py, self.solver, error))
        })?;
        let mut outcome = Outcome::new(match word.as_str() {
            "solved" => Stop::Solved,
            "infeasible" => Stop::Infeasible,
            "infeasible or unbounded" => Stop::InfeasibleOrUnbounded,
            _ => Stop::Limit,
        });
        (outcome.values, outcome.bound) = (values, bound);
        Ok(outcome)
    }

    fn stop(&self) {
        // If this fails, the next call tries again.
        Python::attach(|py| _ = self.job.call_method0(py, "stop"));
    }

    fn news(&self) -> (Option<f64>, Option<f64>) {
        Python::attach(|py| self.job.bind(py).getattr("news").and_then(|it| it.extract()).ok())
            .unwrap_or_default()
    }
}
