//! The paper's baselines, each an order in which to block nodes.

mod betweenness;
mod greedy;
mod pagerank;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use aib_model::{Options, Result};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::diffusion::{Picked, choose_seeds, greedy_dominating_seeds, solo_spreads};
use super::parallel::in_pool;
use super::{Attacker, Diffusion, Network, NodeIndex};
pub(crate) use greedy::ARCS_PER_STEP;

/// A rule that orders nodes by their importance. Blocking the first few is a baseline defence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ranking {
    /// By out-degree.
    Degree,
    /// By the share of shortest paths through the node. If time runs out, by the paths from a
    /// random sample of sources.
    Betweenness,
    /// By PageRank along the edges, with damping 0.85.
    PageRank,
    /// By the node's spread as the only seed, under the attacker's diffusion.
    Influence,
    /// In the order in which a greedy attacker with enough seeds would take them.
    Im,
    /// Fixes the attacker's seeds in the unblocked network, then repeatedly takes the other node
    /// whose removal lowers their spread most.
    Greedy,
    /// By the weight that the node dominates, its own included.
    WDom,
    /// At random.
    Random,
}

impl Ranking {
    /// Every ranking.
    pub const ALL: &[Self] = &[
        Self::Degree,
        Self::Betweenness,
        Self::PageRank,
        Self::Influence,
        Self::Im,
        Self::Greedy,
        Self::WDom,
        Self::Random,
    ];

    /// The name by which the command line knows it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Degree => "degree",
            Self::Betweenness => "betweenness",
            Self::PageRank => "pagerank",
            Self::Influence => "influence",
            Self::Im => "im",
            Self::Greedy => "greedy",
            Self::WDom => "wdom",
            Self::Random => "random",
        }
    }

    /// The `count` most important nodes, or all if there are fewer, most important first.
    ///
    /// Known sources are left out. Ties go to the smaller index.
    /// Where [`Im`](Self::Im) or [`Greedy`](Self::Greedy) runs out
    /// of gains or of time, the remaining nodes follow by degree.
    pub fn order(
        &self,
        net: &Network,
        count: usize,
        attacker: &Attacker,
        options: &Options,
    ) -> Result<Vec<NodeIndex>> {
        Ok(self.rank(net, count, attacker, options)?.nodes)
    }

    /// The [`order`](Self::order), with a warning if a limit had a part in it.
    pub(crate) fn rank(
        self,
        net: &Network,
        count: usize,
        attacker: &Attacker,
        options: &Options,
    ) -> Result<Ranked> {
        attacker.validate_on(net)?;
        options.validate()?;
        let count = count.min(net.node_count());
        let is_simulated = attacker.diffusion != Diffusion::Domination;
        let by_scores = |scores: Vec<f64>| Picked::under(options, descending(&scores));
        let with_sources = count + net.sources().map_or(0, <[_]>::len);
        let picked = match self {
            _ if count == 0 => return Ok(Ranked::default()),
            Self::Degree => Picked::in_full(by_degree(net)),
            Self::Betweenness => by_scores(in_pool(options, || betweenness::scores(net, options))?),
            Self::PageRank => by_scores(in_pool(options, || pagerank::scores(net, options))?),
            Self::Influence if is_simulated => by_scores(solo_spreads(net, attacker, options)?),
            Self::Influence | Self::WDom => {
                Picked::in_full(descending(&solo_spreads(net, &Attacker::new(1), options)?))
            }
            Self::Im if is_simulated => choose_seeds(
                &net.without_sources(),
                &Attacker { seeds: with_sources, ..*attacker },
                options,
            )?,
            Self::Im => Picked::in_full(greedy_dominating_seeds(net, with_sources)),
            Self::Greedy => greedy::order(net, count, attacker, options)?,
            Self::Random => Picked::in_full(shuffled(net, options.seed)),
        };
        Ok(Ranked::new(net, picked, count, self.name()))
    }
}

/// The `count` nodes that GreedyReplace blocks against the attacker's seeds in the unblocked network.
pub(crate) fn greedy_replace(
    net: &Network,
    count: usize,
    attacker: &Attacker,
    options: &Options,
) -> Result<Ranked> {
    Ok(Ranked::new(net, greedy::replace(net, count, attacker, options)?, count, "replace"))
}

/// The first nodes of a [`Ranking`].
#[derive(Default)]
pub(crate) struct Ranked {
    pub nodes: Vec<NodeIndex>,
    pub warning: Option<String>,
}

impl Ranked {
    fn new(
        net: &Network,
        Picked { mut nodes, is_cut_short }: Picked,
        count: usize,
        name: &str,
    ) -> Self {
        nodes.retain(|&v| !net.is_source(v));
        let mut nodes = if nodes.len() < count { then_by_degree(net, nodes) } else { nodes };
        nodes.truncate(count);
        let warning = is_cut_short.then(|| {
            format!("a limit cut the ranking `{name}` short, so its order is a rough one")
        });
        Self { nodes, warning }
    }
}

fn by_degree(net: &Network) -> Vec<NodeIndex> {
    let mut order: Vec<_> = net.nodes().collect();
    order.sort_by_key(|&v| Reverse(net.audience(v).len()));
    order
}

fn then_by_degree(net: &Network, mut order: Vec<NodeIndex>) -> Vec<NodeIndex> {
    let mut listed = vec![false; net.node_count()];
    order.iter().for_each(|v| listed[v.index()] = true);
    order.extend(by_degree(net).into_iter().filter(|&v| !listed[v.index()] && !net.is_source(v)));
    order
}

fn shuffled(net: &Network, seed: u64) -> Vec<NodeIndex> {
    let mut order: Vec<_> = net.nodes().collect();
    order.shuffle(&mut Pcg64Mcg::seed_from_u64(seed));
    order
}

fn descending(scores: &[f64]) -> Vec<NodeIndex> {
    let mut order: Vec<_> = (0..scores.len()).map(NodeIndex::new).collect();
    order.sort_by_key(|v| Reverse(rank_key(scores[v.index()])));
    order
}

/// Orders scores of at least 0 by their first ten digits or so. Equal sums that were added up in
/// different orders then still tie.
fn rank_key(score: f64) -> u64 {
    (score.abs().to_bits() + (1 << 17)) >> 18
}
