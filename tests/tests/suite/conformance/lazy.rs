//! Lazy cuts, on the solvers that have them.

use std::panic::{self, AssertUnwindSafe};

use aib_model::solver::{Cut, Outcome, Separator, Stop};
use aib_model::{Domain, Error, Milp, Options, Result, Sense, Solver};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::assert_optimum;
use super::models::{Dense, INF, Row, dot};

fn capable() -> impl Iterator<Item = Box<dyn Solver>> {
    aib_tests::solvers().into_iter().filter(|solver| solver.capabilities().lazy_cuts)
}

struct Closure<F>(F);

impl<F: FnMut(&[f64], bool) -> Result<Vec<Cut>>> Separator for Closure<F> {
    fn separate(&mut self, values: &[f64], integral: bool) -> Result<Vec<Cut>> {
        self.0(values, integral)
    }
}

fn run(
    solver: &dyn Solver,
    milp: &Milp,
    options: &Options,
    separate: impl FnMut(&[f64], bool) -> Result<Vec<Cut>>,
) -> Result<Outcome> {
    solver.run_lazy(milp, options, &mut Closure(separate))
}

/// The first side of `rows` that `values` violates.
fn violated(milp: &Milp, rows: &[Row], values: &[f64]) -> Vec<Cut> {
    let sides = rows.iter().flat_map(|row| [(1.0, &row.1, row.0), (-1.0, &row.1, -row.2)]);
    sides
        .filter(|&(sign, coefs, lower)| sign * dot(coefs, values) < lower - 1e-7)
        .map(|(sign, coefs, lower)| {
            Cut::new(coefs.iter().map(|c| sign * c).zip(milp.vars()), lower)
        })
        .take(1)
        .collect()
}

/// Picks 4 of 12 items to minimize the worst of 40 linear losses. Returns the master, whose last
/// variable is that loss, the rows that it leaves out, and the optimum by enumeration.
fn min_max(seed: u64, floor: f64) -> (Milp, Vec<Row>, f64) {
    const ITEMS: usize = 12;
    let mut rng = Pcg64::seed_from_u64(seed);
    let mut row = |_| {
        let gains = (0..ITEMS).map(|_| rng.random_range(0.0..20.0)).chain([1.0]).collect();
        (rng.random_range(90.0..100.0), gains, INF)
    };
    let rows: Vec<Row> = (0..40).map(&mut row).collect();
    let mut columns = vec![(0.0, Domain::BINARY); ITEMS];
    columns.push((1.0, Domain::continuous(floor, INF)));
    let master = Dense::new(Sense::Minimize, &columns, &[(-INF, &[1.0; ITEMS], 4.0)]);
    let loss = |picks: u32| {
        let point: Vec<f64> = (0..ITEMS).map(|item| f64::from(picks >> item & 1)).collect();
        rows.iter().map(|row| row.0 - dot(&row.1, &point)).fold(floor, f64::max)
    };
    let optimum =
        (0..1 << ITEMS).filter(|p: &u32| p.count_ones() <= 4).map(loss).fold(INF, f64::min);
    (master.milp(), rows, optimum)
}

#[test]
fn rows_given_lazily_agree_with_enumeration() {
    for solver in capable() {
        for seed in 0..120 {
            let mut model = Dense::random(seed);
            let optimum = model.enumerate();
            let hidden = model.rows.split_off(seed as usize % 2);
            let milp = model.milp();
            let start = milp.vars().take(seed as usize % 7).map(|var| (var, 0.0));
            let options = Options::new().with_start(start);
            let outcome = run(&*solver, &milp, &options, |values, integral| {
                assert_eq!(integral, values.iter().all(|value| value.fract() == 0.0));
                let eager = integral || seed % 3 == 0;
                Ok(if eager { violated(&milp, &hidden, values) } else { Vec::new() })
            });
            let outcome = outcome.unwrap();
            let Some(optimum) = optimum else {
                assert_eq!((outcome.stop, outcome.values), (Stop::Infeasible, None), "{seed}");
                continue;
            };
            let values = outcome.values.unwrap();
            let value = model.constant + dot(&model.costs(), &values);
            assert_eq!((outcome.stop, violated(&milp, &hidden, &values)), (Stop::Solved, vec![]));
            for found in [value, outcome.bound.unwrap()] {
                assert!((found - optimum).abs() < 1e-6, "{seed}: {found} is not {optimum}");
            }
        }
    }
}

#[test]
fn a_min_max_master_reaches_its_optimum_even_from_an_unbounded_lp() {
    for solver in capable() {
        for seed in 0..10 {
            let (milp, rows, optimum) = min_max(seed, if seed % 2 == 0 { 0.0 } else { -INF });
            let separate = |values: &[f64], _| Ok(violated(&milp, &rows, values));
            let outcome = run(&*solver, &milp, &Options::new(), separate).unwrap();
            assert_eq!(outcome.stop, Stop::Solved, "{seed}");
            assert!((outcome.values.unwrap().last().unwrap() - optimum).abs() < 1e-5, "{seed}");
        }
    }
}

#[test]
fn a_stop_at_any_call_leaves_a_valid_bound_and_no_unchecked_point() {
    let (milp, rows, optimum) = min_max(0, 0.0);
    for solver in capable() {
        for last in 1.. {
            let (options, mut calls) = (Options::new(), 0);
            let outcome = run(&*solver, &milp, &options, |values, integral| {
                calls += 1;
                if calls == last {
                    options.cancel.cancel();
                }
                let silent = options.should_stop() || !integral;
                Ok(if silent { Vec::new() } else { violated(&milp, &rows, values) })
            });
            let outcome = outcome.unwrap();
            assert!(outcome.bound.is_none_or(|bound| bound <= optimum + 1e-6), "{last}");
            assert!(outcome.values.is_none_or(|values| violated(&milp, &rows, &values).is_empty()));
            assert_eq!(outcome.stop, if calls < last { Stop::Solved } else { Stop::Limit });
            if calls < last || last == 60 {
                break;
            }
        }
    }
}

#[test]
fn a_separator_may_solve_with_the_same_solver() {
    let (milp, rows, optimum) = min_max(2, 0.0);
    let inner = Dense::random(3);
    let (inner_milp, inner_optimum) = (inner.milp(), inner.enumerate());
    for solver in capable() {
        let outcome = run(&*solver, &milp, &Options::new(), |values, _| {
            assert_optimum(&inner_milp.solve(&*solver, &Options::new())?, inner_optimum, "nested");
            Ok(violated(&milp, &rows, values))
        });
        assert!((outcome.unwrap().bound.unwrap() - optimum).abs() < 1e-5);
    }
}

#[test]
fn a_separators_error_or_panic_reaches_the_caller() {
    let (milp, ..) = min_max(0, 0.0);
    for solver in capable() {
        let options = Options::new();
        let failed = run(&*solver, &milp, &options, |_, _| Err(Error::Invalid("ours".into())));
        assert_eq!(failed.unwrap_err().to_string(), "ours");
        let unsound = run(&*solver, &milp, &options, |_, _| Ok(vec![Cut::new([], f64::NAN)]));
        assert!(unsound.unwrap_err().to_string().contains("finite numbers"));
        let panicking = || run(&*solver, &milp, &options, |_, _| panic::resume_unwind(Box::new(7)));
        let payload = panic::catch_unwind(AssertUnwindSafe(panicking)).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&7));
    }
}
