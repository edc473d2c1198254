//! Solving from several threads at once.

use std::thread;

use aib_model::Options;

use crate::conformance::models::Dense;
use crate::conformance::{assert_optimum, backends};

#[test]
fn one_solver_serves_many_threads_with_different_thread_counts() {
    for solver in backends() {
        let solve = |seed: u64| {
            let model = Dense::random(seed);
            let options = Options::new().with_threads(1 + seed as usize % 3);
            let answer = model.milp().solve(&*solver, &options).unwrap();
            assert_optimum(&answer, model.enumerate(), &format!("{} {seed}", solver.name()));
        };
        thread::scope(|scope| {
            for thread in 0..8 {
                scope.spawn(move || (0..8).for_each(|round| solve(100 * thread + round)));
            }
        });
    }
}

#[test]
fn searches_side_by_side_find_the_point_of_one_alone() {
    let milp = Dense::many_optima().milp();
    for solver in aib_tests::solvers() {
        let solve = || solver.run(&milp, &Options::new()).unwrap().values.unwrap();
        let alone = solve();
        thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| assert_eq!(solve(), alone, "{}", solver.name()));
            }
        });
    }
}
