//! Facts about a game, which passes and methods both read.

pub(crate) mod budget;
pub(crate) mod choices;
pub(crate) mod decisions;
pub(crate) mod effort;
pub(crate) mod graph;
pub(crate) mod knapsack;
pub(crate) mod network;
pub(crate) mod packing;
pub(crate) mod ranges;
pub(crate) mod rays;
pub(crate) mod responds;
pub(crate) mod routes;
pub(crate) mod runaway;
pub(crate) mod zero_sum;

use std::sync::{Arc, OnceLock};

use crate::Bilevel;
use budget::Budget;
use choices::Choices;
use effort::Effort;
use knapsack::Knapsack;
use network::Networks;
use packing::Packing;
use rays::Rays;
use routes::Routes;
use zero_sum::ZeroSum;

/// A fact, or why it does not hold. It is found when it is first asked for.
type Fact<T> = OnceLock<Result<T, String>>;

/// What is known about a game. Clones share it, so each fact is found once.
#[derive(Clone)]
pub(crate) struct Facts {
    pub game: Bilevel,
    found: Arc<Found>,
}

#[derive(Default)]
struct Found {
    zero_sum: Fact<ZeroSum>,
    networks: OnceLock<Networks>,
    relaxes_exactly: OnceLock<bool>,
    budget: OnceLock<Budget>,
    effort: OnceLock<Effort>,
    choices: Fact<Choices>,
    packing: Fact<Packing>,
    knapsack: Fact<Knapsack>,
    rays: Fact<Rays>,
    routes: Fact<Routes>,
}

fn known<T>(fact: &Fact<T>, find: impl FnOnce() -> Result<T, String>) -> Result<&T, String> {
    fact.get_or_init(find).as_ref().map_err(String::clone)
}

impl Facts {
    pub fn new(game: &Bilevel) -> Self {
        Self { game: game.clone(), found: Arc::default() }
    }

    pub fn zero_sum(&self) -> Result<&ZeroSum, String> {
        known(&self.found.zero_sum, || self.game.zero_sum())
    }

    pub fn networks(&self) -> &Networks {
        self.found.networks.get_or_init(|| Networks::of(&self.game))
    }

    /// Whether it is proved that the follower gains nothing by fractional values.
    pub fn relaxes_exactly(&self) -> bool {
        *self.found.relaxes_exactly.get_or_init(|| self.networks().have_whole_optima(&self.game))
    }

    /// Whether the follower has integer variables, and gains nothing by fractional values.
    pub fn relaxes_integers(&self) -> bool {
        let is_integer = |column: usize| self.game.columns[column].domain.integer;
        self.game.columns_of(crate::Player::Follower).any(is_integer) && self.relaxes_exactly()
    }

    pub fn budget(&self) -> &Budget {
        self.found.budget.get_or_init(|| Budget::of(&self.game))
    }

    pub fn effort(&self) -> &Effort {
        self.found.effort.get_or_init(|| Effort::of(self))
    }

    pub fn choices(&self) -> Result<&Choices, String> {
        known(&self.found.choices, || Choices::of(&self.game, self.budget()))
    }

    pub fn packing(&self) -> Result<&Packing, String> {
        known(&self.found.packing, || Packing::of(&self.game, self.zero_sum()?.clone()))
    }

    pub fn knapsack(&self) -> Result<&Knapsack, String> {
        known(&self.found.knapsack, || Knapsack::of(&self.game, self.packing()?))
    }

    pub fn rays(&self) -> Result<&Rays, String> {
        known(&self.found.rays, || Rays::of(&self.game, self.zero_sum()?))
    }

    pub fn routes(&self) -> Result<&Routes, String> {
        known(&self.found.routes, || Routes::of(&self.game))
    }
}

impl std::fmt::Debug for Facts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.game.fmt(f)
    }
}
