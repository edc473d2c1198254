//! A variable by which the follower is unbounded under every decision.
//!
//! Let a column have no bound in some direction. Under every decision, let a step that way gain
//! something, and bring no row of the follower nearer to a finite side. One whole step then turns
//! any response into a better one, so none is best.

use crate::model::term::by_column;
use crate::words::plain;
use crate::{Bilevel, Player, Var};

/// Why the follower never has a best response, if one variable shows it.
pub(crate) fn reason(game: &Bilevel) -> Option<String> {
    // By column, whether a row may stop its rise, and its fall.
    let mut is_held = vec![[false; 2]; game.columns.len()];
    for (head, terms) in game.rows_of(Player::Follower) {
        for run in by_column(terms) {
            let [rise, fall] = &mut is_held[run[0].column()];
            for (sign, _) in head.sides() {
                let step = game.coef_range(run) * sign;
                *rise |= step.upper > 0.0;
                *fall |= step.lower < 0.0;
            }
        }
    }
    by_column(&game.follower.terms).filter(|run| game.follows(&run[0])).find_map(|run| {
        let column = run[0].column();
        let (range, [rise, fall]) = (game.range(column), is_held[column]);
        let cost = game.coef_range(run) * game.follower.sense.sign();
        let side = if cost.upper < 0.0 && range.upper == f64::INFINITY && !rise {
            "above"
        } else if cost.lower > 0.0 && range.lower == f64::NEG_INFINITY && !fall {
            "below"
        } else {
            return None;
        };
        Some(format!(
            "the follower has no best response: it gains without end by `{}`, which neither a \
             bound nor a row of its own limits from {side}",
            plain(&game.var_name(Var::at(column)))
        ))
    })
}
