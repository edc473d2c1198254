//! What each node and arc adds to the spread in one world.
//!
//! Removing a reached node loses exactly its subtree in the dominator tree. Removing an arc loses
//! its head's subtree if no other live arc enters the head from outside that subtree, and else
//! nothing. A node that is blocked or not reached would add what it reaches beyond the cascade.

use aib_model::Options;
use rayon::prelude::*;

use super::arcs::{Arcs, draw};
use super::forest::{self, Inlets};
use super::prices::Watched;
use super::seeder::{Seed, Seeder};
use crate::diffusion::{lift_to_dominators, mix};

/// The worlds of a step are simulated in this many parts, whatever the number of threads.
const PARTS: usize = 16;
/// A blocked node that is not watched is priced in one world of so many.
pub(super) const SELDOM: usize = 8;

/// Nodes or arcs, each with the weight that it was found to add in one world.
pub(super) type Findings = Vec<(u32, f32)>;

#[derive(Default)]
pub(super) struct Tally {
    /// What a node adds by passing on the cascade of other seeds.
    pub relays: Findings,
    /// What it adds as a seed, summed over so many worlds. Not every node is tried in every world.
    pub gains: Vec<(u32, f32, f32)>,
    /// What a seed with an heir adds, and what that heir would add in its place.
    pub estates: Findings,
    pub bequests: Findings,
    /// What an arc adds.
    pub flows: Findings,
    /// The work that all this took.
    pub draws: usize,
}

/// The worlds of one step.
pub(super) struct Survey<'a> {
    pub arcs: &'a Arcs<'a>,
    pub seeder: &'a Seeder,
    pub watched: &'a Watched,
    pub has_flows: bool,
    pub key: u64,
}

impl Survey<'_> {
    /// The seeds in the world `key`.
    pub fn seeds(&self, key: u64) -> impl Iterator<Item = u32> {
        let is_drawn = move |seed: &&Seed| {
            f64::from(draw(key.rotate_left(32), seed.node.into())) < seed.chance
        };
        let seeds = self.seeder.seeds.iter().filter(is_drawn).map(|seed| seed.node);
        seeds.filter(|&v| !self.arcs.is_blocked[v as usize])
    }

    /// Draws whole worlds of linear thresholds. Gives nothing if it was stopped.
    pub fn simulate_whole(&self, worlds: usize, options: &Options) -> Option<Vec<Tally>> {
        let inlets = Inlets::new(self.arcs);
        let parts = PARTS.min(worlds.div_ceil(SELDOM));
        let part = |part: usize| {
            let own = part * worlds / parts..(part + 1) * worlds / parts;
            forest::simulate(self, &inlets, own, || options.should_stop())
        };
        (0..parts).into_par_iter().map(part).collect()
    }

    /// Follows cascades from their seeds. Gives nothing if it was stopped.
    pub fn simulate(&self, worlds: usize, options: &Options) -> Option<Vec<Tally>> {
        let part = |world: &mut World, part: usize| {
            let mut tally = Tally::default();
            for index in (part..worlds).step_by(PARTS) {
                if options.should_stop() {
                    return None;
                }
                world.spread(self, mix(self.key, index as u64));
                world.price_reached(self, &mut tally);
                world.price_blocked(self, index, &mut tally);
                world.price_seeds(self, index, &mut tally);
                tally.draws += std::mem::take(&mut world.draws);
            }
            Some(tally)
        };
        let n = self.arcs.net.node_count();
        let world = || World { places: vec![0; n], is_probed: vec![false; n], ..World::default() };
        (0..PARTS).into_par_iter().map_init(world, part).collect()
    }
}

/// The place of a blocked node that a live arc leads to.
const HIT: u32 = u32::MAX;

/// One cascade, by places in breadth-first order. Place 0 is a root above the seeds.
#[derive(Default)]
struct World {
    key: u64,
    /// Each node's place, or 0 if it was not reached.
    places: Vec<u32>,
    nodes: Vec<u32>,
    /// The first place that is no seed's.
    first_relay: usize,
    parents: Vec<u32>,
    /// The arc by which each place was found, and the other live arcs as pairs of places.
    found_by: Vec<u32>,
    links: Vec<(u32, u32)>,
    /// Whether a further arc enters a place from outside its subtree.
    has_detour: Vec<bool>,
    subtrees: Vec<f64>,
    /// The ancestor of each place that is just below the root.
    tops: Vec<u32>,
    hit_nodes: Vec<u32>,
    hit_cuts: Vec<u32>,
    is_probed: Vec<bool>,
    probed: Vec<u32>,
    draws: usize,
}

impl World {
    fn spread(&mut self, survey: &Survey, key: u64) {
        let arcs = survey.arcs;
        for v in self.nodes.drain(..).chain(self.hit_nodes.drain(..)) {
            self.places[v as usize] = 0;
        }
        self.key = key;
        self.parents.clear();
        self.found_by.clear();
        self.links.clear();
        self.hit_cuts.clear();
        self.add(0, 0, 0);
        survey.seeds(key).for_each(|v| self.add(v, 0, 0));
        self.first_relay = self.nodes.len();
        let mut from = 1;
        while let Some(&u) = self.nodes.get(from as usize) {
            arcs.live(key, u as usize, |arc| {
                let v = arcs.heads[arc];
                match self.places[v as usize] {
                    _ if arcs.is_cut[arc] => self.hit_cuts.push(arc as u32),
                    0 if arcs.is_blocked[v as usize] => {
                        self.places[v as usize] = HIT;
                        self.hit_nodes.push(v);
                    }
                    0 => self.add(v, from, arc as u32),
                    HIT => {}
                    to => self.links.push((from, to)),
                }
            });
            self.draws += arcs.effort(u as usize);
            from += 1;
        }
    }

