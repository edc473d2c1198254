//! The method for knapsack interdiction, against enumeration.

use aib_model::{Bilevel, Cancel, Method, Options, Status, bilevel};
use aib_tests::solvers;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

const N: usize = 8;

struct Game {
    profits: [f64; N],
    weights: [u32; N],
    costs: [f64; N],
    capacity: f64,
    budget: f64,
}

impl Game {
    /// With whole numbers, fractions or huge ones, by the seed, and with zeros and losses.
    fn random(seed: u64) -> Self {
        let mut rng = Pcg64::seed_from_u64(seed);
        let unit = [1.0, 0.37, 50_001.0][seed as usize % 3];
        let mut draw = |least| [(); N].map(|()| rng.random_range(least..12));
        Self {
            profits: draw(-1).map(|profit| f64::from(profit) * unit),
            weights: draw(0).map(|weight| weight as u32),
            costs: draw(0).map(|cost| f64::from(cost) * unit),
            capacity: f64::from(rng.random_range(24..70)) / 2.0,
            budget: (f64::from(rng.random_range(0..25)) + 0.5) * unit,
        }
    }

    /// Removal is written as a row for even items, and as a lost profit for odd ones.
    fn model(&self) -> Bilevel {
        let game = bilevel! {
            leader { var x[i in 0..N]: binary; budget: sum(self.costs[i] * x[i] for i in 0..N) <= self.budget; }
            follower {
                var y[i in 0..N]: binary;
                maximize 3 + sum(self.profits[i] * y[i] - self.profits[i].max(0.0) * (i % 2) * x[i] * y[i] for i in 0..N);
                room: sum(self.weights[i] * y[i] for i in 0..N) <= self.capacity;
                left[i in 0..N if i % 2 == 0]: x[i] + y[i] <= 1;
            }
        };
        game.unwrap().model
    }

    fn optimum(&self) -> f64 {
        let total = |set: usize, amounts: [f64; N]| {
            (0..N).filter(|i| set >> i & 1 == 1).map(|i| amounts[i]).sum::<f64>()
        };
        let packings: Vec<usize> = (0..1 << N)
            .filter(|&set| total(set, self.weights.map(f64::from)) <= self.capacity)
            .collect();
        let best = |removed: usize| {
            packings.iter().map(|set| total(set & !removed, self.profits)).fold(0.0, f64::max)
        };
        3.0 + (0..1 << N)
            .filter(|&set| total(set, self.costs) <= self.budget)
            .map(best)
            .fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn it_finds_the_optimum_and_agrees_with_the_cuts() {
    for seed in 0..150 {
        let (game, solvers) = (Game::random(seed), solvers());
        let (model, optimum) = (game.model(), game.optimum());
        for (solver, method) in solvers
            .iter()
            .flat_map(|it| [Method::Knapsack, Method::Cuts].map(|method| (it, method)))
        {
            let answer = model.solve(&**solver, &Options::new().with_method(method)).unwrap();
            assert_eq!(answer.status, Status::Optimal, "seed {seed}, {method}");
            assert!(
                (answer.value.unwrap() - optimum).abs() < 1e-6,
                "seed {seed}, {method}: {answer:?}"
            );
        }
    }
}

#[test]
fn a_stop_or_a_gap_leaves_a_valid_bound() {
    let mut open = 0;
    for seed in 200..260 {
        let (game, cancel) = (Game::random(seed), Cancel::new());
        let (model, optimum) = (game.model(), game.optimum());
        let stopped =
            Options::new().with_cancel(cancel.clone()).with_progress(move |_| cancel.cancel());
        for options in [stopped, Options::new().with_gap(0.3)] {
            let answer = model.solve(&*solvers()[0], &options.with_method(Method::Exact)).unwrap();
            assert_eq!(answer.method, Some(Method::Knapsack));
            assert!(
                answer.bound.unwrap() <= optimum + 1e-6 && optimum <= answer.value.unwrap() + 1e-6,
                "seed {seed}"
            );
            open += usize::from(answer.status == Status::Feasible);
        }
    }
    assert!(open > 10, "{open}");
}
