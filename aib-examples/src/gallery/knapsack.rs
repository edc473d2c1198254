use aib_model::{Bilevel, Result, Vars, bilevel};

use super::data;

/// Something to pack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    /// What the follower gains by packing it.
    pub profit: f64,
    /// The capacity that it takes up.
    pub weight: f64,
    /// What the leader pays to remove it.
    pub cost: f64,
}

/// The game that [`knapsack`] states. Its handles are indexed by the items' positions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Knapsack {
    /// The model. Its value is the follower's profit.
    pub model: Bilevel,
    /// Whether the leader removes an item.
    pub remove: Vars<usize>,
    /// Whether the follower packs an item.
    pub pack: Vars<usize>,
}

/// Knapsack interdiction: the leader removes items within `budget`, so that the best of the rest
/// that fit in `capacity` are worth as little as they can be.
pub fn knapsack(items: &[Item], capacity: f64, budget: f64) -> Result<Knapsack> {
    data::amounts("the knapsack", &[("capacity", capacity)])?;
    data::amounts("the leader", &[("budget", budget)])?;
    for (i, &Item { profit, weight, cost }) in items.iter().enumerate() {
        let amounts = [("profit", profit), ("weight", weight), ("cost", cost)];
        data::amounts(format_args!("item {i}"), &amounts)?;
    }

    let all = 0..items.len();
    let game = bilevel! {
        leader {
            var remove[i in all]: binary;
            budget: sum(items[i].cost * remove[i] for i in all) <= budget;
        }
        follower {
            var pack[i in all]: binary;
            maximize sum(items[i].profit * pack[i] for i in all);
            capacity: sum(items[i].weight * pack[i] for i in all) <= capacity;
            left[i in all]: pack[i] <= 1 - remove[i];
        }
    }?;
    Ok(Knapsack { model: game.model, remove: game.remove, pack: game.pack })
}
