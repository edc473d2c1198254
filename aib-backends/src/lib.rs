//! Solvers for `aib-model`, each behind a feature of its own.
//!
//! | solver | feature |
//! |---|---|
//! | `Highs` | `highs` (the default) or `highs-system` |
//! | `Scip` | `scip`, `scip-bundled` or `scip-from-source` |
//! | `GoodLp`, for any solver of `good_lp`, and `microlp` by name | `good_lp` |
//! | the programs `cbc`, `glpk`, `gurobi` and `cplex`, by name or by `program_at` | `programs` |
//!
//! [`by_name`] chooses one at run time. All of them can solve from several threads at once.

#[cfg(any(feature = "highs", feature = "scip", feature = "good_lp"))]
mod convert;
#[cfg(any(feature = "highs", feature = "scip"))]
#[doc(hidden)]
pub mod external;
#[cfg(any(feature = "highs", feature = "scip", feature = "programs"))]
mod form;
#[cfg(feature = "good_lp")]
mod good_lp;
#[cfg(feature = "highs")]
mod highs;
#[cfg(feature = "good_lp")]
mod microlp;
#[cfg(any(feature = "highs", feature = "scip"))]
mod native;
#[cfg(feature = "programs")]
mod programs;
mod registry;
#[cfg(feature = "scip")]
mod scip;
#[cfg(feature = "good_lp")]
mod unheeded;
#[cfg(any(feature = "highs", feature = "scip"))]
mod warm;
#[cfg(any(feature = "highs", feature = "scip", feature = "good_lp"))]
mod worker;

#[cfg(feature = "good_lp")]
pub use good_lp::GoodLp;
#[cfg(feature = "highs")]
pub use highs::Highs;
#[cfg(feature = "programs")]
pub use programs::program_at;
#[doc(hidden)]
pub use registry::names;
pub use registry::{by_name, versions};
#[cfg(feature = "scip")]
pub use scip::Scip;
