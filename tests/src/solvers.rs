//! The solvers that tests run on.

use aib_model::Solver;

/// HiGHS and SCIP, as far as this build has them.
///
/// # Panics
/// If it has neither, since a test that loops over no solver cannot fail.
pub fn solvers() -> Vec<Box<dyn Solver>> {
    let built: Vec<_> =
        ["highs", "scip"].iter().filter_map(|name| aib_backends::by_name(name).ok()).collect();
    assert!(!built.is_empty(), "the tests need HiGHS or SCIP: run `make test`");
    built
}
