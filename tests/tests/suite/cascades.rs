//! Defences against cascades, against the enumeration of every defence, attack and world.

use aib_influence::files::GraphReader;
use aib_influence::{
    Attacker, Blocking, Budget, Defence, Defender, Diffusion, Network, NodeIndex, Ranking,
    Strategy, generate,
};
use aib_model::files::Text;
use aib_model::{Cancel, Options, Status};
use aib_tests::influence::best_defence;
use aib_tests::solvers;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

const DIFFUSIONS: [Diffusion; 6] = [
    Diffusion::IndependentCascade(0.1),
    Diffusion::IndependentCascade(0.6),
    Diffusion::WeightedCascade,
    Diffusion::LinearThreshold,
    Diffusion::EdgeCascade,
    Diffusion::EdgeThreshold,
];

fn parse(edges: &str, directed: bool) -> Network {
    GraphReader::new()
        .with_directed(directed)
        .parse(&Text::decode("f", edges, None).unwrap())
        .unwrap()
        .0
}

fn random(n: usize, edges: usize, directed: bool, seed: u64) -> Network {
    let mut rng = Pcg64::seed_from_u64(seed);
    let edge = |_| format!("{} {}\n", rng.random_range(0..n), rng.random_range(0..n));
    let net = parse(&(0..edges).map(edge).collect::<String>(), directed);
    let share = |_, v| rng.random::<f64>() / net.influencers(v).len() as f64;
    let net = net.clone().with_probabilities(share).unwrap();
    if seed.is_multiple_of(2) { net } else { generate::random_weights(net, seed) }
}

/// Each node's exact spread as the only seed, from every set of live arcs.
fn spreads(net: &Network, defence: &Defence, diffusion: Diffusion) -> Vec<f64> {
    let is_open = |v: &NodeIndex| !defence.nodes.contains(v);
    let arcs = net.edges().filter(|e| is_open(&e.0) && is_open(&e.1) && !defence.edges.contains(e));
    let arcs: Vec<_> = arcs.collect();
    let chance = |&(u, v): &(NodeIndex, NodeIndex)| match diffusion {
        Diffusion::IndependentCascade(p) => p,
        Diffusion::EdgeCascade | Diffusion::EdgeThreshold => net.probability(u, v).unwrap(),
        _ => 1.0 / arcs.iter().filter(|arc| arc.1 == v).count() as f64,
    };
    let chances: Vec<f64> = arcs.iter().map(chance).collect();
    let has_thresholds = matches!(diffusion, Diffusion::LinearThreshold | Diffusion::EdgeThreshold);
    let mut spreads = vec![0.0; net.node_count()];
    for world in 0..1 << arcs.len() {
        let is_live = |at: &usize| world >> at & 1 == 1;
        let of_node = |v: NodeIndex| -> f64 {
            let entering = (0..arcs.len()).filter(|&at| arcs[at].1 == v);
            match (has_thresholds, entering.clone().filter(is_live).count()) {
                (false, _) => entering
                    .map(|at| if is_live(&at) { chances[at] } else { 1.0 - chances[at] })
                    .product(),
                (true, 0) => 1.0 - entering.map(|at| chances[at]).sum::<f64>(),
                (true, 1) => entering.filter(is_live).map(|at| chances[at]).sum(),
                (true, _) => 0.0,
            }
        };
        let likelihood: f64 = net.nodes().map(of_node).product();
        for seed in net.nodes().filter(is_open) {
            let mut reached = vec![seed];
            while let Some(at) = (0..arcs.len())
                .filter(is_live)
                .find(|&at| reached.contains(&arcs[at].0) && !reached.contains(&arcs[at].1))
            {
                reached.push(arcs[at].1);
            }
            spreads[seed.index()] +=
                likelihood * reached.iter().map(|&v| net.weight(v)).sum::<f64>();
        }
    }
    spreads
}

/// The exact value of one seed, which is the source if there is one.
fn value(net: &Network, defence: &Defence, diffusion: Diffusion) -> f64 {
    let spreads = spreads(net, defence, diffusion);
    net.sources()
        .map_or(spreads.iter().copied().fold(0.0, f64::max), |known| spreads[known[0].index()])
}

