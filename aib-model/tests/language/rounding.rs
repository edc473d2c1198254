//! The order in which factors are applied decides the last digit. The Python package's tests hold
//! the same game to the same file.

use aib_model::files::{Format, Writer};
use aib_model::{Formulation, bilevel};

#[test]
fn factors_are_applied_from_the_outside_in() {
    let (w, items) = ([0.1, 0.7, 1.3], 0..3);
    let game = bilevel! {
        leader {
            var x[i in items]: binary;
            cost 0.3 * sum(w[i] * (0.7 * x[i]) / 3 for i in items) + 0.1;
            budget: 0.01 <= sum(x[i] / 7 * w[i] + 0.01 for i in items) <= 0.3;
        }
        follower {
            var y[i in items]: 0..=w[i];
            maximize sum(w[i] * (1.1 - 0.9 * x[i]) * (y[i] / 3) for i in items) / 7;
            share[i in items]: 0.3 * (y[i] + 0.1) / 11 <= w[i] * (1 - 0.3 * x[i]) - y[0] / 9;
        }
    };
    let model = game.unwrap().reformulate(Formulation::tight()).unwrap();
    assert_eq!(Writer::new(Format::Lp).text(model.milp()), include_str!("rounding.lp"));
}
