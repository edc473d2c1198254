//! Random min-max games in which the follower may always do nothing.

use aib_model::Player::{Follower, Leader};
use aib_model::{Domain, Sense};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::games::{Constraint, Game, Goal, Kind, Knobs, Term};

/// Rows and objectives have mixed signs, so followers need not be monotone, and a leader's
/// variable may help the follower in one place and harm it in another.
pub fn game(seed: u64, knobs: Knobs) -> Game {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let leaders = rng.random_range(3..=6);
    let mut vars = vec![(Leader, Domain::BINARY); leaders];
    for _ in 0..if knobs.follower == Kind::Binary { 6 } else { 3 } {
        let top = f64::from(rng.random_range(1..=3));
        let continuous =
            knobs.follower == Kind::Continuous || (knobs.follower == Kind::Mixed && rng.random());
        vars.push((
            Follower,
            match continuous {
                true if knobs.open && rng.random_bool(0.3) => {
                    Domain::continuous(0.0, f64::INFINITY)
                }
                true => Domain::continuous(0.0, top),
                false if knobs.follower == Kind::Binary => Domain::BINARY,
                false => Domain::integer(0.0, top),
            },
        ));
    }
    let own = leaders..vars.len();
    let number = |rng: &mut Pcg64, positive: f64| {
        let size = f64::from(rng.random_range(1..=6));
        let size = if knobs.fractions {
            size * [0.1, 0.25, 1.0, 2_f64.sqrt()][rng.random_range(0..4)]
        } else {
            size
        };
        if rng.random_bool(positive) { size } else { -size }
    };
    let sum = |rng: &mut Pcg64, density: f64, products: bool| {
        let mut terms = Vec::new();
        for var in own.clone() {
            if rng.random_bool(density) {
                let coef = number(rng, 0.75);
                terms.push(Term { coef, var, factor: None });
                if products && rng.random_bool(0.4) {
                    let coef = if rng.random() { -coef } else { number(rng, 0.5) };
                    terms.push(Term { coef, var, factor: Some(rng.random_range(0..leaders)) });
                }
            }
        }
        terms
    };

    let mut rows = Vec::new();
    for _ in 0..rng.random_range(1..=3) {
        let mut terms = sum(rng, 0.6, knobs.matrix);
        let mut upper = if rng.random_bool(0.3) { 0.0 } else { number(rng, 1.0) + 2.0 };
        if knobs.sides && rng.random() {
            let coef = number(rng, 0.7);
            terms.push(Term { coef, var: rng.random_range(0..leaders), factor: None });
            upper += coef.max(0.0);
        }
        rows.push(Constraint { player: Follower, lower: f64::NEG_INFINITY, terms, upper });
    }
    for (x, var) in (0..leaders).zip(own.clone()) {
        if knobs.sides && rng.random_bool(0.8) {
            let size = vars[var].1.upper.min(3.0);
            let terms = vec![
                Term { coef: -1.0, var, factor: None },
                Term { coef: -size, var: x, factor: None },
            ];
            rows.push(Constraint { player: Follower, lower: -size, terms, upper: f64::INFINITY });
        }
    }
    let prices = |rng: &mut Pcg64, positive: f64| {
        (0..leaders)
            .map(|var| Term { coef: number(rng, positive), var, factor: None })
            .collect::<Vec<_>>()
    };
    for _ in 0..rng.random_range(1..=2) {
        let (terms, upper) = (prices(rng, 0.9), number(rng, 0.9) + 1.0);
        let lower = if rng.random_bool(0.15) { upper - 1.0 } else { f64::NEG_INFINITY };
        rows.push(Constraint { player: Leader, lower, terms, upper });
    }

    let mut follower =
        Goal { sense: Sense::Maximize, terms: sum(rng, 0.95, knobs.prices), constant: 2.0 };
    let mut leader = Goal { sense: Sense::Minimize, ..follower.clone() };
    if knobs.private {
        leader.terms.extend(
            prices(rng, 0.8).into_iter().map(|term| Term { coef: term.coef / 2.0, ..term }),
        );
    }
    if rng.random_bool(0.3) {
        follower.terms.iter_mut().for_each(|term| term.coef *= -2.0);
        follower.sense = Sense::Minimize;
    }
    if rng.random_bool(0.3) {
        leader.terms.iter_mut().for_each(|term| term.coef = -term.coef);
        leader.sense = Sense::Maximize;
    }
    Game { vars, rows, leader, follower }
}
