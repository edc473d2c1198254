//! The mistakes that can be seen before a model runs.

use syn::Result;

use crate::ast::{GoalKind, Math, Model, Player};
use crate::tokens::error;

pub fn check(model: &Model) -> Result<()> {
    names(model)?;
    goals(model)?;
    for var in &model.vars {
        constant([&var.lower, &var.upper], "a domain's bounds are numbers; use a row instead")?;
    }
    for row in &model.rows {
        constant([&row.lower, &row.upper], "a range's ends are numbers; use two rows instead")?;
        linear(&row.body)?;
        if let Some((word, bound)) = &row.dual {
            if row.head.player == Player::Leader {
                return error(*word, "only the follower's rows have duals");
            }
            number(bound, "a dual's bound is a number")?;
        }
    }
    model.goals.iter().try_for_each(|goal| linear(&goal.body))
}

fn names(model: &Model) -> Result<()> {
    let heads =
        model.vars.iter().map(|var| &var.head).chain(model.rows.iter().map(|row| &row.head));
    let mut seen = Vec::new();
    for head in heads {
        let name = &head.name;
        if name == "model" {
            return error(
                name.span(),
                "`model` is the field that holds the model; choose another name",
            );
        }
        if seen.contains(&name) {
            return error(name.span(), format!("`{name}` is declared twice"));
        }
        if !head.loops.is_empty() && head.index_names().is_empty() {
            return error(
                name.span(),
                format!("`{name}` needs an index whose name has no leading `_`"),
            );
        }
        seen.push(name);
    }
    Ok(())
}

fn goals(model: &Model) -> Result<()> {
    for (at, goal) in model.goals.iter().enumerate() {
        if goal.kind == GoalKind::Cost
            && (goal.player == Player::Follower || model.follower.is_none())
        {
            return error(goal.word, "only the leader of a game has a `cost`");
        }
        if model.goals[..at].iter().any(|earlier| earlier.player == goal.player) {
            return error(goal.word, "a player has one objective or cost; add the terms up in one");
        }
    }
    match model.follower {
        Some(word) if model.goals.iter().all(|goal| goal.player == Player::Leader) => {
            error(word, "the follower needs an objective: `maximize ...;` or `minimize ...;`")
        }
        _ => Ok(()),
    }
}

fn constant(ends: [&Option<Math>; 2], message: &str) -> Result<()> {
    ends.into_iter().flatten().try_for_each(|end| number(end, message))
}

fn number(math: &Math, message: &str) -> Result<()> {
    math.vars().first().map_or(Ok(()), |(name, _)| error(name.span(), message))
}

fn linear(math: &Math) -> Result<()> {
    match math {
        Math::Div(_, divisor) => number(divisor, "dividing by a variable is not linear")?,
        Math::Mul(left, right) => {
            let left = left.vars();
            for (b, player) in right.vars() {
                if let Some((a, _)) = left.iter().find(|(_, other)| *other == player) {
                    let message = format!(
                        "`{a} * {b}` multiplies two variables of one player, which is not linear"
                    );
                    return error(b.span(), message);
                }
            }
        }
        _ => {}
    }
    math.children().into_iter().try_for_each(linear)
}
