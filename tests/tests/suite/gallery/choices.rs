//! Knapsack interdiction, the r-interdiction median and robust selection.

use aib_examples::gallery::{Customer, Item, Offer, knapsack, median, robust_selection};
use aib_model::Sense;
use rand::Rng;

use super::{agrees, amount, portrait, refusal, seeds, total};

fn count(chosen: &[bool]) -> usize {
    chosen.iter().filter(|&&chosen| chosen).count()
}

/// The classical table over capacities, which are counted in halves.
fn best_packing(items: &[Item], removed: &[bool], capacity: f64) -> f64 {
    let room = (2.0 * capacity) as usize;
    let mut best = vec![0.0_f64; room + 1];
    for (item, _) in items.iter().zip(removed).filter(|(_, removed)| !**removed) {
        let weight = (2.0 * item.weight) as usize;
        for left in (weight..=room).rev() {
            best[left] = best[left].max(best[left - weight] + item.profit);
        }
    }
    best[room]
}

#[test]
fn knapsack_agrees_with_enumeration() {
    for mut rng in seeds() {
        let r = &mut rng;
        let items: [Item; 8] = std::array::from_fn(|_| Item {
            profit: amount(r, 20),
            weight: amount(r, 9),
            cost: amount(r, 6),
        });
        let (capacity, budget) = (amount(r, 25), amount(r, 10));
        let game = knapsack(&items, capacity, budget).unwrap();
        agrees(&game.model, &game.remove, Sense::Minimize, false, |removed| {
            let spent = total(items.map(|item| item.cost), removed);
            (spent <= budget).then(|| best_packing(&items, removed, capacity))
        });
    }
}

#[test]
fn median_agrees_with_enumeration() {
    for mut rng in seeds() {
        let customers: [Customer; 3] = std::array::from_fn(|_| Customer {
            demand: amount(&mut rng, 5),
            distances: (0..4).map(|_| amount(&mut rng, 12)).collect(),
        });
        let r = rng.random_range(0..4);
        let game = median(&customers, r).unwrap();
        agrees(&game.model, &game.close, Sense::Maximize, true, |closed| {
            let nearest = |customer: &Customer| {
                let open = customer.distances.iter().zip(closed).filter(|(_, closed)| !**closed);
                customer.demand * open.map(|(&distance, _)| distance).fold(f64::INFINITY, f64::min)
            };
            (count(closed) == r).then(|| customers.iter().map(nearest).sum())
        });
    }
}

#[test]
fn robust_selection_agrees_with_enumeration() {
    for mut rng in seeds() {
        let r = &mut rng;
        let offers: [Offer; 7] =
            std::array::from_fn(|_| Offer { price: amount(r, 10), deviation: amount(r, 15) });
        let (wanted, gamma) = (r.random_range(0..=7), amount(r, 4));
        let game = robust_selection(&offers, wanted, gamma).unwrap();
        agrees(&game.model, &game.pick, Sense::Minimize, true, |picked| {
            // The largest deviations come true first.
            let mut rises: Vec<f64> =
                (0..7).filter(|&i| picked[i]).map(|i| offers[i].deviation).collect();
            rises.sort_by(|a, b| b.total_cmp(a));
            let share = |rank: usize| (gamma - rank as f64).clamp(0.0, 1.0);
            let extra: f64 = rises.iter().enumerate().map(|(rank, rise)| share(rank) * rise).sum();
            (count(picked) == wanted).then(|| total(offers.map(|o| o.price), picked) + extra)
        });
    }
}

fn items() -> [Item; 3] {
    [(4.0, 4.0, 2.0), (3.0, 3.0, 1.0), (3.0, 2.0, 1.0)].map(|(profit, weight, cost)| Item {
        profit,
        weight,
        cost,
    })
}

fn customer(demand: f64, distances: &[f64]) -> Customer {
    Customer { demand, distances: distances.into() }
}

fn offers() -> [Offer; 3] {
    [(10.0, 8.0), (12.0, 5.0), (15.0, 1.0)].map(|(price, deviation)| Offer { price, deviation })
}

#[test]
fn knapsack_as_printed() {
    insta::assert_snapshot!(portrait(&knapsack(&items(), 4.0, 2.0).unwrap().model));
}

#[test]
fn median_as_printed() {
    let customers = [customer(2.0, &[1.0, 4.0]), customer(3.0, &[5.0, 2.0])];
    insta::assert_snapshot!(portrait(&median(&customers, 1).unwrap().model));
}

#[test]
fn robust_selection_as_printed() {
    insta::assert_snapshot!(portrait(&robust_selection(&offers(), 2, 1.5).unwrap().model));
}

#[test]
fn bad_data_is_refused_with_cause_and_place() {
    let heavy = Item { weight: -2.0, ..items()[0] };
    let refusals = [
        refusal(knapsack(&items(), f64::NAN, 1.0)),
        refusal(knapsack(&[items()[0], heavy], 1.0, 1.0)),
        refusal(median(&[], 0)),
        refusal(median(&[customer(1.0, &[1.0, 2.0]), customer(1.0, &[1.0; 3])], 1)),
        refusal(median(&[customer(1.0, &[1.0, -2.0])], 1)),
        refusal(median(&[customer(1.0, &[1.0, 2.0])], 2)),
        refusal(robust_selection(&offers(), 4, 1.0)),
        refusal(robust_selection(&offers(), 1, -0.5)),
    ];
    assert_eq!(
        refusals,
        [
            "the capacity of the knapsack must be a finite number of at least 0, not NaN",
            "the weight of item 1 must be a finite number of at least 0, not -2",
            "there are no customers",
            "customer 1 has distances to 3 facilities, but customer 0 to 2",
            "the distance of customer 0 to facility 1 must be a finite number of at least 0, not -2",
            "closing 2 of 2 facilities leaves none open",
            "cannot pick 4 of 3 offers",
            "the budget of uncertainty must be a finite number of at least 0, not -0.5",
        ]
    );
}
