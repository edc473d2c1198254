//! Prices and loads, against spreads that are enumerated or known.

use aib_model::Options;

use super::arcs::Arcs;
use super::loads::Loads;
use super::prices::Prices;
use super::sample::Survey;
use super::seeder::Seeder;
use crate::fixtures::{network, nodes, random};
use crate::{Defence, Diffusion, Network, NodeIndex};

/// The spread of `seeds` under linear thresholds, from every choice of parents.
fn thresholds(net: &Network, defence: &Defence, seeds: &[NodeIndex]) -> f64 {
    let net = net.without(defence).unwrap();
    let n = net.node_count();
    let worlds: usize = (0..n).map(|v| net.incoming(v).len().max(1)).product();
    let spread = |mut world: usize| {
        let mut parent = |v: usize| {
            let tails = net.incoming(v);
            let pick = world % tails.len().max(1);
            world /= tails.len().max(1);
            tails.get(pick).map_or(v, |&u| u as usize)
        };
        let parents: Vec<_> = (0..n).map(&mut parent).collect();
        let is_reached = |v: &NodeIndex| {
            let line = std::iter::successors(Some(v.index()), |&v| Some(parents[v]));
            line.take(n).any(|v| seeds.contains(&NodeIndex::new(v)))
        };
        net.nodes().filter(is_reached).map(|v| net.weight(v)).sum::<f64>()
    };
    (0..worlds).map(spread).sum::<f64>() / worlds as f64
}

#[test]
fn whole_worlds_price_each_block_and_seed_at_what_it_changes() {
    const WORLDS: usize = 16_000;
    for seed in 0..8 {
        let sources = nodes(&[0, 1][..1 + seed as usize / 4]);
        let net = random(7, 14, seed).with_sources(sources.clone()).unwrap();
        let last = NodeIndex::new(6);
        let edges: Vec<_> = net.edges().filter(|&(u, v)| u != last && v != last).collect();
        let defence = Defence::new([last]).with_edges([edges[0]]);
        let arcs = Arcs::new(&net, Diffusion::LinearThreshold, &defence);
        let (mut prices, seeder) = (Prices::new(&arcs, true, false), &Seeder::new(&arcs, 0));
        let watched = &prices.watched(&arcs, seeder, &defence);
        let survey = Survey { arcs: &arcs, seeder, watched, has_flows: true, key: seed };
        prices.learn(&survey.simulate_whole(WORLDS, &Options::new()).unwrap(), WORLDS, 0.0);
        let worth = prices.worth(&arcs, seeder, watched);

        let unit = net.weight(last) / arcs.weight(6);
        let assert_near = |found: f64, exact: f64, what: String| {
            let found = unit * found;
            assert!((found - exact).abs() < 0.1, "{seed}, {what}: {found} for {exact}");
        };
        for v in net.nodes().filter(|v| !sources.contains(v)) {
            let open = Defence::new((v != last).then_some(last)).with_edges([edges[0]]);
            let blocked = Defence::new([last, v]).with_edges([edges[0]]);
            let value = thresholds(&net, &open, &sources);
            let saved = value - thresholds(&net, &blocked, &sources);
            assert_near(worth.nodes[v.index()], saved, format!("blocking {v:?}"));
            let seeded = thresholds(&net, &open, &[&sources[..], &[v]].concat());
            assert_near(prices.gains[v.index()], seeded - value, format!("seeding {v:?}"));
        }
        // The two arcs of an undirected edge are priced apart, which is exact only to first order.
        for &edge in edges.iter().filter(|_| net.is_directed()) {
            let others = (edge != edges[0]).then_some(edges[0]);
            let [open, cut] = [None, Some(edge)].map(|own| {
                let defence = Defence::new([last]).with_edges(own.into_iter().chain(others));
                thresholds(&net, &defence, &sources)
            });
            let found = arcs.of_edge(edge).map(|arc| worth.arcs[arc]).sum();
            assert_near(found, open - cut, format!("cutting {edge:?}"));
        }
    }
}

#[test]
fn on_a_tree_the_last_seeds_load_is_its_spread() {
    // Node 1 has three neighbours and one node behind them, and the block at 5 hides another.
    let net = network(7, &[(0, 1), (1, 2), (1, 3), (3, 4), (4, 5), (5, 6)], false);
    let arcs = Arcs::new(&net, Diffusion::IndependentCascade(0.5), &Defence::new(nodes(&[5])));
    let mut loads = Loads::new(&arcs, 1.0);
    for v in (0..7).cycle().take(70) {
        loads.pass_on(v, false);
    }
    for (seeds, spread) in [(1, 1.0 + 3.0 * 0.5 + 0.25), (2, 1.0 + 2.0 * 0.5 + 2.0 * 0.25)] {
        loads.reset_level(seeds);
        assert!((loads.level - spread).abs() < 0.02, "{} for {spread}", loads.level);
    }
}