fn block(
    net: &Network,
    budget: Budget,
    strategy: Strategy,
    attacker: &Attacker,
    options: &Options,
) -> Blocking {
    let found = Defender::new(budget)
        .with_strategy(strategy)
        .block(net, attacker, &*solvers()[0], options)
        .unwrap();
    assert!(budget.allows(&found.defence) && found.status != Status::Approximate, "{found:?}");
    found
}

#[test]
fn small_games_get_nearly_their_best_defence_and_its_true_value() {
    let options = Options::new().with_rounds(1);
    for (seed, &diffusion) in (0..24).zip(DIFFUSIONS.iter().cycle()) {
        let mut net = random(6, 9, true, seed + seed / 6);
        if seed >= 12 {
            let hub = net.nodes().max_by_key(|&v| net.audience(v).len()).unwrap();
            net = net.with_sources([hub]).unwrap();
        }
        let nodes = net.nodes().filter(|v| net.sources().is_none_or(|known| known[0] != *v));
        let mut defences: Vec<_> = nodes.map(|v| Defence::new([v])).collect();
        let mut budget = Budget::nodes(1);
        if seed % 12 >= 6 {
            budget = Budget::nodes_and_edges(1.0, 2.0, 1.0).unwrap();
            defences = net.edges().map(|edge| Defence::default().with_edges([edge])).collect();
        }
        let best = defences.iter().map(|it| value(&net, it, diffusion)).fold(f64::MAX, f64::min);
        let attacker = Attacker::new(1).with_diffusion(diffusion).with_samples(2000);
        let found = block(&net, budget, Strategy::Auto, &attacker, &options);
        let exact = value(&net, &found.defence, diffusion);
        assert!(exact <= 1.05 * best, "{seed}: {exact} for {best}, {found:?}");
        let error = 5.0 * found.attack.standard_error.unwrap() + 0.03 * exact;
        assert!((found.attack.value - exact).abs() <= error, "{seed}: {exact}, {found:?}");
        assert_eq!((found.status, found.bound), (Status::Feasible, None));
    }
}

#[test]
fn the_search_beats_the_rankings_and_ignores_the_number_of_threads() {
    let net = generate::watts_strogatz(300, 4, 0.1, 1).unwrap();
    for diffusion in [Diffusion::IndependentCascade(0.3), Diffusion::LinearThreshold] {
        let attacker = Attacker::new(5).with_diffusion(diffusion).with_samples(400);
        let run = |strategy, threads| {
            let options = Options::new().with_rounds(2).with_threads(threads);
            block(&net, Budget::nodes(40), strategy, &attacker, &options)
        };
        let found = run(Strategy::Auto, 2);
        assert_eq!(found, run(Strategy::Cascade, 1));
        for ranking in [Ranking::Degree, Ranking::PageRank, Ranking::Im] {
            let other = run(Strategy::Baseline(ranking), 2).attack.value;
            assert!(found.attack.value < other, "{diffusion:?}, {ranking:?}: {other}, {found:?}");
        }
    }
}

#[test]
fn where_blocks_strengthen_other_arcs_the_search_improves_on_an_undirected_network() {
    let net = generate::barabasi_albert(300, 4, 2).unwrap();
    for diffusion in [Diffusion::WeightedCascade, Diffusion::LinearThreshold] {
        let attacker = Attacker::new(10).with_diffusion(diffusion).with_samples(1000);
        let options = Options::new().with_rounds(2);
        let run = |strategy| block(&net, Budget::nodes(40), strategy, &attacker, &options);
        let (found, degree) = (run(Strategy::Auto), run(Strategy::Baseline(Ranking::Degree)));
        assert_eq!(found.strategy, Strategy::Cascade, "{diffusion:?}");
        assert!(found.attack.value < degree.attack.value, "{found:?}, {degree:?}");
    }
}

