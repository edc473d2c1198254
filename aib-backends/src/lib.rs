//! Solvers for `aib-model`, each behind a feature of its own.
//!
//! | solver | feature |
//! |---|---|
//! | `Highs` | `highs` (the default) or `highs-system` |
//! | `Scip` | `scip`, `scip-bundled` or `scip-from-source` |
//! | `GoodLp`, for any solver of `good_lp`, and `microlp` by name | `good_lp` |
//! | the programs `cbc`, `glpk`, `gurobi` and `cplex`, by name | `programs` |
//!
//! [`by_name`] chooses one at run time. All of them can solve from several threads at once.

#[cfg(any(feature = "highs", feature = "scip"))]
mod domain;
#[cfg(feature = "highs")]
mod highs;
#[cfg(any(feature = "highs", feature = "scip"))]
mod native;
mod registry;
#[cfg(feature = "scip")]
mod scip;
#[cfg(any(feature = "highs", feature = "scip"))]
mod worker;

#[cfg(feature = "highs")]
pub use highs::Highs;
pub use registry::{by_name, versions};
#[cfg(feature = "scip")]
pub use scip::Scip;
