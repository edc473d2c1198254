//! Branch and bound on the follower's value, against enumeration.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use aib_model::Status::{Feasible, Infeasible, Optimal, Unbounded, Unknown};
use aib_model::{Answer, Bilevel, Cancel, Method, Options, bilevel};
use aib_tests::games::Kind::{Binary, Continuous, Integer, Mixed};
use aib_tests::games::{Game, Knobs};
use aib_tests::oracle::{assert_exact, assert_sound};
use aib_tests::solvers;
use aib_tests::trials::{assert_met, honours_gaps, solves_exactly, survives_mishaps};

const PLAIN: Knobs = Knobs::new(Integer, Integer);
const EVERYTHING: Knobs = Knobs {
    follower: Mixed,
    prices: true,
    matrix: true,
    revenue: true,
    coupling: true,
    fractions: true,
    open: true,
    private: true,
    ..PLAIN
};

fn branch() -> Options {
    Options::new().with_method(Method::Branch)
}

fn answers(game: &Bilevel, options: &Options) -> Vec<Answer> {
    solvers().iter().map(|solver| game.solve(&**solver, options).unwrap()).collect()
}

#[track_caller]
fn assert_optimum(game: &Bilevel, optimum: f64) {
    for answer in answers(game, &branch()) {
        assert_eq!((answer.status, answer.method), (Optimal, Some(Method::Branch)));
        assert!((answer.value.unwrap() - optimum).abs() < 1e-6, "{answer:?}");
    }
}

#[test]
fn integer_games_with_coupling_rows() {
    let knobs = Knobs { coupling: true, ..PLAIN };
    assert_met(&solves_exactly(Method::Branch, knobs, 0..60), &[Optimal, Infeasible]);
}

#[test]
fn min_max_games_with_products_and_fractions() {
    let knobs =
        Knobs { min_max: true, prices: true, fractions: true, ..Knobs::new(Binary, Binary) };
    assert_met(&solves_exactly(Method::Branch, knobs, 100..140), &[Optimal]);
}

#[test]
fn continuous_followers_with_unbounded_relaxations() {
    let knobs = Knobs { follower: Continuous, open: true, private: true, fractions: true, ..PLAIN };
    let statuses = solves_exactly(Method::Branch, knobs, 200..260);
    assert_met(&statuses, &[Optimal, Infeasible, Unbounded]);
}

#[test]
fn games_with_everything() {
    let statuses = solves_exactly(Method::Branch, EVERYTHING, 300..360);
    assert_met(&statuses, &[Optimal, Infeasible, Unbounded]);
}

#[test]
fn no_mishap_of_the_solver_leads_to_a_false_claim() {
    let mut statuses = survives_mishaps(Method::Branch, Knobs { min_max: true, ..PLAIN }, 400..408);
    statuses.extend(survives_mishaps(Method::Branch, EVERYTHING, 408..420));
    assert_met(&statuses, &[Optimal, Feasible, Unknown]);
}

/// Neither the scale of a row nor that of the follower's objective changes the game.
#[test]
fn scales_do_not_matter() {
    let knobs = Knobs { follower: Continuous, coupling: true, fractions: true, ..PLAIN };
    for seed in 700..712 {
        let game = Game::random(seed, knobs);
        let mut scaled = game.clone();
        let scale = [1e-7, 1e5][seed as usize % 2];
        scaled.follower.terms.iter_mut().for_each(|term| term.coef *= scale);
        for (row, scale) in scaled.rows.iter_mut().zip([1e3, 1e-2].into_iter().cycle()) {
            row.terms.iter_mut().for_each(|term| term.coef *= scale);
            (row.lower, row.upper) = (row.lower * scale, row.upper * scale);
        }
        let model = scaled.build();
        for method in [Method::Branch, Method::Kkt] {
            for answer in answers(&model, &Options::new().with_method(method)) {
                assert_exact(&game, &model, &answer, &format!("{method}, seed {seed}"));
            }
        }
    }
}

#[test]
fn gaps_end_the_search_early() {
    for options in [branch().with_gap(0.5), branch().with_absolute_gap(4.0)] {
        let knobs = Knobs { min_max: true, ..PLAIN };
        assert_met(&honours_gaps(&options, knobs, 500..510), &[Feasible]);
    }
}

