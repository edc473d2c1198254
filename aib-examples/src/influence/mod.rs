//! Adversarial influence blocking: a defender blocks nodes, then an attacker seeds a rumour.
//!
//! The game and its methods come from Jia, Zhou, Kamhoua and Vorobeychik, "Blocking Adversarial
//! Influence in Social Networks" (2020), called "the paper" here.
//!
//! Errors are [`aib_model::Error`]s, and limits come in [`aib_model::Options`].

mod attacker;
mod budget;
mod defence;
#[allow(dead_code, unused_imports, reason = "until `attack` calls it")]
mod diffusion;
#[cfg(test)]
mod fixtures;
pub mod files;
pub mod generate;
mod network;
pub mod picture;
mod parallel;
mod ranking;
#[allow(dead_code, unused_imports, reason = "until `block` calls it")]
mod search;

pub use attacker::{Attacker, Seeding};
pub use budget::Budget;
pub use defence::Defence;
pub use diffusion::Diffusion;
pub use network::Network;
pub use petgraph::graph::NodeIndex;
pub use ranking::Ranking;
