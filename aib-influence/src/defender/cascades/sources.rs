//! Known sources do not move, so the search settles once its blocks are placed. It makes about as
//! many draws as GreedyReplace does at its quickest.

use aib_model::{Options, Result};

use super::jury::Jury;
use super::{FEWEST_STEPS, MOST_DRAWS, STEPS, most_blocks, worth_hearing};
use crate::cascade::Run;
use crate::defender::Strategy;
use crate::defender::task::{Choice, SMALL, Task};
use crate::diffusion::sample_cascade;
use crate::ranking::{ARCS_PER_STEP, greedy_replace};
use crate::{Defence, Diffusion};

/// The parts of those draws that go to each run, to each verdict, and to the rough GreedyReplace.
const RUNNING: f64 = 0.2;
const JUDGING: f64 = 0.1;
const REPLACING: f64 = 0.15;

pub(super) fn settle(task: Task<'_>, options: &Options) -> Result<Option<Choice>> {
    let Task { net, budget, attacker, .. } = task;
    let blocks = most_blocks(budget);
    let samples = match net.node_count() {
        ..=SMALL => attacker.samples,
        _ => {
            ((JUDGING * blocks as f64 * cascades_per_step(task, options)?) as usize).clamp(32, 250)
        }
    };
    let mut jury = Jury::new(net, attacker.with_samples(samples.min(attacker.samples)));
    let steps = blocks.clamp(FEWEST_STEPS, STEPS);
    let draws = (RUNNING * ARCS_PER_STEP as f64 * blocks as f64 / steps as f64).min(MOST_DRAWS);
    let run = Run { net, budget, attacker, steps, draws, skipped: 0.0 };
    let starts = starts(task, &mut jury, &options.share(0.3))?;
    // GreedyReplace does not know that a block strengthens other arcs, so there it is a poor start.
    let (run, shares): (_, &[f64]) = match attacker.diffusion {
        Diffusion::WeightedCascade | Diffusion::LinearThreshold if net.node_count() > SMALL => {
            (Run { draws: 1.5 * draws, ..run }, &[0.8])
        }
        _ => (run, &[0.4, 0.8]),
    };
    for (start, &share) in starts.iter().zip(shares) {
        let trail = run.improve(start, &options.share(share))?;
        jury.hear(trail.into_iter().take(worth_hearing(task, &jury)), Strategy::Cascade, options)?;
    }
    Ok(jury.leaders().next().cloned())
}

/// Nothing or the given start, and a rough GreedyReplace.
pub(super) fn starts(task: Task<'_>, jury: &mut Jury, options: &Options) -> Result<[Defence; 2]> {
    let Task { net, budget, attacker, start, .. } = task;
    let samples = ((REPLACING * cascades_per_step(task, options)?) as usize).clamp(4, 32);
    let rough = attacker.with_samples(samples.min(attacker.samples));
    let replaced = greedy_replace(net, budget.most_nodes(), &rough, &options.share(0.7))?;
    let replaced = Defence::new(replaced.nodes);
    jury.hear(start.cloned().into_iter().chain([replaced.clone()]), Strategy::Cascade, options)?;
    Ok([start.cloned().unwrap_or_default(), replaced])
}

/// About how many cascades GreedyReplace follows for one block.
fn cascades_per_step(Task { net, attacker, .. }: Task<'_>, options: &Options) -> Result<f64> {
    let reached = sample_cascade(net, net.sources().unwrap_or_default(), attacker, options)?;
    let arcs: usize = reached.iter().map(|&v| 1 + net.audience(v).len()).sum();
    Ok(ARCS_PER_STEP as f64 / arcs.max(1) as f64)
}
