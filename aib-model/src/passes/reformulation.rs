//! The end of the passes: one mixed-integer model, and the way from its solutions to the game's.

use std::path::Path;
use std::sync::Arc;

use super::explain::Report;
use super::way_back::WayBack;
use super::{Dualized, Relaxed};
use crate::model::literal::Literal;
use crate::{Bilevel, Formulation, Milp, Result, Solution, Var};

/// A min-max game as one mixed-integer model.
#[derive(Clone, Debug)]
pub struct Reformulation {
    pub(super) milp: Milp,
    pub(super) relaxed: Relaxed,
    pub(super) report: Report,
    back: Arc<WayBack>,
    /// Each column's position before dominated duals were dropped.
    kept: Vec<u32>,
    /// The substituted duals, each with the literal and the coefficient to add to it.
    lifts: Vec<(usize, (Literal, f64))>,
}

impl Bilevel {
    /// Runs all four [passes](crate::passes).
    pub fn reformulate(&self, formulation: Formulation) -> Result<Reformulation> {
        self.relax().reformulate(formulation)
    }
}

impl Relaxed {
    /// Runs the other three passes.
    pub(crate) fn reformulate(&self, formulation: Formulation) -> Result<Reformulation> {
        self.dualize()?.bound_duals().linearize(formulation)
    }
}

impl Reformulation {
    pub(super) fn new(
        milp: Milp,
        dualized: &Dualized,
        kept: Vec<u32>,
        lifts: Vec<(usize, (Literal, f64))>,
        report: Report,
    ) -> Self {
        Self {
            milp,
            relaxed: dualized.relaxed.clone(),
            report,
            back: dualized.back.clone(),
            kept,
            lifts,
        }
    }

    /// The model. It has handles of its own: see [`map_back`](Self::map_back).
    pub fn milp(&self) -> &Milp {
        &self.milp
    }

    /// Writes the model, as [`Milp::write`] does.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        self.milp.write(path)
    }

    /// Whether the model's optimum is proved to be the game's: the follower lost nothing by
    /// relaxation, and no bound was assumed.
    pub fn is_exact(&self) -> bool {
        self.relaxed.is_exact() && !self.is_assumed()
    }

    /// The leader's decision and the follower's duals, by the game's handles, from a solution of
    /// the model.
    pub fn map_back(&self, solution: &Solution) -> Solution {
        let size = self.kept.last().map_or(0, |&last| last as usize + 1);
        let mut point = vec![0.0; size.max(self.back.dual_columns().end)];
        for (column, &old) in self.kept.iter().enumerate() {
            point[old as usize] = solution.get(Var::at(column)).unwrap_or(f64::NAN);
        }
        for &(dual, (literal, size)) in &self.lifts {
            point[dual] += size * literal.at(&point);
        }
        self.back.solution(&point)
    }

    /// A decision, by the game's handles, as a start for the model. A leader variable that it
    /// leaves out takes its value nearest to 0.
    pub fn map_forward(
        &self,
        decision: impl IntoIterator<Item = (Var, f64)>,
    ) -> Result<Vec<(Var, f64)>> {
        let point = self.game().point(decision)?;
        let leader = self.back.leader.iter().enumerate();
        Ok(leader.map(|(column, &old)| (Var::at(column), point[old as usize])).collect())
    }

    pub(crate) fn is_assumed(&self) -> bool {
        self.report.is_assumed()
    }

    pub(crate) fn game(&self) -> &Bilevel {
        &self.relaxed.stated
    }
}
