//! Games written in aib's language.

pub mod gallery;
pub mod influence;
