//! The `aib` command.

fn main() {}
