//! The ways to solve a game.

mod single;

/// A way to solve a game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Chooses a method that proves the optimum, from the game's structure.
    #[default]
    Auto,
}
