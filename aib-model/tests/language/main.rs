//! `bilevel!` as its users meet it. Its expansion must not warn, under rustc or clippy.

#![deny(warnings)]

mod duals;
mod editing;
mod recourse;
mod rounding;
mod rust;
mod statements;

/// Each file holds many mistakes, so that the compiler starts only a few times.
#[test]
fn mistakes_are_reported_at_the_users_token() {
    trybuild::TestCases::new().compile_fail("tests/language/mistakes/*.rs");
}
