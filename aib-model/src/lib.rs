//! A modelling language for bilevel min-max games.

#[doc(hidden)]
#[path = "expansion.rs"]
pub mod __private;
mod answer;
mod error;
pub mod files;
mod formulation;
mod lists;
mod methods;
mod model;
mod options;
pub mod passes;
mod print;
pub mod solver;
mod watch;

pub use aib_model_macros::bilevel;
pub use answer::{Answer, Solution, Status};
pub use error::{Error, Result};
pub use formulation::Formulation;
pub use methods::{Conflict, ConflictKind, ConflictRow, Method};
pub use model::{
    AsKey, Bilevel, Builder, Domain, Expr, Family, Key, Milp, Player, Program, Row, Rows,
    RowsBuilder, Sense, Var, Vars, VarsBuilder,
};
pub use options::Options;
pub use solver::Solver;
pub use watch::{Cancel, Progress};
