//! Single swaps, each judged by an attack. Prices hold to first order, which is too rough where a
//! defence has few blocks.
//!
//! A defence and its most promising swaps race. Each heat attacks those that are left in fresh,
//! common worlds, and passes the best quarter on to a larger sample.

use aib_model::{Options, Progress, Result};

use super::jury::{Jury, quick_attack};
use crate::cascade::Run;
use crate::defender::Strategy;
use crate::defender::task::Choice;
use crate::diffusion::mix;

/// The swaps in a race, and the jury's defences in the first one.
const SWAPS: usize = 128;
const LEADERS: usize = 4;
/// For each heat: how many times fewer samples than the jury it takes, and its part of the time left.
const HEATS: [(usize, f64); 4] = [(16, 0.2), (4, 0.25), (1, 0.3), (1, 0.3)];
const FEWEST_SAMPLES: usize = 64;

/// Swaps from the jury's best defence while that wins a race, `most` times at most.
pub(super) fn descend(
    jury: &Jury,
    run: &Run,
    most: usize,
    options: &Options,
) -> Result<Option<Choice>> {
    let mut field: Vec<_> = jury.leaders().take(LEADERS).cloned().collect();
    for round in 0..most {
        let Some(holder) = field.first().map(|it| it.defence.clone()) else { break };
        options.report(Progress::new("trying swaps").with_steps(round as u64, most as u64));
        let options = &options.inner().with_seed(mix(options.seed, round as u64));
        for defence in run.swaps(&holder, SWAPS, &options.share(0.1))? {
            if field.iter().all(|it| it.defence != defence) {
                field.push(Choice::new(defence, Strategy::Cascade));
            }
        }
        field = vec![race(jury, field, options)?];
        if field[0].defence == holder {
            break;
        }
    }
    Ok(field.into_iter().next())
}

/// The first of `field` holds the title. It runs in every heat, and keeps the title unless all end.
fn race(jury: &Jury, field: Vec<Choice>, options: &Options) -> Result<Choice> {
    let mut runners: Vec<_> = (0..field.len()).map(|at| (0.0, at)).collect();
    for (heat, (fewer, share)) in (0..).zip(HEATS) {
        let samples = (jury.judge.samples / fewer).max(FEWEST_SAMPLES);
        let judge = jury.judge.with_samples(samples);
        let own = options.share(share).with_seed(mix(options.seed, heat));
        let mut heard = Vec::new();
        for &(total, at) in &runners {
            let Some(value) = quick_attack(jury.net, &field[at].defence, &judge, &own)? else {
                break;
            };
            heard.push((total + value * samples as f64, at));
        }
        if heard.len() < 2 {
            return Ok(field[0].clone());
        }
        heard[1..].sort_by(|a, b| a.0.total_cmp(&b.0));
        heard.truncate(1 + (heard.len() / 4).max(2));
        runners = heard;
    }
    let winner = if runners[1].0 < runners[0].0 { runners[1].1 } else { 0 };
    Ok(field[winner].clone())
}
