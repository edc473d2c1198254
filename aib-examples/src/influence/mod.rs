//! Adversarial influence blocking: a defender blocks nodes, then an attacker seeds a rumour.
//!
//! The game and its methods come from Jia, Zhou, Kamhoua and Vorobeychik, "Blocking Adversarial
//! Influence in Social Networks" (2020), called "the paper" here.
//!
//! Errors are [`aib_model::Error`]s, and limits come in [`aib_model::Options`].

mod budget;
mod defence;
mod network;

pub use budget::Budget;
pub use defence::Defence;
pub use network::Network;
pub use petgraph::graph::NodeIndex;
