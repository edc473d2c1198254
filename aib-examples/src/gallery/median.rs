use aib_model::{Bilevel, Error, Result, Vars, bilevel};

use super::data;

/// Someone whom a facility must serve.
#[derive(Clone, Debug, PartialEq)]
pub struct Customer {
    /// What each unit of distance counts for.
    pub demand: f64,
    /// The distance to each facility.
    pub distances: Vec<f64>,
}

/// The game that [`median`] states. Facilities and customers are indexed by their positions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Median {
    /// The model. Its value is the sum of demand times distance.
    pub model: Bilevel,
    /// Whether the leader closes a facility.
    pub close: Vars<usize>,
    /// Whether a customer, the first index, is served from a facility, the second.
    pub serve: Vars<(usize, usize)>,
}

/// The r-interdiction median problem, a max-min game: the leader closes `r` facilities, so that
/// serving each customer from the nearest open one costs as much as it can. One must stay open.
pub fn median(customers: &[Customer], r: usize) -> Result<Median> {
    let Some(count) = customers.first().map(|first| first.distances.len()) else {
        return Err(Error::Invalid("there are no customers".into()));
    };
    for (i, Customer { demand, distances }) in customers.iter().enumerate() {
        if distances.len() != count {
            return Err(Error::Invalid(format!(
                "customer {i} has distances to {} facilities, but customer 0 to {count}",
                distances.len()
            )));
        }
        data::amounts(format_args!("customer {i}"), &[("demand", *demand)])?;
        for (j, &distance) in distances.iter().enumerate() {
            data::amounts(format_args!("customer {i} to facility {j}"), &[("distance", distance)])?;
        }
    }
    if r >= count {
        return Err(Error::Invalid(format!("closing {r} of {count} facilities leaves none open")));
    }

    let (people, sites) = (0..customers.len(), 0..count);
    let cost = |i: usize, j: usize| customers[i].demand * customers[i].distances[j];
    let game = bilevel! {
        leader {
            var close[j in sites]: binary;
            closed: sum(close[j] for j in sites) == r;
        }
        follower {
            var serve[i in people, j in sites]: binary;
            minimize sum(cost(i, j) * serve[i, j] for i in people for j in sites);
            served[i in people]: sum(serve[i, j] for j in sites) == 1;
            open[i in people, j in sites]: serve[i, j] <= 1 - close[j];
        }
    }?;
    Ok(Median { model: game.model, close: game.close, serve: game.serve })
}
