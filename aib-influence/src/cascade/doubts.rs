//! Discounts prices by their noise. Among thousands of open nodes and edges, some always look good.
//!
//! A running mean that keeps the part `m` of itself, and moves by `d` in a step, has a variance of
//! about the mean of `d^2` over `1 - m^2`.

use super::arcs::Arcs;
use super::prices::Worth;

/// The standard errors by which a held block is given the benefit of the doubt, and an open one not.
const CAUTION: f64 = 1.5;
/// The part of the earlier moves that a step keeps.
const MEMORY: f64 = 0.9;

#[derive(Default)]
pub(super) struct Doubts {
    /// For each node and then each arc, its last worth and a fading sum of its squared moves.
    history: Vec<[f64; 2]>,
    moves: f64,
}

impl Doubts {
    /// Takes the next `worth`, a running mean with this `memory`, and turns it in favour of what is held.
    pub fn hedge(&mut self, worth: &mut Worth, arcs: &Arcs, memory: f64) {
        let worths = worth.nodes.iter_mut().chain(&mut worth.arcs);
        if self.history.is_empty() {
            return self.history.extend(worths.map(|worth| [*worth, 0.0]));
        }
        self.moves = MEMORY * self.moves + 1.0;
        let scale = CAUTION / (self.moves * (1.0 - memory * memory)).sqrt();
        let are_held = arcs.is_blocked.iter().chain(&arcs.is_cut);
        for ((worth, [last, squares]), &is_held) in worths.zip(&mut self.history).zip(are_held) {
            *squares = MEMORY * *squares + (*worth - *last).powi(2);
            *last = *worth;
            let doubt = scale * squares.sqrt();
            if is_held {
                *worth += doubt;
            } else if *worth > 0.0 {
                // It stays above 0, so that a budget that is left over is still spent.
                *worth *= *worth / (*worth + doubt);
            }
        }
    }
}
