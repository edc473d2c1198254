//! Shares the time of a comparison among its steps.

use std::time::Duration;

use aib_model::Options;

/// The time for an attack where nothing else limits it: proving one best can take hours.
const ATTACK_TIME: Duration = Duration::from_secs(30);

/// A kind of work.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    Rank,
    Plan,
    Attack,
}

impl Step {
    fn weight(self) -> usize {
        if self == Self::Plan { 5 } else { 1 }
    }
}

/// Gives each step its part of the time that is left, so that later ones get what it does not use.
pub(super) struct Clock<'a> {
    options: &'a Options,
    step_limit: Option<Duration>,
    weight_left: usize,
}

impl<'a> Clock<'a> {
    pub fn new(options: &'a Options, step_limit: Option<Duration>) -> Self {
        Self { options, step_limit, weight_left: 0 }
    }

    /// Keeps time for so many steps.
    pub fn expect(&mut self, step: Step, count: usize) {
        self.weight_left += count * step.weight();
    }

    /// The options of an expected step that starts now. It reports no progress of its own.
    pub fn start(&mut self, step: Step) -> Options {
        let Options { gap, absolute_gap, .. } = *self.options;
        let own = self.options.inner().share(step.weight() as f64 / self.weight_left as f64);
        self.weight_left -= step.weight();
        let own = match step {
            Step::Plan => own.with_gap(gap).with_absolute_gap(absolute_gap),
            _ => own,
        };
        match [own.remaining(), self.step_limit].into_iter().flatten().min() {
            Some(limit) => own.with_time_limit(limit),
            None if step == Step::Attack && own.rounds.is_none() => {
                own.with_time_limit(ATTACK_TIME)
            }
            None => own,
        }
    }
}
