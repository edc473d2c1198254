//! Interdiction cuts, against enumeration.

use aib_model::Status::{Feasible, Infeasible, Optimal};
use aib_model::{Method, Options, bilevel};
use aib_tests::games::Kind::{Binary, Continuous, Integer, Mixed};
use aib_tests::games::{Game, Knobs};
use aib_tests::oracle::{Truth, optimum};
use aib_tests::solvers;
use aib_tests::trials::{assert_met, honours_gaps, solves_exactly, survives_mishaps};

const PLAIN: Knobs = Knobs { packing: true, ..Knobs::new(Binary, Binary) };
const PRODUCTS: Knobs = Knobs { prices: true, matrix: true, fractions: true, ..PLAIN };

#[test]
fn binary_followers_with_whole_numbers_and_ties() {
    assert_met(&solves_exactly(Method::Cuts, PLAIN, 0..100), &[Optimal, Infeasible]);
}

#[test]
fn products_and_fractions() {
    assert_met(&solves_exactly(Method::Cuts, PRODUCTS, 100..200), &[Optimal]);
}

#[test]
fn integer_and_continuous_followers_that_may_be_unbounded() {
    for (follower, seeds) in [(Integer, 200..240), (Mixed, 240..280), (Continuous, 280..320)] {
        let knobs = Knobs { follower, open: true, fractions: follower != Mixed, ..PRODUCTS };
        assert_met(&solves_exactly(Method::Cuts, knobs, seeds), &[Optimal]);
    }
}

#[test]
fn leaders_with_costs_of_their_own() {
    for (follower, seeds) in [(Binary, 400..450), (Mixed, 450..500)] {
        let knobs = Knobs { follower, private: true, open: true, ..PRODUCTS };
        assert_met(&solves_exactly(Method::Cuts, knobs, seeds), &[Optimal]);
    }
}

#[test]
fn no_mishap_of_the_solver_leads_to_a_false_claim() {
    let mut statuses = survives_mishaps(Method::Cuts, PRODUCTS, 500..516);
    statuses.extend(survives_mishaps(Method::Cuts, Knobs { private: true, ..PLAIN }, 516..532));
    assert_met(&statuses, &[Feasible]);
}

#[test]
fn gaps_end_the_search_early() {
    let cuts = Options::new().with_method(Method::Cuts);
    let mut statuses = honours_gaps(&cuts.clone().with_gap(0.4), PLAIN, 600..620);
    statuses.extend(honours_gaps(
        &cuts.with_absolute_gap(3.0),
        Knobs { private: true, ..PRODUCTS },
        620..640,
    ));
    assert_met(&statuses, &[Feasible]);
}

#[test]
fn a_follower_who_must_act_is_refused_and_left_to_another_method() {
    let game = bilevel! {
        leader { var close[i in 0..3]: binary; budget: sum(close[i] for i in 0..3) <= 1; }
        follower {
            var take[i in 0..3]: binary;
            minimize sum((i + 1) * take[i] for i in 0..3);
            need: sum((i + 2) * take[i] for i in 0..3) >= 5;
            open[i in 0..3]: take[i] <= 1 - close[i];
        }
    }
    .unwrap();
    for solver in solvers() {
        let refusal = game.solve(&*solver, &Options::new().with_method(Method::Cuts)).unwrap_err();
        assert!(refusal.to_string().contains("a follower who does nothing may violate `need`"));
        let answer = game.solve(&*solver, &Options::new()).unwrap();
        assert_eq!(
            (answer.status, answer.value, answer.method),
            (Optimal, Some(5.0), Some(Method::Branch))
        );
    }
}

#[test]
fn an_objective_of_tiny_numbers_is_not_taken_for_zero() {
    for (solver, seed) in solvers().iter().flat_map(|it| (700..720).map(move |seed| (it, seed))) {
        let mut game = Game::random(
            seed,
            Knobs { follower: [Binary, Continuous][seed as usize % 2], ..PRODUCTS },
        );
        let Truth::Value(expected) = optimum(&game) else { continue };
        for goal in [&mut game.leader, &mut game.follower] {
            goal.terms.iter_mut().for_each(|term| term.coef *= 1e-9);
            goal.constant *= 1e-9;
        }
        let answer = game.build().solve(&**solver, &Options::new()).unwrap();
        assert_eq!(answer.status, Optimal, "seed {seed}");
        assert!((answer.value.unwrap() * 1e9 - expected).abs() < 1e-5, "seed {seed}: {answer:?}");
    }
}
