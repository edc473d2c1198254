//! Games written in aib's language.

pub mod influence;
