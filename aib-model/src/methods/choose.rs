//! Which method solves which game.

use super::record::Record;
use super::{branch, dual, kkt};
use crate::{Answer, Bilevel, Error, Method, Options, Result, Solver};

impl Bilevel {
    /// Solves the game by the [`method`](Options::method) of `options`. The answer holds the
    /// true follower's response, and says which method found it.
    pub fn solve(&self, solver: &dyn Solver, options: &Options) -> Result<Answer> {
        options.validate()?;
        let search = |method, solve: fn(&mut Record) -> Result<()>| {
            let mut record = Record::new(self, solver, options, method)?;
            solve(&mut record)?;
            record.finish()
        };
        match options.method {
            Method::Milp | Method::Auto => {
                dual::solve(&dual::reformulate(self, solver, options)?, solver, options)
            }
            Method::Branch => {
                branch::accepts(self).map_err(Error::Unsupported)?;
                search(Method::Branch, branch::solve)
            }
            Method::Kkt => search(Method::Kkt, kkt::solve),
            other => Err(Error::Unsupported(format!("{other}"))),
        }
    }
}
