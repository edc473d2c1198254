//! Has the true follower confirm a solution that a method found by other means.

use crate::answer::drift;
use crate::engine::oracle::Oracle;
use crate::engine::response::Response;
use crate::{Bilevel, Options, Result};

/// What the true follower says of an offered solution.
pub(crate) enum Word {
    /// This solution has the same decision and value.
    Confirmed(Vec<f64>),
    /// The decision leads to something else.
    Refuted(Response),
}

pub(crate) fn confirm(oracle: &mut Oracle, offered: &[f64], options: &Options) -> Result<Word> {
    let game = &oracle.facts.game.clone();
    let offered = game.rounded(offered);
    if game.broken_row(&offered).is_some() {
        return Ok(Word::Refuted(Response::Rejected));
    }
    let promised = game.objective.at(&offered);
    let response = match oracle.respond(&offered, options)? {
        Response::Best(values) if is_near(game.objective.at(&values), promised) => {
            return Ok(Word::Confirmed(values));
        }
        response => response,
    };
    // A continuous decision often sits on a tie of the follower, which rounding breaks. There the
    // follower's word is that the offered response is as good as its best.
    let is_continuous = |&column: &usize| !game.columns[column].domain.integer;
    if game.linking().iter().any(is_continuous)
        && game.unmet_row(&offered).is_none()
        && let Some(best) = oracle.any_best(&offered, options)?
        && ties(game, &offered, &best)
    {
        return Ok(Word::Confirmed(offered));
    }
    Ok(Word::Refuted(response))
}

fn is_near(value: f64, other: f64) -> bool {
    (value - other).abs() <= drift(value)
}

/// Whether two responses differ for the follower by no more than a tolerance on what they change.
fn ties(game: &Bilevel, offered: &[f64], best: &[f64]) -> bool {
    let terms = game.follower.terms.iter().filter(|term| game.follows(term));
    let (loss, size) = terms.fold((0.0, 0.0), |(loss, size), term| {
        let (a, b) = (term.at(offered), term.at(best));
        let moved = if a == b { 0.0 } else { a.abs().max(b.abs()).max(term.coef.abs()) };
        (loss + game.follower.sense.sign() * (a - b), size + moved)
    });
    loss <= 1e-7 * size
}
