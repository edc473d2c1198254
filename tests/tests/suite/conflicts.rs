//! Why a model has no solution.

use aib_model::{Bilevel, Conflict, ConflictKind, Options, Player, bilevel};
use aib_tests::games::Kind::{Continuous, Integer, Mixed};
use aib_tests::games::{Game, Knobs};
use aib_tests::oracle::{Truth, can_meet, optimum};
use aib_tests::solvers;
use aib_tests::stops::{Mishap, Unlucky};

#[track_caller]
fn assert_says(game: &Bilevel, message: &str) {
    for solver in solvers() {
        let conflict = game.conflict(&*solver, &Options::new()).unwrap();
        assert_eq!(conflict.unwrap().to_string(), message);
    }
}

#[test]
fn a_few_rows_are_found_among_thousands() {
    let n = 2000;
    let model = bilevel! {
        var x[i in 0..n]: continuous;
        cap[i in 0..n]: x[i] <= 10;
        need: x[3] + x[1777] >= 21;
        minimize sum(x[i] for i in 0..n);
    }
    .unwrap();
    for solver in solvers() {
        let conflict = model.conflict(&*solver, &Options::new()).unwrap().unwrap();
        let rows: Vec<_> = conflict.rows.iter().map(|it| it.row).collect();
        assert_eq!(rows, [model.cap[3], model.cap[1777], model.need]);
        assert_eq!(
            conflict.to_string(),
            "the rows `cap[3]`, `cap[1777]`, `need` cannot be met together"
        );

        let unlucky = Unlucky::new(&*solver, Mishap::Cancel, 4);
        let early = model.conflict(&unlucky, &Options::new()).unwrap().unwrap();
        assert!(!early.irreducible && conflict.rows.iter().all(|row| early.rows.contains(row)));
        assert!(early.to_string().ends_with("more cannot be met together (fewer rows may do)"));
    }
}

#[test]
fn domains_count_and_an_unbounded_model_has_no_conflict() {
    let odd = bilevel! { var x: integer 0..=9; odd: 2 * x == 3; easy: x <= 5; }.unwrap();
    let narrow = bilevel! { var x: integer 0.2..=0.8; easy: x <= 5; }.unwrap();
    let open = bilevel! { var x: free; easy: x <= 5; minimize x; }.unwrap();
    for solver in solvers() {
        let says = |model: &aib_model::Milp| {
            model.conflict(&*solver, &Options::new()).unwrap().map(|it| it.to_string())
        };
        assert_eq!(
            says(&odd).unwrap(),
            "the row `odd` cannot be met within the variables' domains"
        );
        assert_eq!(says(&narrow).unwrap(), "the variables' domains alone leave no solution");
        assert_eq!(says(&open), None);
    }
}

#[test]
fn both_players_rows_are_named() {
    let game = bilevel! {
        leader { var x: integer 0..=9; build: x >= 4; spare: x <= 8; }
        follower { var y: continuous; maximize y; room: x + y <= 5; demand: y >= 2; }
    };
    let message =
        "the leader's row `build` and the follower's rows `room`, `demand` cannot be met together";
    assert_says(&game.unwrap(), message);
}

#[test]
fn a_best_response_may_be_what_breaks_the_leaders_row() {
    let game = bilevel! {
        leader { var x: binary; spare: x + y <= 9; quiet: y <= 1; }
        follower { var y: integer; maximize y; room: y <= 3 - x; }
    };
    let message =
        "all rows can be met together, but no best response meets the leader's row `quiet`";
    assert_says(&game.unwrap(), message);
}

#[test]
fn an_unbounded_follower_is_named_with_the_rows_that_allow_it() {
    let always = bilevel! {
        leader { var x: binary; spare: x <= 1; }
        follower { var y: continuous; maximize y; floor: y >= x; }
    };
    assert_says(&always.unwrap(), "the follower is unbounded wherever it has a response");
    let forced = bilevel! {
        leader { var x: binary; idle: x <= 0; }
        follower { var y: continuous; maximize y; brake: x * y <= 4; }
    };
    let message =
        "under the leader's row `idle`, the follower is unbounded wherever it has a response";
    assert_says(&forced.unwrap(), message);
}

/// Whether the oracle agrees that these rows conflict in this way.
fn conflicts(game: &Game, kind: ConflictKind, rows: &[usize]) -> bool {
    if kind == ConflictKind::Rows {
        return !can_meet(game, rows);
    }
    let kept = (game.rows.iter().enumerate())
        .filter(|(at, row)| row.player == Player::Follower || rows.contains(at));
    let rows = kept.map(|(_, row)| row.clone()).collect();
    optimum(&Game { rows, ..game.clone() }) == Truth::Infeasible
}

#[test]
fn conflicts_of_random_games_are_true_and_irreducible() {
    let linear = Knobs { coupling: true, open: true, ..Knobs::new(Continuous, Continuous) };
    let products = Knobs { leader: Integer, follower: Mixed, matrix: true, prices: true, ..linear };
    let mut kinds = Vec::new();
    for seed in 0..160 {
        let game = Game::random(seed, [linear, products][seed as usize % 2]);
        let infeasible = optimum(&game) == Truth::Infeasible;
        for solver in solvers().iter().filter(|_| infeasible || seed < 10) {
            let found = game.build().conflict(&**solver, &Options::new()).unwrap();
            assert_eq!(found.is_some(), infeasible, "seed {seed}");
            let Some(Conflict { kind, rows, irreducible, .. }) = found else { continue };
            let rows: Vec<_> = rows.iter().map(|it| it.row.index()).collect();
            assert!(irreducible && conflicts(&game, kind, &rows), "seed {seed}");
            for at in 0..rows.len() {
                let others = [&rows[..at], &rows[at + 1..]].concat();
                assert!(!conflicts(&game, kind, &others), "seed {seed}");
            }
            kinds.push(kind);
        }
    }
    for kind in [ConflictKind::Rows, ConflictKind::BestResponse, ConflictKind::UnboundedFollower] {
        assert!(kinds.contains(&kind), "no game had a conflict of kind {kind:?}");
    }
}
