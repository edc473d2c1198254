//! Compares defences by quick attacks on them, in common worlds.

use std::time::{Duration, Instant};

use aib_model::{Options, Result};

use crate::defender::Strategy;
use crate::defender::task::Choice;
use crate::diffusion::{greedy_dominating_seeds, rough_seeds, spread};
use crate::{Attacker, Defence, Network};

/// On more nodes, a quick sample may miss seeds that their degree gives away.
const LARGE: usize = 10_000;

/// The defences so far, each with the spread of a quick attack on it.
pub(super) struct Jury<'a> {
    pub net: &'a Network,
    pub judge: Attacker,
    /// Lowest first, and equal ones in the order of their hearing.
    verdicts: Vec<(f64, Choice)>,
    times: Vec<Duration>,
}

impl<'a> Jury<'a> {
    pub fn new(net: &'a Network, judge: Attacker) -> Self {
        Self { net, judge, verdicts: Vec::new(), times: Vec::new() }
    }

    pub fn hear(
        &mut self,
        defences: impl IntoIterator<Item = Defence>,
        strategy: Strategy,
        options: &Options,
    ) -> Result<()> {
        for defence in defences {
            let began = Instant::now();
            if self.verdict(&defence).is_none()
                && let Some(value) = quick_attack(self.net, &defence, &self.judge, options)?
            {
                self.times.push(began.elapsed());
                let place = self.verdicts.partition_point(|other| other.0 <= value);
                self.verdicts.insert(place, (value, Choice::new(defence, strategy)));
            }
        }
        Ok(())
    }

    /// The least time that a verdict took. Good defences are the quickest to attack.
    pub fn quickest(&self) -> Duration {
        self.times.iter().copied().min().unwrap_or_default()
    }

    pub fn verdict(&self, defence: &Defence) -> Option<f64> {
        self.verdicts.iter().find(|(_, choice)| choice.defence == *defence).map(|it| it.0)
    }

    /// Whether `defence` is known to concede over `factor` times what the best does.
    pub fn finds_behind(&self, defence: &Defence, factor: f64) -> bool {
        self.verdict(defence).is_some_and(|own| own > factor * self.verdicts[0].0)
    }

    /// The defences that have a verdict, best first.
    pub fn leaders(&self) -> impl Iterator<Item = &Choice> {
        self.verdicts.iter().map(|(_, choice)| choice)
    }
}

/// An attack that a limit cuts short would flatter its defence, so it gives nothing.
pub(super) fn quick_attack(
    net: &Network,
    defence: &Defence,
    judge: &Attacker,
    options: &Options,
) -> Result<Option<f64>> {
    if options.should_stop() {
        return Ok(None);
    }
    let (left, options) = (net.without(defence)?, &options.inner());
    let mut value = spread(&left, &rough_seeds(&left, judge, options)?, judge, options)?.mean;
    if net.node_count() > LARGE && net.sources().is_none() {
        let hubs = greedy_dominating_seeds(&left, judge.seeds);
        value = value.max(spread(&left, &hubs, judge, options)?.mean);
    }
    Ok((!options.should_stop()).then_some(value))
}
