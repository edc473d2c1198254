//! Stopping early. The models take hours, so a limit that is ignored shows as a test that hangs.

use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use aib_model::{Cancel, Options, Solver, Status};

use super::models::Dense;
use super::{assert_no_numbers, backends};

const MOMENT: Duration = Duration::from_millis(300);

/// Tests all backends at once, since they spend their time waiting for a limit.
fn on_each(test: impl Fn(&dyn Solver) + Sync) {
    let backends = backends();
    thread::scope(|scope| backends.iter().for_each(|solver| _ = scope.spawn(|| test(&**solver))));
}

#[test]
fn a_deadline_without_an_incumbent_gives_no_numbers() {
    let milp = Dense::market_split(false).0.milp();
    on_each(|solver| {
        for limit in [Duration::ZERO, MOMENT] {
            let answer = milp.solve(solver, &Options::new().with_time_limit(limit)).unwrap();
            assert_no_numbers(&answer, Status::Unknown, solver.name());
        }
    });
}

#[test]
fn a_deadline_keeps_the_incumbent_and_a_valid_bound() {
    let milp = Dense::market_split(true).0.milp();
    on_each(|solver| {
        // A busy machine needs longer to come to a first solution.
        let solve = |seconds| {
            let options = Options::new().with_time_limit(Duration::from_secs(seconds));
            milp.solve(solver, &options).unwrap()
        };
        let answer = [1, 4, 16].into_iter().map(solve).find(|answer| answer.value.is_some());
        let answer = answer.unwrap_or_else(|| panic!("{} found nothing", solver.name()));
        assert_eq!(answer.status, Status::Feasible, "{}", solver.name());
        assert!(answer.bound.is_none_or(|bound| bound <= 7.0 + 1e-6), "{}", solver.name());
    });
}

#[test]
fn a_cancellation_from_another_thread_stops_the_solve() {
    let milp = Dense::market_split(false).0.milp();
    on_each(|solver| {
        let cancel = Cancel::new();
        let mut options = Options::new().with_cancel(cancel.clone());
        if solver.name() == "microlp" {
            // It is left behind, and would take a core from the other tests.
            options = options.with_time_limit(10 * MOMENT);
        }
        thread::spawn(move || {
            thread::sleep(MOMENT);
            cancel.cancel();
        });
        assert_no_numbers(&milp.solve(solver, &options).unwrap(), Status::Unknown, solver.name());
    });
}

#[test]
fn progress_shows_solutions_and_bounds_and_a_cancellation_keeps_them() {
    let (model, planted) = Dense::market_split(true);
    let milp = model.milp();
    for solver in aib_tests::solvers() {
        let (cancel, reports) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
        let (flag, seen) = (cancel.clone(), reports.clone());
        // The optimum with this start fixed is far above the model's, and must not pass for a bound.
        let start = milp.vars().take(planted.len() - 8).map(|var| (var, 1.0));
        let options =
            Options::new().with_cancel(cancel).with_start(start).with_progress(move |now| {
                if let (Some(value), Some(bound)) = (now.value, now.bound) {
                    seen.lock().unwrap().push((value, bound));
                    flag.cancel();
                }
            });
        let answer = milp.solve(&*solver, &options).unwrap();
        let (value, bound) = reports.lock().unwrap()[0];
        assert_eq!(answer.status, Status::Feasible, "{}", solver.name());
        assert!(answer.value.unwrap() <= value + 1e-6, "{}", solver.name());
        assert!(bound.max(answer.bound.unwrap()) <= 7.0 + 1e-6, "{}: {bound}", solver.name());
    }
}

#[test]
fn a_gap_stops_the_solve_without_a_claim_of_optimality() {
    let milp = Dense { constant: 1e5, ..Dense::market_split(true).0 }.milp();
    // `good_lp` does not tell microlp the constant, so to it every gap is 100%.
    for solver in backends().iter().filter(|solver| solver.name() != "microlp") {
        let answer = milp.solve(&**solver, &Options::new().with_gap(0.1)).unwrap();
        assert_eq!(answer.status, Status::Feasible, "{}", solver.name());
        assert!(answer.value.unwrap() <= 1e5 / 0.9, "{}", solver.name());
    }
    for solver in aib_tests::solvers() {
        let answer = milp.solve(&*solver, &Options::new().with_absolute_gap(900.0)).unwrap();
        assert_eq!(answer.status, Status::Feasible, "{}", solver.name());
        assert!(answer.value.unwrap() - answer.bound.unwrap() <= 900.0, "{}", solver.name());
    }
}
