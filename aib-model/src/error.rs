use std::path::PathBuf;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Everything that can go wrong, from declaring a model to solving it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A declaration is wrong: an index outside its family, a NaN, a product within one player.
    #[error("in `{place}`: {cause}")]
    #[non_exhaustive]
    Model {
        /// The variable, row or objective, with its index.
        place: String,
        /// What is wrong there.
        cause: String,
    },

    /// Linearizing needs a bound on a dual, and none is proved or declared.
    #[error(
        "no bound is proved for the dual of `{row}`, which is multiplied by a leader variable; \
         declare one after the row (`... <= ..., dual <= 100;`), allow indicator constraints, \
         or solve with `Method::Exact`, which needs no bound"
    )]
    #[non_exhaustive]
    UnboundedDual {
        /// The follower's row, with its index.
        row: String,
    },

    /// The method, pass, solver or file format does not cover this model.
    #[error("{0}")]
    Unsupported(String),

    /// An option or argument is out of its range.
    #[error("{0}")]
    Invalid(String),

    /// The solver failed.
    #[error("{solver}: {cause}")]
    #[non_exhaustive]
    Solver {
        /// The solver's name.
        solver: String,
        /// What it reported.
        cause: String,
    },

    /// A file's contents are wrong.
    #[error("{}{}: {cause}", path.display(), line.map_or(String::new(), |line| format!(":{line}")))]
    #[non_exhaustive]
    Parse {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1, unless the fault is the whole file's.
        line: Option<usize>,
        /// What is wrong there.
        cause: String,
    },

    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// The operating system's reason.
        cause: std::io::Error,
    },

    /// A file could not be written. What was there before is untouched.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// The operating system's reason.
        cause: std::io::Error,
    },
}

impl Error {
    /// A failure of the solver called `solver`, for implementations of `Solver`.
    pub fn solver(solver: &str, cause: impl Into<String>) -> Self {
        Self::Solver { solver: solver.into(), cause: cause.into() }
    }

    /// A failure to write the file at `path`.
    pub fn write(path: impl Into<PathBuf>, cause: std::io::Error) -> Self {
        Self::Write { path: path.into(), cause }
    }
}