#[test]
fn swaps_end_at_the_best_pair_of_blocks() {
    for (seed, diffusion) in (0..).zip(DIFFUSIONS) {
        let net = random(6, 9, true, seed);
        let pairs = net.nodes().flat_map(|u| net.nodes().map(move |v| Defence::new([u, v])));
        let best = pairs.map(|it| value(&net, &it, diffusion)).fold(f64::MAX, f64::min);
        let attacker = Attacker::new(1).with_diffusion(diffusion).with_samples(500);
        let found = block(&net, Budget::nodes(2), Strategy::Auto, &attacker, &Options::new());
        let exact = value(&net, &found.defence, diffusion);
        assert!(exact <= 1.04 * best, "{seed}: {exact} for {best}, {found:?}");
    }
}

#[test]
fn the_scale_of_the_weights_decides_nothing_until_their_sum_overflows() {
    let net = generate::barabasi_albert(300, 2, 1).unwrap();
    let attacker = Attacker::new(5).with_diffusion(DIFFUSIONS[0]).with_samples(200);
    let defend = |weight: f64| {
        let net = net.clone().with_weights(vec![weight; 300]).unwrap();
        let options = Options::new().with_rounds(1);
        Defender::new(Budget::nodes(40)).block(&net, &attacker, &*solvers()[0], &options)
    };
    let [small, large] = [-200, 200].map(|power| defend(2f64.powi(power)).unwrap());
    assert_eq!((small.strategy, small.defence), (Strategy::Cascade, large.defence));
    assert!(defend(1e308).unwrap_err().to_string().contains("sum to infinity"));
}

#[test]
fn greedy_replace_gives_up_a_neighbour_for_the_bottleneck_behind_it() {
    let net = parse("0 1\n0 2\n1 3\n2 3\n3 4\n3 5\n3 6\n", true).with_sources([0.into()]).unwrap();
    let attacker =
        Attacker::new(0).with_diffusion(Diffusion::IndependentCascade(1.0)).with_samples(20);
    for strategy in [Strategy::GreedyReplace, Strategy::Auto] {
        // Plain greedy keeps the bottleneck with a second block too, and leaves 2.
        for (count, left) in [(1, 3.0), (2, 1.0), (9, 1.0)] {
            let found = block(&net, Budget::nodes(count), strategy, &attacker, &Options::new());
            assert_eq!((found.attack.value, &found.attack.seeds[..]), (left, &[0.into()][..]));
        }
    }
}

#[test]
fn no_strategy_blocks_a_source_even_when_stopped_at_once() {
    let net = random(12, 30, false, 1).with_sources([3.into(), 7.into()]).unwrap();
    let cancel = Cancel::new();
    cancel.cancel();
    for options in [Options::new().with_rounds(1), Options::new().with_cancel(cancel)] {
        for diffusion in [Diffusion::Domination, Diffusion::WeightedCascade] {
            let attacker = Attacker::new(1).with_diffusion(diffusion).with_samples(50);
            for strategy in Strategy::all(3) {
                let defender = Defender::new(Budget::nodes(11)).with_strategy(strategy);
                match defender.block(&net, &attacker, &*solvers()[0], &options) {
                    Ok(found) => {
                        assert_eq!(found.attack.reached, net.sources().unwrap(), "{strategy:?}")
                    }
                    Err(error) => {
                        assert!(error.to_string().contains("with known sources"), "{error}")
                    }
                }
            }
        }
    }
}

#[test]
fn every_dominating_answer_has_a_bound_that_no_defence_beats() {
    let (mut bounds, mut optima) = (0.0, 0.0);
    for seed in 0..120 {
        let (n, seeds) = (7 + seed as usize % 5, 1 + seed as usize % 3);
        let net = random(n, n * (1 + seed as usize % 7 / 2), seed % 4 == 0, seed);
        let budget = match seed % 11 {
            0..2 => Budget::nodes_and_edges(2.0, 1.5, 1.0).unwrap(),
            count => Budget::nodes(count as usize % 4),
        };
        let degree = Strategy::Baseline(Ranking::Degree);
        let bound =
            block(&net, budget, degree, &Attacker::new(seeds), &Options::new()).bound.unwrap();
        let best = best_defence(&net, &budget, seeds);
        assert!(bound <= best + 1e-6, "{seed}: {bound} above {best}");
        (bounds, optima) = (bounds + bound, optima + best);
    }
    assert!(bounds > 0.7 * optima, "{bounds} of {optima}");
}