    fn add(&mut self, v: u32, parent: u32, arc: u32) {
        self.places[v as usize] = self.nodes.len() as u32;
        self.nodes.push(v);
        self.parents.push(parent);
        self.found_by.push(arc);
    }

    fn price_reached(&mut self, survey: &Survey, tally: &mut Tally) {
        let (count, others) = (self.nodes.len(), self.links.len());
        if others > 0 {
            self.links.extend(self.parents.iter().copied().zip(0..).skip(self.first_relay));
            lift_to_dominators(&mut self.parents, &self.links);
        }
        self.has_detour.clear();
        self.has_detour.resize(count, false);
        for &(mut from, to) in &self.links[..others] {
            while from > to {
                from = self.parents[from as usize];
            }
            self.has_detour[to as usize] |= from != to;
        }
        self.tops.clear();
        for (place, &parent) in (0..).zip(&self.parents) {
            self.tops.push(if parent == 0 { place } else { self.tops[parent as usize] });
        }
        self.subtrees.clear();
        self.subtrees.resize(count, 0.0);
        for place in (1..count).rev() {
            let lost = self.subtrees[place] + survey.arcs.weight(self.nodes[place] as usize);
            self.subtrees[place] = lost;
            self.subtrees[self.parents[place] as usize] += lost;
            let is_relay = place >= self.first_relay;
            if is_relay || self.has_detour[place] {
                tally.relays.push((self.nodes[place], lost as f32));
            }
            if survey.has_flows && is_relay && !self.has_detour[place] {
                tally.flows.push((self.found_by[place], lost as f32));
            }
        }
    }

    fn price_blocked(&mut self, survey: &Survey, index: usize, tally: &mut Tally) {
        let arcs = survey.arcs;
        for at in 0..self.hit_nodes.len() {
            let v = self.hit_nodes[at];
            let period = if survey.watched.has[v as usize] { 1 } else { SELDOM };
            if (index + v as usize).is_multiple_of(period) {
                tally.relays.push((v, period as f32 * self.beyond(arcs, v, None)));
            }
        }
        for at in 0..self.hit_cuts.len() {
            let arc = self.hit_cuts[at];
            let v = arcs.heads[arc as usize];
            if self.places[v as usize] == 0 && !arcs.is_blocked[v as usize] {
                tally.flows.push((arc, self.beyond(arcs, v, None)));
            }
        }
    }

    /// Tries the watched nodes as seeds, and half as many others in turn.
    fn price_seeds(&mut self, survey: &Survey, index: usize, tally: &mut Tally) {
        if survey.seeder.count == 0 {
            return;
        }
        let (arcs, watched, n) = (survey.arcs, survey.watched, self.places.len());
        let turn = watched.nodes.len().div_ceil(2);
        let first = (survey.key % n as u64) as usize + index * turn;
        let others = (first..first + turn).map(|v| v % n).filter(|&v| !watched.has[v]);
        for v in watched.nodes.iter().copied().chain(others.map(|v| v as u32)) {
            let gain = match self.places[v as usize] {
                0 => self.beyond(arcs, v, None),
                _ => self.sole_gain(v).unwrap_or(0.0),
            };
            tally.gains.push((v, gain, 1.0));
        }
        self.draws += turn;
        for seed in &survey.seeder.seeds {
            if let (Some(heir), Some(gain)) = (seed.heir, self.sole_gain(seed.node)) {
                tally.estates.push((seed.node, gain));
                tally.bequests.push((seed.node, self.beyond(arcs, heir, Some(seed.node))));
            }
        }
    }

    /// What `v` adds, if it is a seed that no other seed reaches.
    fn sole_gain(&self, v: u32) -> Option<f32> {
        let place = self.places[v as usize] as usize;
        let is_sole = (1..self.first_relay).contains(&place) && !self.has_detour[place];
        is_sole.then(|| self.subtrees[place] as f32)
    }

    /// The weight that `start` would add to the cascade, once the seed `gone` is blocked.
    fn beyond(&mut self, arcs: &Arcs, start: u32, gone: Option<u32>) -> f32 {
        let Self { places, tops, is_probed, probed, key, draws, .. } = self;
        let gone = gone.map(|v| places[v as usize]);
        let is_new = |v: u32| match places[v as usize] {
            0 | HIT => true,
            place => gone.is_some_and(|gone| place != gone && tops[place as usize] == gone),
        };
        if !is_new(start) {
            return 0.0;
        }
        probed.push(start);
        is_probed[start as usize] = true;
        let (mut next, mut weight) = (0, 0.0);
        while let Some(&u) = probed.get(next) {
            weight += arcs.weight(u as usize);
            *draws += arcs.effort(u as usize);
            arcs.live(*key, u as usize, |arc| {
                let v = arcs.heads[arc];
                if !is_probed[v as usize] && arcs.passes(arc) && is_new(v) {
                    is_probed[v as usize] = true;
                    probed.push(v);
                }
            });
            next += 1;
        }
        probed.drain(..).for_each(|v| is_probed[v as usize] = false);
        weight as f32
    }
}
