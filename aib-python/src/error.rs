//! The library's errors as the exceptions of `aib/_errors.py`.

use aib_model::Error;
use pyo3::import_exception;
use pyo3::panic::PanicException;
use pyo3::prelude::*;

import_exception!(aib._errors, ArgumentError);
import_exception!(aib._errors, FileError);
import_exception!(aib._errors, InternalError);
import_exception!(aib._errors, ModelError);
import_exception!(aib._errors, ParseError);
import_exception!(aib._errors, SolverError);
import_exception!(aib._errors, UnsupportedError);

/// The exception that stands for `error`.
pub fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Model { .. } => ModelError::new_err(message),
        Error::UnboundedDual { row, .. } => UnsupportedError::new_err(format!(
            "no bound is proved for the dual of `{row}`, which is multiplied by a leader variable; \
             declare one with the row, pass indicators=True, or solve with method=\"exact\", \
             which needs no bound"
        )),
        Error::Invalid(_) => ArgumentError::new_err(message),
        Error::Solver { .. } => SolverError::new_err(message),
        Error::Parse { .. } => ParseError::new_err(message),
        Error::Read { .. } | Error::Write { .. } => FileError::new_err(message),
        _ => UnsupportedError::new_err(message),
    }
}

/// Turns the library's results into Python's.
pub trait OrRaise<T> {
    /// The value, or the exception that stands for the error.
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for aib_model::Result<T> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(raise)
    }
}

/// Makes every panic an `aib.InternalError`. PyO3 catches them at each entry, and raises a class
/// that belongs to this extension alone, so it is enough to give that class another parent.
pub fn adopt_panics(py: Python<'_>) -> PyResult<()> {
    py.get_type::<PanicException>().setattr("__bases__", (py.get_type::<InternalError>(),))
}
