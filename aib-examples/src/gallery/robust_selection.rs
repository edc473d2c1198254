use aib_model::{Bilevel, Error, Result, Vars, bilevel};

use super::data;

/// Something to buy, at a price that may rise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offer {
    /// The nominal price.
    pub price: f64,
    /// The most by which the price may rise.
    pub deviation: f64,
}

/// The game that [`robust_selection`] states. Its handles are indexed by the offers' positions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RobustSelection {
    /// The model. Its value is the bill in the worst case.
    pub model: Bilevel,
    /// Whether the leader picks an offer.
    pub pick: Vars<usize>,
    /// The share of its deviation by which a price rises.
    pub rise: Vars<usize>,
}

/// Budgeted robust optimisation: the leader picks `count` offers, so that the bill is smallest
/// after the worst rise of `gamma` prices. A fraction of `gamma` lets one more price rise in part.
pub fn robust_selection(offers: &[Offer], count: usize, gamma: f64) -> Result<RobustSelection> {
    data::amounts("uncertainty", &[("budget", gamma)])?;
    for (i, &Offer { price, deviation }) in offers.iter().enumerate() {
        data::amounts(format_args!("offer {i}"), &[("price", price), ("deviation", deviation)])?;
    }
    if count > offers.len() {
        return Err(Error::Invalid(format!("cannot pick {count} of {} offers", offers.len())));
    }

    let all = 0..offers.len();
    let game = bilevel! {
        leader {
            var pick[i in all]: binary;
            picked: sum(pick[i] for i in all) == count;
        }
        follower {
            var rise[i in all]: 0..=1;
            maximize sum((offers[i].price + offers[i].deviation * rise[i]) * pick[i] for i in all);
            uncertainty: sum(rise[i] for i in all) <= gamma;
        }
    }?;
    Ok(RobustSelection { model: game.model, pick: game.pick, rise: game.rise })
}
