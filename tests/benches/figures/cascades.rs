//! Defences against cascades, with a time limit and nothing else.

use aib_influence::{
    Attack, Attacker, Budget, Defender, Diffusion, Network, Ranking, Strategy, generate,
};

use crate::measure::{HAMSTERSTER, geometric_mean, graph, peak_megabytes, table, timed, within};

const FACEBOOK: &str = "facebook_combined.txt";
const EMAIL: &str = "email-Eu-core.txt";
const ENRON: &str = "Email-Enron.txt";
const DEGREE: Strategy = Strategy::Baseline(Ranking::Degree);
const CASCADES: [Diffusion; 3] =
    [Diffusion::IndependentCascade(0.1), Diffusion::WeightedCascade, Diffusion::LinearThreshold];

/// File, whether it is directed, probability, nodes to block, seeds, and the best value known before.
const GAMES: [(&str, bool, f64, usize, usize, f64); 7] = [
    (FACEBOOK, false, 0.01, 400, 40, 77.1),
    (FACEBOOK, false, 0.05, 400, 40, 1173.2),
    (EMAIL, true, 0.05, 200, 20, 49.5),
    (EMAIL, true, 0.1, 200, 20, 125.4),
    (HAMSTERSTER, false, 0.1, 200, 20, 85.6),
    (HAMSTERSTER, true, 0.4, 400, 30, 85.9),
    (ENRON, false, 0.05, 1000, 50, 219.3),
];

/// The attack on the defence that `strategy` finds, and the seconds that both took.
fn block(net: &Network, k_d: usize, strategy: Strategy, attacker: &Attacker) -> (Attack, f64) {
    let seconds = match net.node_count() {
        ..10_000 => 30.0,
        10_000..100_000 => 60.0,
        _ => 110.0,
    };
    let defender = Defender::new(Budget::nodes(k_d)).with_strategy(strategy);
    let solver = &*aib_tests::solvers()[0];
    timed(|| defender.block(net, attacker, solver, &within(seconds)).unwrap().attack)
}

/// An attack's value, with a `*` if a limit cut it short.
fn shown(attack: &Attack) -> String {
    format!("{:.1}{}", attack.value, if attack.warnings.is_empty() { "" } else { "*" })
}

pub fn run() {
    table(&["network", "p", "blocked", "seeds", "Degree", "known", "auto", "ratio"]);
    let ratios = GAMES.map(|(file, directed, p, k_d, k_a, known)| {
        let (net, attacker) = (
            graph(file, directed),
            Attacker::new(k_a).with_diffusion(Diffusion::IndependentCascade(p)),
        );
        let attacks = [DEGREE, Strategy::Auto].map(|it| block(&net, k_d, it, &attacker).0);
        let ([degree, auto], ratio) = (attacks.each_ref().map(shown), attacks[1].value / known);
        println!("| {file} | {p} | {k_d} | {k_a} | {degree} | {known} | {auto} | {ratio:.3} |");
        ratio
    });
    println!("\nThe geometric mean of the ratios is {:.3}.", geometric_mean(&ratios));
}

pub fn against_baselines() {
    table(&["network", "diffusion", "best baseline", "its value", "auto", "lead, standard errors"]);
    let games = [
        ("Facebook", graph(FACEBOOK, false), 400, 40),
        ("Email-Eu-core", graph(EMAIL, true), 200, 20),
        ("Hamsterster", graph(HAMSTERSTER, true), 400, 30),
        ("Enron", graph(ENRON, false), 1000, 50),
        ("ER", generate::erdos_renyi(64, 0.1, 1).unwrap(), 5, 5),
        ("WS", generate::watts_strogatz(64, 4, 0.15, 1).unwrap(), 5, 5),
        ("BA", generate::barabasi_albert(64, 3, 1).unwrap(), 5, 5),
    ];
    let mut ratios = Vec::new();
    for ((name, net, k_d, k_a), diffusion) in
        games.iter().flat_map(|game| CASCADES.map(|it| (game, it)))
    {
        let attack =
            |strategy| block(net, *k_d, strategy, &Attacker::new(*k_a).with_diffusion(diffusion)).0;
        let baselines = Ranking::ALL.iter().map(|&it| (it.name(), attack(Strategy::Baseline(it))));
        let (rival, best) = baselines.min_by(|a, b| a.1.value.total_cmp(&b.1.value)).unwrap();
        let auto = attack(Strategy::Auto);
        let lead = (best.value - auto.value)
            / best.standard_error.unwrap().hypot(auto.standard_error.unwrap());
        println!(
            "| {name} | {diffusion:?} | {rival} | {} | {} | {lead:.1} |",
            shown(&best),
            shown(&auto)
        );
        ratios.push(auto.value / best.value);
    }
    println!("\nThe mean lead is {:.1}%.", 100.0 * (1.0 - geometric_mean(&ratios)));
}

/// On large cascades both methods have few samples, so each figure is a mean over random seeds.
pub fn sources() {
    const SEEDS: u64 = 4;
    table(&["network", "diffusion", "GreedyReplace", "s", "auto", "s"]);
    for (file, directed) in [(EMAIL, true), (HAMSTERSTER, false), (FACEBOOK, false), (ENRON, false)]
    {
        let net = graph(file, directed);
        let sources = Ranking::Random.order(&net, 10, &Attacker::new(0), &within(30.0)).unwrap();
        let net = net.with_sources(sources).unwrap();
        for diffusion in CASCADES {
            let attacker = Attacker::new(0).with_diffusion(diffusion);
            let [rival, auto] = [Strategy::GreedyReplace, Strategy::Auto].map(|strategy| {
                let defender = Defender::new(Budget::nodes(20)).with_strategy(strategy);
                let solver = &*aib_tests::solvers()[0];
                let value = |seed| {
                    let options = within(30.0).with_seed(seed);
                    defender.block(&net, &attacker, solver, &options).unwrap().attack.value
                };
                let (sum, seconds) = timed(|| (0..SEEDS).map(value).sum::<f64>());
                format!("{:.1} | {:.2}", sum / SEEDS as f64, seconds / SEEDS as f64)
            });
            println!("| {file} | {diffusion:?} | {rival} | {auto} |");
        }
    }
}

pub fn million() {
    table(&["method", "influence", "s", "peak so far, MB"]);
    let net = generate::barabasi_albert(1_000_000, 3, 1).unwrap();
    let attacker = Attacker::new(50).with_diffusion(CASCADES[0]);
    for strategy in [DEGREE, Strategy::Auto] {
        let (attack, seconds) = block(&net, 1000, strategy, &attacker);
        let (name, peak) = (strategy.name(), peak_megabytes());
        println!("| {name} | {} | {seconds:.1} | {peak:.0} |", shown(&attack));
    }
}
