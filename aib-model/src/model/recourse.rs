//! The third level of a game.

use super::{Bilevel, Player, Var};
use crate::{Error, Result};

pub(crate) const NO_SINGLE_MILP: &str =
    "single MILP, since that would need a copy of the recourse for every move of the follower";

/// A block of a game. Levels compare in the order of play.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Acts first.
    Leader,
    /// Sees the leader's decision.
    Follower,
    /// The leader's side again, which sees the follower's move too.
    Recourse,
}

impl Level {
    /// The recourse is a part of the response to a decision, and so is stored as the follower's.
    pub(crate) fn player(self) -> Player {
        if self == Self::Leader { Player::Leader } else { Player::Follower }
    }

    /// The level's name in messages.
    #[doc(hidden)]
    pub fn word(self) -> &'static str {
        match self {
            Self::Leader => "leader",
            Self::Follower => "follower",
            Self::Recourse => "recourse",
        }
    }
}

impl From<Player> for Level {
    fn from(player: Player) -> Self {
        match player {
            Player::Leader => Self::Leader,
            Player::Follower => Self::Follower,
        }
    }
}

/// The levels of the columns and rows of a game with a recourse.
///
/// - The recourse's columns and rows are stored as the **follower's**. Whatever ignores these lists
///   lets the follower choose them, so every way in for two levels must refuse such a game.
/// - The follower's objective is the recourse's with the opposite sense. The leader's is the
///   recourse's with the leader's cost.
/// - A row or a cost holds no column of a later level, and a product's factor is of the earlier one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Levels {
    pub columns: Vec<Level>,
    pub rows: Vec<Level>,
}

impl Bilevel {
    /// Whether the game has a third level.
    pub fn has_recourse(&self) -> bool {
        self.levels.is_some()
    }

    /// The level that chooses `var`. Unlike [`player`](crate::Program::player), it tells the
    /// recourse from the follower.
    #[inline]
    pub fn level(&self, var: Var) -> Level {
        self.levels.as_ref().map_or_else(|| self.player(var).into(), |it| it.columns[var.index()])
    }

    pub(crate) fn row_level(&self, row: usize) -> Level {
        self.levels.as_ref().map_or_else(|| self.heads[row].player.into(), |it| it.rows[row])
    }

    /// Fails if the game has a third level. `lack` is what it then has not, and why.
    pub(crate) fn refuse_recourse(&self, lack: &str) -> Result<()> {
        match self.has_recourse() {
            true => Err(Error::Unsupported(format!("a game with a recourse has no {lack}"))),
            false => Ok(()),
        }
    }
}
