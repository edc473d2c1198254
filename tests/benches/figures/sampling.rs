//! Reverse-reachable sampling against CELF: Hamsterster, 30 seeds, independent cascade with 0.4.

use aib_examples::influence::{Attacker, Defence, Diffusion, Seeding};
use aib_model::Options;

use crate::measure::{HAMSTERSTER, graph, table, timed};

/// A tenth of the usual 10,000, which favours CELF: its time grows with them.
const CASCADES: usize = 1000;

pub fn run() {
    table(&["reading", "sampling, s", "CELF, s", "ratio", "spread by sampling", "spread by CELF"]);
    let solver = aib_backends::by_name("highs").unwrap();
    let attacker =
        Attacker::new(30).with_diffusion(Diffusion::IndependentCascade(0.4)).with_samples(CASCADES);
    for (reading, directed) in [("directed", true), ("undirected", false)] {
        let net = graph(HAMSTERSTER, directed);
        let [(sampled, fast), (simulated, slow)] =
            [Seeding::Sampling, Seeding::Celf].map(|seeding| {
                timed(|| {
                    attacker
                        .with_seeding(seeding)
                        .attack(&net, &Defence::default(), &*solver, &Options::new())
                        .unwrap()
                        .value
                })
            });
        println!(
            "| {reading} | {fast:.2} | {slow:.1} | {:.0} | {sampled:.1} | {simulated:.1} |",
            slow / fast
        );
    }
}
