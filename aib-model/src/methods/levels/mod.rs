//! Games of three levels, solved by generating the follower's moves.
//!
//! The [tree] searches the leader's decisions, and an [opponent] answers each with a move:
//!
//! | opponent | where |
//! |---|---|
//! | [spread] | the follower has few moves, and the recourse holds up harm in a network |
//! | [table] | the leader only restricts the follower, whose moves are best tried one by one |
//! | [games] | anywhere else |

mod candidate;
mod climb;
mod corners;
mod games;
mod inner;
mod ledger;
mod master;
mod moves;
mod opponent;
mod parts;
mod region;
mod shields;
mod spread;
mod table;
mod tree;

use std::sync::Arc;

use super::choose::guess_seconds;
use crate::answer::drift;
use crate::engine::check;
use crate::engine::scale::Scale;
use crate::structure::Facts;
use crate::{Answer, Bilevel, Method, Options, Result, Solver, Status};
use corners::Corners;
use games::Games;
use moves::Moves;
use opponent::Opponent;
use parts::Parts;
use spread::{Network, Spread};
use table::Table;
use tree::Tree;

/// A table may take as long as this many inner games are guessed to.
const INNER_GAMES: f64 = 10.0;

/// How the follower's moves are found.
enum Way<'a> {
    Spread(Network, Moves<'a>),
    Table(Facts, Moves<'a>),
    Games,
}

impl<'a> Way<'a> {
    fn of(parts: &'a Parts, options: &Options) -> Self {
        if !takes_shortcuts(parts, options) {
            return Self::Games;
        }
        if let Some(network) = Network::of(parts) {
            return Moves::of(parts, options)
                .map_or(Self::Games, |moves| Self::Spread(network, moves));
        }
        if !parts.is_detached() {
            return Self::Games;
        }
        let inner = parts.inner_game(&parts.rest(), 0.0);
        let (facts, seconds) = (Facts::new(&inner), INNER_GAMES * guess_seconds(&inner, options));
        let is_quick = |count: f64| count * facts.effort().response <= seconds;
        let moves = is_quick(facts.effort().decisions / moves::LOOSENESS)
            .then(|| Moves::of(parts, options))
            .flatten();
        moves
            .filter(|it| is_quick(it.len() as f64))
            .map_or(Self::Games, |moves| Self::Table(facts.clone(), moves))
    }
}

/// Only whole solves follow a named method, and have the checks that delicate numbers need.
fn takes_shortcuts(parts: &Parts, options: &Options) -> bool {
    matches!(options.method, Method::Auto | Method::Exact) && !check::is_delicate(&parts.game)
}

pub(super) fn solve(game: &Bilevel, solver: &dyn Solver, options: &Options) -> Result<Answer> {
    game.point(options.start.iter().copied())?;
    let Some(scale) = Scale::of(&game.objective) else { return run(game, solver, options) };
    let mut scaled = game.clone();
    scale.apply(&mut Arc::make_mut(&mut scaled.program).objective);
    scale.solve(options, |options| run(&scaled, solver, options))
}

fn run(game: &Bilevel, solver: &dyn Solver, options: &Options) -> Result<Answer> {
    let stated = &Parts::of(game);
    let shielded = shields::as_restrictions(stated).map(|game| Parts::of(&game));
    let parts = shielded.as_ref().unwrap_or(stated);
    let way = Way::of(parts, options);
    let opponent: Box<dyn Opponent> = match &way {
        Way::Spread(network, moves) => Box::new(Spread::new(parts, network, moves, options)),
        Way::Table(inner, moves) => {
            Box::new(Table::new(parts, moves, inner.clone(), solver, options))
        }
        Way::Games => Box::new(Games::new(parts, solver, options)),
    };
    let mut answer = Tree::new(parts, opponent, solver, options).search()?;
    confirm(stated, &mut answer, solver, options)?;
    Ok(answer)
}

/// Holds the solution against the rows as stated, and its value against a solve of the recourse alone.
fn confirm(
    parts: &Parts,
    answer: &mut Answer,
    solver: &dyn Solver,
    options: &Options,
) -> Result<()> {
    let Some(values) = answer.values() else { return Ok(()) };
    let best = parts.recourse_model(values).solve(solver, &options.inner().with_light(true))?;
    let (stake, game) = (parts.stake_at(values), &parts.game);
    let differs = |best: f64| (best - stake).abs() > drift(stake);
    let fault = match game.unmet_row(values) {
        Some(row) => {
            format!("the solution misses the row `{}`", game.names.text(game.heads[row].name))
        }
        None if best.status == Status::Unbounded
            || (best.status == Status::Optimal && best.value.is_some_and(differs)) =>
        {
            "a solve of the recourse did not confirm the value".into()
        }
        None => return Ok(()),
    };
    (answer.status, answer.bound, answer.worst_case) = (Status::Feasible, None, None);
    answer.warn([fault]);
    Ok(())
}

/// The worst move against a decision that meets the leader's rows, and the answer to it.
pub(crate) fn evaluate(
    game: &Bilevel,
    point: &[f64],
    solver: &dyn Solver,
    options: &Options,
) -> Result<Answer> {
    let mut options = options.inner();
    options.is_inner = false;
    let mut answer = solve(&game.fix(game.decision(point))?, solver, &options)?;
    (answer.bound, answer.method) = (None, None);
    if answer.status == Status::Optimal {
        answer.status = Status::Feasible;
    }
    Ok(answer)
}

/// How a game is solved, in words.
pub(super) fn explain(game: &Bilevel) -> String {
    let stated = Parts::of(game);
    let (parts, reading) = &shields::as_restrictions(&stated).map_or((stated, ""), |game| {
        (Parts::of(&game), "A protection that cancels an attack is read as one that forbids it.\n")
    });
    let way = Way::of(parts, &Options::new());
    let leader = match way {
        Way::Games if !parts.is_detached() => {
            "Each move adds a copy of the recourse to the leader's model, wherever it is allowed."
        }
        Way::Spread(..) => {
            "A better decision must forbid the move, or change a path on which its harm rests."
        }
        _ => "The leader only restricts the follower, so a better decision must forbid the move.",
    };
    let follower = match way {
        Way::Spread(_, moves) => format!(
            "The {} moves are tried one by one. The recourse holds up harm in a network, and needs no solver.\n",
            moves.len()
        ),
        Way::Table(_, moves) => {
            format!(
                "The {} moves are evaluated at most once each, for all decisions.\n",
                moves.len()
            )
        }
        Way::Games => {
            let inner = parts.inner_game(&parts.rest(), 0.0);
            let (inner, note) = Corners::of(&inner).map_or((inner, ""), |corners| {
                (
                    corners.game,
                    "A worst move lies at a corner, and binaries describe the corners.\n",
                )
            });
            let inner = inner.explain();
            format!("{note}Moves come from the inner game, in which the follower leads.\n{inner}")
        }
    };
    format!(
        "Three levels: each decision is answered by a move of the follower.\n{reading}{leader}\n{follower}"
    )
}
