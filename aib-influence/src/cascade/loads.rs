//! The loads of a [count of paths](super::paths), kept nearly up to date under moves.

use super::arcs::Arcs;

/// Walks are no guide to spreads of this many mean weights, so no load passes on more.
const LARGEST: f32 = 64.0;
/// A load is passed on again once it has moved by this part.
const STALE: f32 = 0.01;
/// Loads within this part of the level are seeds in part, which rounds the kink of the excess.
const WIDTH: f32 = 0.04;
/// How fast a node's share of a seed follows its load, and the level the number of seeds.
const SEEDING: f32 = 0.05;
const LEVELLING: f32 = 0.003;
const ABSENT: u32 = u32::MAX;

/// An arc, stored with its head.
struct Inlet {
    tail: u32,
    /// Where the arc back is stored.
    reverse: u32,
    chance: f32,
    chance_back: f32,
    /// What this arc adds to its tail's load, and the arc back to its head's.
    sent: f32,
    sent_back: f32,
}

#[derive(Clone, Copy)]
struct Site {
    load: f32,
    /// How often other seeds reach it, and how often it is a seed.
    traffic: f32,
    share: f32,
    /// 1 if it is open, and else 0.
    open: f32,
}

pub(super) struct Loads {
    sites: Vec<Site>,
    weights: Vec<f32>,
    starts: Vec<usize>,
    inlets: Vec<Inlet>,
    /// Each node's load when it last passed that on.
    passed: Vec<f32>,
    damping: f32,
    pub level: f32,
    largest: f32,
}

impl Loads {
    pub fn new(arcs: &Arcs, damping: f32) -> Self {
        let (net, n) = (arcs.net, arcs.net.node_count());
        let weights: Vec<_> = (0..n).map(|v| arcs.weight(v) as f32).collect();
        let mut starts = vec![0];
        (0..n).for_each(|v| starts.push(starts[v] + net.incoming(v).len()));
        let chance = |u: usize, v: usize| {
            let at = net.outgoing(u).binary_search(&(v as u32));
            at.map_or(0.0, |at| arcs.chances[arcs.of(u).start + at])
        };
        let inlet = |(u, v): (usize, usize)| Inlet {
            tail: u as u32,
            reverse: (net.incoming(u).binary_search(&(v as u32)))
                .map_or(ABSENT, |at| (starts[u] + at) as u32),
            chance: chance(u, v),
            chance_back: chance(v, u),
            sent: 0.0,
            sent_back: 0.0,
        };
        let ends = (0..n).flat_map(|v| net.incoming(v).iter().map(move |&u| (u as usize, v)));
        let site = |(&load, &is_blocked): (&f32, &bool)| Site {
            load,
            traffic: 0.0,
            share: 0.0,
            open: f32::from(!is_blocked),
        };
        Self {
            sites: weights.iter().zip(&arcs.is_blocked).map(site).collect(),
            largest: LARGEST + weights.iter().copied().fold(0.0, f32::max),
            weights,
            inlets: ends.map(inlet).collect(),
            starts,
            passed: vec![0.0; n],
            damping,
            level: 0.0,
        }
    }

    pub fn len(&self) -> usize {
        self.sites.len()
    }

    pub fn is_open(&self, v: usize) -> bool {
        self.sites[v].open > 0.0
    }

    pub fn are_small(&self) -> bool {
        self.level <= self.largest
    }

    /// What an open arc into `v` adds to its tail's load.
    fn carried(&self, v: usize, inlet: &Inlet) -> f32 {
        let onward = (self.sites[v].load - inlet.sent_back - self.weights[v]).max(0.0);
        inlet.chance * (self.weights[v] + self.damping * onward).min(self.largest)
    }

    /// Where the rounded kink starts, and its width.
    fn kink(&self) -> (f32, f32) {
        let width = (WIDTH * self.level).max(1e-4);
        (self.level - 0.5 * width, width)
    }

    /// Updates the traffic of `v`, and says how much more energy there is with it open than blocked.
    pub fn visit(&mut self, v: usize) -> f32 {
        let (own, (low, width)) = (self.sites[v], self.kink());
        let bend = 0.5 / width;
        let excess = |load: f32| {
            let above = (load - low).max(0.0);
            let rounded = above.min(width);
            rounded * rounded * bend + above - rounded
        };
        let (mut saving, mut traffic) = (excess(own.load), 0.0);
        for inlet in &self.inlets[self.starts[v]..self.starts[v + 1]] {
            let (tail, added) = (self.sites[inlet.tail as usize], self.carried(v, inlet));
            let rest = tail.load - inlet.sent;
            let echo = own.open * (own.traffic + own.share) * inlet.chance_back;
            let passing = (tail.traffic - echo).max(0.0);
            saving += tail.open * (excess(rest + added) - excess(rest) + added * passing);
            traffic += tail.open * inlet.chance * (passing + tail.share);
        }
        let site = &mut self.sites[v];
        site.traffic += 0.5 * ((self.damping * traffic).min(1.0) - site.traffic);
        site.share += SEEDING * (((own.load - low) / width).clamp(0.0, 1.0) - site.share);
        saving
    }

    /// Tells the influencers of `v` its load, after blocking or freeing it if it `flips`.
    pub fn pass_on(&mut self, v: usize, flips: bool) {
        if flips {
            self.sites[v].open = 1.0 - self.sites[v].open;
        }
        let Site { load, open, .. } = self.sites[v];
        if (open * load - self.passed[v]).abs() <= STALE * self.passed[v] {
            return;
        }
        self.passed[v] = open * load;
        for at in self.starts[v]..self.starts[v + 1] {
            let Inlet { tail, reverse, sent, .. } = self.inlets[at];
            let fresh = open * self.carried(v, &self.inlets[at]);
            self.sites[tail as usize].load += fresh - sent;
            self.inlets[at].sent = fresh;
            if reverse != ABSENT {
                self.inlets[reverse as usize].sent_back = fresh;
            }
        }
    }

    fn open_loads(&self) -> impl Iterator<Item = f32> + Clone {
        self.sites.iter().map(|site| site.open * site.load)
    }

    /// Sets the level to the load of the last of the `seeds`.
    pub fn reset_level(&mut self, seeds: usize) {
        self.level = last_of(self.open_loads().collect(), seeds);
    }

    /// Moves the level towards where there are `pressure` times the `seeds`.
    pub fn move_level(&mut self, seeds: usize, pressure: f32) {
        let (low, width) = self.kink();
        let high: Vec<_> = self.open_loads().filter(|&load| load > 0.8 * self.level).collect();
        let used: f32 = high.iter().map(|load| ((load - low) / width).clamp(0.0, 1.0)).sum();
        let last =
            last_of(if high.len() < seeds { self.open_loads().collect() } else { high }, seeds);
        let wanted = pressure * seeds as f32;
        self.level += match (last - self.level).abs() > 0.2 * self.level {
            true => 0.1 * (last - self.level),
            false => LEVELLING * self.level * (used - wanted) / (used + wanted),
        };
    }
}

/// The least of the `count` largest `loads`, of which there are some.
fn last_of(mut loads: Vec<f32>, count: usize) -> f32 {
    let last = count.min(loads.len()) - 1;
    *loads.select_nth_unstable_by(last, |a, b| b.total_cmp(a)).1
}
