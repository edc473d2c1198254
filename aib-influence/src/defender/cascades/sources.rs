//! Known sources do not move, so the search settles once its blocks are placed. It makes about as
//! many draws as GreedyReplace does at its quickest.

use aib_model::{Options, Result};

use super::jury::Jury;
use super::{FEWEST_STEPS, MOST_DRAWS, STEPS, most_blocks, worth_hearing};
use crate::cascade::Run;
use crate::defender::Strategy;
use crate::defender::task::{Choice, SMALL, Task};
use crate::diffusion::{mix, sample_cascade};
use crate::ranking::{ARCS_PER_STEP, greedy_replace};
use crate::{Defence, Diffusion};

/// The parts of those draws that go to each of two runs, to a run alone, to each verdict, and to the
/// rough GreedyReplace.
const RACING: f64 = 0.2;
const ALONE: f64 = 0.9;
const JUDGING: f64 = 0.1;
const REPLACING: f64 = 0.15;
/// The cascades that show how large they are.
const PILOTS: u64 = 8;

pub(super) fn settle(task: Task<'_>, options: &Options) -> Result<Option<Choice>> {
    let Task { net, budget, attacker, start, .. } = task;
    let (blocks, is_small) = (most_blocks(budget), net.node_count() <= SMALL);
    let steps = (2 * blocks / 3).clamp(FEWEST_STEPS, STEPS);
    let run = |part: f64| {
        let draws = (part * ARCS_PER_STEP as f64 * blocks as f64 / steps as f64).min(MOST_DRAWS);
        Run { net, budget, attacker, steps, draws, skipped: 0.0 }
    };
    // Where a block strengthens other arcs, GreedyReplace is a poor start. And it changes the
    // worlds, so that a quick verdict is mostly chance.
    let are_shared =
        matches!(attacker.diffusion, Diffusion::WeightedCascade | Diffusion::LinearThreshold);
    if are_shared && !is_small && start.is_none() {
        let trail = run(ALONE).improve(&Defence::default(), &options.share(0.9))?;
        let is_done = |last: &Defence| !options.should_stop() && *last != Defence::default();
        return Ok(trail
            .into_iter()
            .next()
            .filter(is_done)
            .map(|it| Choice::new(it, Strategy::Cascade)));
    }
    let cascades = cascades_per_step(task, options)?;
    let samples = match is_small || are_shared {
        true => attacker.samples,
        false => ((JUDGING * blocks as f64 * cascades) as usize).max(32).min(attacker.samples),
    };
    let mut jury = Jury::new(net, attacker.with_samples(samples));
    let starts = starts(task, cascades, &mut jury, &options.share(0.3))?;
    for (start, share) in starts.iter().zip([0.4, 0.8]) {
        let trail = run(RACING).improve(start, &options.share(share))?;
        let heard = if is_small { worth_hearing(task, &jury) } else { 1 };
        jury.hear(trail.into_iter().take(heard), Strategy::Cascade, options)?;
    }
    Ok(jury.leaders().next().cloned())
}

/// Nothing or the given start, and a rough GreedyReplace, which would follow so many `cascades`.
pub(super) fn starts(
    task: Task<'_>,
    cascades: f64,
    jury: &mut Jury,
    options: &Options,
) -> Result<[Defence; 2]> {
    let Task { net, budget, attacker, start, .. } = task;
    let samples = ((REPLACING * cascades) as usize).clamp(2, 32);
    let rough = attacker.with_samples(samples.min(attacker.samples));
    let replaced = greedy_replace(net, budget.most_nodes(), &rough, &options.share(0.7))?;
    let replaced = Defence::new(replaced.nodes);
    jury.hear(start.cloned().into_iter().chain([replaced.clone()]), Strategy::Cascade, options)?;
    Ok([start.cloned().unwrap_or_default(), replaced])
}

/// About how many cascades GreedyReplace follows for one block.
fn cascades_per_step(Task { net, attacker, .. }: Task<'_>, options: &Options) -> Result<f64> {
    let mut arcs = 1;
    for pilot in 0..PILOTS {
        let options = &options.clone().with_seed(mix(options.seed, pilot));
        let reached = sample_cascade(net, net.sources().unwrap_or_default(), attacker, options)?;
        arcs += reached.iter().map(|&v| 1 + net.audience(v).len()).sum::<usize>();
    }
    Ok((ARCS_PER_STEP as f64 * PILOTS as f64 / arcs as f64).min(attacker.samples as f64))
}
