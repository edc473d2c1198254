//! Choosing a solver at run time.

use aib_model::{Error, Result, Solver};

/// Every solver's name, with the feature that builds it.
const KNOWN: [(&str, &str); 7] = [
    ("highs", "highs"),
    ("scip", "scip"),
    ("microlp", "good_lp"),
    ("cbc", "programs"),
    ("glpk", "programs"),
    ("gurobi", "programs"),
    ("cplex", "programs"),
];

/// The solver called `highs`, `scip`, `microlp`, `cbc`, `glpk`, `gurobi` or `cplex`, in any case.
///
/// It fails if this build lacks the solver, or if its program is not on the `PATH`.
pub fn by_name(name: &str) -> Result<Box<dyn Solver>> {
    match name.to_ascii_lowercase().as_str() {
        #[cfg(feature = "highs")]
        "highs" => Ok(Box::new(crate::Highs)),
        #[cfg(feature = "scip")]
        "scip" => Ok(Box::new(crate::Scip)),
        #[cfg(feature = "good_lp")]
        "microlp" => Ok(Box::new(crate::microlp::Microlp)),
        #[cfg(feature = "programs")]
        "cbc" | "glpk" | "gurobi" | "cplex" => crate::programs::on_path(name),
        other => Err(match KNOWN.iter().find(|known| known.0 == other) {
            Some((name, feature)) => Error::Unsupported(format!(
                "this build has no {name}; build with `--features {feature}` (see docs/install.md)"
            )),
            None => Error::Invalid(format!(
                "there is no solver `{name}`; choose from {}",
                names().join(", ")
            )),
        }),
    }
}

/// Every name that [`by_name`] knows, whether or not this build has the solver.
pub fn names() -> Vec<&'static str> {
    KNOWN.map(|known| known.0).into()
}

/// The name and version of each native library that is linked in.
pub fn versions() -> Vec<(&'static str, String)> {
    Vec::from([
        #[cfg(feature = "highs")]
        ("HiGHS", crate::highs::version()),
        #[cfg(feature = "scip")]
        ("SCIP", crate::scip::version()),
    ])
}