#[test]
fn progress_only_improves_and_can_cancel() {
    for (solver, seed) in solvers().iter().flat_map(|it| (600..615).map(move |seed| (it, seed))) {
        let game = Game::random(seed, Knobs { min_max: true, ..PLAIN });
        let (model, cancel, seen) = (game.build(), Cancel::new(), Arc::new(Mutex::new(Vec::new())));
        let log = seen.clone();
        let options = branch().with_cancel(cancel.clone()).with_progress(move |progress| {
            let mut log = log.lock().unwrap();
            log.extend(progress.value.zip(progress.bound).map(|(a, b)| (a - b).abs()));
            if log.len() as u64 > seed % 3 {
                cancel.cancel();
            }
        });
        let answer = model.solve(&**solver, &options).unwrap();
        assert_sound(&game, &model, &answer, &format!("seed {seed}"));
        let gaps = seen.lock().unwrap();
        assert!(gaps.is_sorted_by(|a, b| a >= b) && gaps.is_empty() == answer.value.is_none());
    }
}

/// Moore and Bard (1990). No single row bounds `x` until another has bounded `y`.
fn moore_and_bard() -> (Bilevel, aib_model::Var) {
    let game = bilevel! {
        leader { var x: integer; minimize -x - 10 * y; }
        follower {
            var y: integer;
            minimize y;
            a: -25 * x + 20 * y <= 30;
            b: x + 2 * y <= 10;
            c: 2 * x - y <= 15;
            d: 2 * x + 10 * y >= 15;
        }
    };
    game.map(|game| (Bilevel::clone(&game), game.x)).unwrap()
}

#[test]
fn a_start_is_kept_by_a_stop_and_beaten_otherwise() {
    let (game, x) = moore_and_bard();
    let cancel = Cancel::new();
    let options = branch().with_start([(x, 6.0)]);
    let stopped =
        options.clone().with_cancel(cancel.clone()).with_progress(move |_| cancel.cancel());
    for answer in answers(&game, &stopped) {
        assert_eq!(
            (answer.status, answer.value, answer.get(x)),
            (Feasible, Some(-16.0), Some(6.0))
        );
    }
    for answer in answers(&game, &options) {
        assert_eq!((answer.status, answer.value, answer.get(x)), (Optimal, Some(-22.0), Some(2.0)));
    }
    for answer in answers(&game, &branch().with_time_limit(Duration::ZERO)) {
        assert_eq!((answer.status, answer.bound), (Unknown, None));
    }
}

#[test]
fn a_bound_may_follow_only_from_several_rows_together() {
    let game = bilevel! {
        leader { var x: integer; maximize x + y; }
        follower { var y: continuous; minimize y; a: x <= y; b: 2 * y <= x + 7.5; }
    };
    assert_optimum(&game.unwrap(), 14.0);
}

#[test]
fn a_continuous_leader_variable_may_multiply_an_integer_response() {
    let game = bilevel! {
        leader { var x: binary; var share: 0..=2.5; maximize share * y - 2 * share - x; }
        follower { var y: integer 0..=5; minimize y; push: y >= 1 + 2 * x; }
    };
    assert_optimum(&game.unwrap(), 1.5);
}

#[test]
fn a_fixed_continuous_variable_is_a_number() {
    let game = bilevel! {
        leader { var x: integer 0..=3; var rate: 0..=9; maximize y - x; }
        follower { var y: integer; maximize rate * y; room: rate * y <= x + rate; }
    }
    .unwrap();
    assert_optimum(&game.fix([(game.rate, 0.4)]).unwrap(), 5.0);
}

#[test]
fn a_follower_of_tiny_or_huge_numbers_still_has_its_way() {
    for scale in [1e-9, 1e7] {
        let game = bilevel! {
            leader { var x: binary; maximize 3 * a + x; }
            follower {
                var a: binary;
                var b: binary;
                maximize scale * (100 * a + 101 * b);
                one: a + b <= 1;
            }
        };
        assert_optimum(&game.unwrap(), 1.0);
    }
}

#[test]
fn a_refusal_names_the_variable() {
    let continuous = bilevel! {
        leader { var dose: 0..=1; }
        follower { var y: binary; maximize y; room: y <= dose; }
    };
    let endless = bilevel! {
        leader { var lanes: integer; }
        follower { var y: integer; maximize y; room: y <= lanes; }
    };
    let coupled = bilevel! {
        leader { var lanes: integer; }
        follower { var y: integer; minimize y; room: y >= lanes; }
    };
    let product = bilevel! {
        leader { var price: 0..=1; maximize price * y; }
        follower { var y: 0..=1; maximize y; }
    };
    let no_bound = "a bound on `lanes`, and the rows imply no upper one";
    for (game, reason) in [
        (&*continuous.unwrap(), "`dose`, which is continuous"),
        (&*endless.unwrap(), no_bound),
        (&*coupled.unwrap(), no_bound),
        (&*product.unwrap(), "`price * y` multiplies two continuous variables"),
    ] {
        let error = game.solve(&*solvers()[0], &branch()).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}
