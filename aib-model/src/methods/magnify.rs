//! Solvers' tolerances are absolute, so an objective of tiny numbers looks like zero to them, and
//! any point like an optimum. Such an objective is solved at a larger scale.

use crate::model::program::Objective;
use crate::{Answer, Options, Progress, Result};

/// An objective whose largest coefficient is below this is magnified.
const SMALL: f64 = 1.0 / 128.0;

/// A power of two, so that magnifying and shrinking again are exact.
#[derive(Clone, Copy)]
pub(super) struct Magnifier(f64);

impl Magnifier {
    /// The factor that `objective` needs, if it needs one.
    pub fn of(objective: &Objective) -> Option<Self> {
        let largest = objective.terms.iter().map(|term| term.coef.abs()).reduce(f64::max)?;
        // The constant must stay far below what solvers read as infinite.
        let size = largest.max(1e-12 * objective.constant.abs()).max(1e-200);
        (size < SMALL).then(|| Self(2_f64.powi(-size.log2().floor() as i32)))
    }

    pub fn apply(self, objective: &mut Objective) {
        objective.terms.iter_mut().for_each(|term| term.coef *= self.0);
        objective.constant *= self.0;
    }

    /// Runs `solve` on a magnified model, with options and an answer in the user's own scale.
    pub fn solve(
        self,
        options: &Options,
        solve: impl FnOnce(&Options) -> Result<Answer>,
    ) -> Result<Answer> {
        let shrink = move |number: Option<f64>| number.map(|number| number / self.0);
        let outer = options.clone();
        let mut options = options.clone().with_progress(move |progress| {
            outer.report(Progress {
                value: shrink(progress.value),
                bound: shrink(progress.bound),
                ..*progress
            });
        });
        options.absolute_gap = (options.absolute_gap * self.0).min(f64::MAX);
        options.formulation.big_m = options.formulation.big_m.map(|big_m| big_m * self.0);
        let mut answer = solve(&options)?;
        for number in
            [&mut answer.value, &mut answer.worst_case, &mut answer.bound, &mut answer.objective]
        {
            *number = shrink(*number);
        }
        Ok(answer)
    }
}
