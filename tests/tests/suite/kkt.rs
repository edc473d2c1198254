//! The optimality conditions of a continuous follower, against enumeration of vertices.

use aib_model::Status::{Feasible, Infeasible, Optimal, Unbounded};
use aib_model::{Method, Options, bilevel};
use aib_tests::games::Kind::{Binary, Continuous, Integer, Mixed};
use aib_tests::games::Knobs;
use aib_tests::solvers;
use aib_tests::trials::{assert_met, honours_gaps, solves_exactly, survives_mishaps};

const LINEAR: Knobs = Knobs::new(Continuous, Continuous);
const OPEN: Knobs = Knobs { coupling: true, open: true, fractions: true, private: true, ..LINEAR };

fn kkt() -> Options {
    Options::new().with_method(Method::Kkt)
}

#[test]
fn linear_games_with_coupling_rows_and_infinite_bounds() {
    assert_met(&solves_exactly(Method::Kkt, OPEN, 0..80), &[Optimal, Infeasible, Unbounded]);
}

#[test]
fn min_max_games_under_a_mixed_leader() {
    let knobs = Knobs { min_max: true, leader: Mixed, ..LINEAR };
    assert_met(&solves_exactly(Method::Kkt, knobs, 100..140), &[Optimal]);
}

#[test]
fn a_leader_in_the_followers_objective_and_sides() {
    let knobs = Knobs { leader: Integer, prices: true, ..OPEN };
    assert_met(&solves_exactly(Method::Kkt, knobs, 200..240), &[Optimal, Infeasible]);
}

#[test]
fn products_in_both_objectives_go_by_strong_duality() {
    let knobs = Knobs { leader: Binary, min_max: true, prices: true, sides: false, ..OPEN };
    assert_met(&solves_exactly(Method::Kkt, knobs, 300..340), &[Optimal]);
}

#[test]
fn no_mishap_of_the_solver_leads_to_a_false_claim() {
    let statuses = survives_mishaps(Method::Kkt, Knobs { min_max: true, ..OPEN }, 400..420);
    assert_met(&statuses, &[Optimal, Feasible]);
}

#[test]
fn gaps_end_the_search_early() {
    for options in [kkt().with_gap(0.5), kkt().with_absolute_gap(4.0)] {
        let knobs = Knobs { min_max: true, ..LINEAR };
        assert_met(&honours_gaps(&options, knobs, 500..510), &[Feasible]);
    }
}

/// Two travellers share a tolled road and save 3 and 8 by it. A toll of 8 earns more from one of
/// them than a toll of 3 does from both.
#[test]
fn a_toll_rises_until_the_follower_is_indifferent() {
    let saving = [3, 8];
    let game = bilevel! {
        leader { var toll: continuous; maximize sum(toll * road[k] for k in 0..2); }
        follower {
            var road[k in 0..2]: continuous;
            var detour[k in 0..2]: continuous;
            minimize sum((2 + toll) * road[k] + (2 + saving[k]) * detour[k] for k in 0..2);
            trip[k in 0..2]: road[k] + detour[k] == 1;
        }
    }
    .unwrap();
    for solver in solvers() {
        let answer = game.solve(&*solver, &kkt()).unwrap();
        assert_eq!((answer.status, answer.method), (Optimal, Some(Method::Kkt)));
        let found = [answer.value, answer.get(game.toll)];
        assert!(found.iter().all(|it| (it.unwrap() - 8.0).abs() < 1e-6), "{answer:?}");
    }
}

/// The optimum needs a dual of a million, which a guessed big-M
/// would cut off.
#[test]
fn a_huge_dual_is_not_cut_off() {
    let game = bilevel! {
        leader { var x: 0..=2; maximize x + y; }
        follower { var y: continuous; minimize y; steep: x - 1e-6 * y <= 1; }
    }
    .unwrap();
    for solver in solvers() {
        let answer = game.solve(&*solver, &kkt()).unwrap();
        assert_eq!(answer.status, Optimal);
        assert!((answer.value.unwrap() - 1_000_002.0).abs() < 1e-3, "{answer:?}");
    }
}

#[test]
fn a_refusal_names_the_variable() {
    let integer = bilevel! {
        leader { var x: 0..=1; }
        follower { var trucks: integer; maximize trucks; room: trucks <= x; }
    };
    let matrix = bilevel! {
        leader { var x: 1..=2; }
        follower { var y: continuous; maximize y; room: x * y <= 1; }
    };
    let moving = bilevel! {
        leader { var x: 1..=2; }
        follower { var y: continuous; maximize x * y; room: y <= x; }
    };
    let revenue = bilevel! {
        leader { var x: 1..=2; maximize x * y; }
        follower { var y: 0..=1; maximize y; }
    };
    for (game, reason) in [
        (&*integer.unwrap(), "the follower's `trucks` is integer"),
        (&*matrix.unwrap(), "the row `room` holds the product `x * y`"),
        (&*moving.unwrap(), "`x * y`, and the leader also moves the row `room`"),
        (&*revenue.unwrap(), "`x * y`, and its products are no multiple of the follower's"),
    ] {
        let error = game.solve(&*solvers()[0], &kkt()).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}
