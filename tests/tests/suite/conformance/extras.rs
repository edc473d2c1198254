//! Indicator rows and SOS1 sets.

use std::fs;

use aib_model::{Error, Milp, Options};

use super::{assert_optimum, backends};

fn read(text: &str) -> Milp {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.lp");
    fs::write(&path, text).unwrap();
    Milp::read(path).unwrap()
}

/// A solver must find `optimum` or, if it lacks the capability, refuse the model.
fn found_or_refused(text: &str, optimum: f64, can: fn(aib_model::solver::Capabilities) -> bool) {
    let milp = read(text);
    let zeros = Options::new().with_start(milp.vars().map(|var| (var, 0.0)));
    for solver in backends() {
        for options in [&Options::new(), &zeros] {
            let answer = milp.solve(&*solver, options);
            if can(solver.capabilities()) {
                assert_optimum(&answer.unwrap(), Some(optimum), solver.name());
            } else {
                assert!(matches!(answer, Err(Error::Unsupported(_))), "{}", solver.name());
            }
        }
    }
}

#[test]
fn indicator_rows_of_each_sense_hold_at_either_value() {
    // With `b` on, the best is 3 - 4 + `reward`. With `b` off, it is 6 - 1.
    for (reward, optimum) in [(2, 5.0), (9, 8.0)] {
        let text = format!(
            "Maximize\n obj: x - y + {reward} b\nSubject To\n \
             r1: b = 1 -> x <= 3\n r2: b = 1 -> y >= 4\n r3: b = 0 -> x = 6\n r4: b = 0 -> y = 1\n\
             Binaries\n b\nEnd\n"
        );
        found_or_refused(&text, optimum, |can| can.indicators);
    }
}

#[test]
fn an_sos1_set_leaves_one_variable_that_is_not_zero() {
    let text = "Maximize\n obj: x + 2 y - 3 z\nSubject To\n r: x + y - z <= 100\n\
                Bounds\n x <= 9\n y <= 5\n -4 <= z <= 1\nSOS\n s: S1:: x:1 y:2 z:3\nEnd\n";
    found_or_refused(text, 12.0, |can| can.sos1);
}
