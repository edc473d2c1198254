//! Adversarial influence blocking: a defender blocks nodes, then an attacker seeds a rumour.
//!
//! The game and its methods come from Jia, Zhou, Kamhoua and Vorobeychik, "Blocking Adversarial
//! Influence in Social Networks" (2020), called "the paper" here.
//!
//! Errors are [`aib_model::Error`]s, and limits come in [`aib_model::Options`].

mod attack;
mod attacker;
mod budget;
mod cascade;
mod chances;
pub mod compare;
mod defence;
mod defender;
mod diffusion;
pub mod files;
#[cfg(test)]
mod fixtures;
mod floor;
mod game;
pub mod generate;
mod leash;
mod network;
mod parallel;
pub mod picture;
mod ranking;
pub mod reproduce;
mod search;
#[doc(hidden)]
pub mod settings;

pub use attack::Attack;
pub use attacker::{Attacker, Seeding};
pub use budget::Budget;
pub use defence::Defence;
pub use defender::{Blocking, Defender, Strategy};
pub use diffusion::Diffusion;
pub use game::Game;
pub use network::Network;
pub use petgraph::graph::NodeIndex;
pub use ranking::Ranking;
