//! Which method solves which game.

use super::dual;
use crate::{Answer, Bilevel, Error, Method, Options, Result, Solver};

impl Bilevel {
    /// Solves the game by the [`method`](Options::method) of `options`. The answer holds the
    /// true follower's response, and says which method found it.
    pub fn solve(&self, solver: &dyn Solver, options: &Options) -> Result<Answer> {
        options.validate()?;
        match options.method {
            Method::Milp | Method::Auto => {
                dual::solve(&dual::reformulate(self, solver, options)?, solver, options)
            }
            other => Err(Error::Unsupported(format!("{other}"))),
        }
    }
}
