//! Solves a model with SOS1 sets of two columns on any solver: the tree branches on them.

use std::sync::Arc;

use super::record::Record;
use super::scale::Scale;
use super::tree::{self, Best, Change, Clause, Division, Layout, Problem, Rule, Spot};
use crate::answer::tolerance;
use crate::model::Sos1;
use crate::model::program::Objective;
use crate::solver::Stop;
use crate::structure::Facts;
use crate::{Answer, Bilevel, Domain, Method, Milp, Options, Result, Solver, Status};

impl Milp {
    /// Whether it has sets, each of two columns, and no indicator rows.
    pub(super) fn has_only_pairs(&self) -> bool {
        let is_pair = |set: &Sos1| matches!(set.columns[..], [first, second] if first != second);
        !self.sets.is_empty() && self.sets.iter().all(is_pair) && self.conditions.is_empty()
    }

    /// What [`solve_pairs`](Self::solve_pairs) finds, as the answer of a single level.
    pub(super) fn solve_by_tree(&self, solver: &dyn Solver, options: &Options) -> Result<Answer> {
        if self.degenerate_outcome().is_some_and(|it| it.stop == Stop::Infeasible) {
            return Ok(Answer::new(Status::Infeasible));
        }
        // The search would take a start that meets the rows, whatever the sets say.
        let found = self.solve_pairs(solver, &options.clone().with_start([]))?;
        let mut answer = Answer { method: None, worst_case: None, objective: found.value, ..found };
        let unused = || format!("{} has no SOS1 sets, so the start is not used", solver.name());
        answer.warn((!options.start.is_empty()).then(unused));
        Ok(answer)
    }

    /// Like [`solve`](Self::solve), for a model whose sets are all pairs.
    pub(crate) fn solve_pairs(&self, solver: &dyn Solver, options: &Options) -> Result<Answer> {
        if self.sets.is_empty() {
            return self.solve(solver, options);
        }
        let mut program = self.program.clone();
        let scale = Scale::of(&self.objective);
        scale.inspect(|scale| scale.apply(&mut program.objective));
        // A game without a follower is a model of one level.
        let facts = Facts::new(&Bilevel::new(program, Objective::default()));
        let search = |options: &Options| {
            let (layout, problem) = self.problem(&facts.game);
            let mut record = Record::new(&facts, solver, options, Method::Kkt)?;
            let problem = Arc::new(problem);
            let rule = Pairs { layout, problem: problem.clone(), solver, options };
            tree::search(&mut record, problem, rule)?;
            record.finish()
        };
        scale.map_or_else(|| search(options), |scale| scale.solve(options, search))
    }

    fn problem(&self, scaled: &Bilevel) -> (Layout, Problem) {
        let (layout, mut problem) = Layout::new(self.columns.iter().map(|column| column.domain));
        self.each_row().for_each(|(head, terms)| layout.push_row(&mut problem, head, terms));
        let (objective, sign) = (&scaled.objective, self.sense().sign());
        let costs = layout.linear(&objective.terms, sign);
        problem.set_objective(&costs.terms, costs.constant + sign * objective.constant);
        for set in &self.sets {
            if set.columns.iter().any(|&it| self.columns[it].domain.fixed() == Some(0.0)) {
                continue;
            }
            let open = set.columns.iter().filter_map(|&column| layout.column(column));
            let zero = |var: usize| match problem.lower[var] < 0.0 {
                true => Change { var, lower: 0.0, upper: 0.0 },
                false => Change::at_most(var, 0.0),
            };
            match open.map(zero).collect::<Vec<_>>()[..] {
                [] => problem.is_empty = true,
                [only] => problem.pairs.push([only, only]),
                [first, second, ..] => problem.pairs.push([first, second]),
            }
        }
        (layout, problem)
    }

    /// The linear program around a solution: its integers are fixed, and so is a zero of each set.
    /// Its vertices meet the rows far more exactly than a mixed-integer solution does.
    pub(crate) fn piece(&self, values: &[f64]) -> Self {
        let mut piece = Self::new(self.program.clone());
        for (column, &value) in piece.program.columns.iter_mut().zip(values) {
            if column.domain.integer {
                column.domain = Domain::continuous(value, value);
            }
        }
        for set in &self.sets {
            let zero =
                set.columns.iter().min_by(|&&a, &&b| values[a].abs().total_cmp(&values[b].abs()));
            zero.inspect(|&&zero| {
                piece.program.columns[zero].domain = Domain::continuous(0.0, 0.0)
            });
        }
        piece
    }
}

/// Every point that meets the rows, the integers and the pairs is a solution.
#[derive(Clone)]
struct Pairs<'a> {
    layout: Layout,
    problem: Arc<Problem>,
    solver: &'a dyn Solver,
    options: &'a Options,
}

impl Pairs<'_> {
    fn offer(&self, values: &[f64], best: &mut Best) {
        let value = self.problem.value(values);
        best.offer(value, self.layout.point(values), tolerance(value) / 2.0);
    }
}

impl Rule for Pairs<'_> {
    fn inspect(&mut self, spot: &Spot, best: &mut Best) -> Result<Vec<Clause>> {
        if spot.is_optimal && spot.is_whole {
            let values = spot.rounded(&self.problem);
            if self.problem.admits(&values) {
                self.offer(&values, best);
            }
        }
        Ok(Vec::new())
    }

    fn divide(&mut self, spot: &Spot, best: &mut Best) -> Result<Division> {
        let offer = |values: &[f64], best: &mut Best| self.offer(values, best);
        tree::settle(&self.problem, spot, (self.solver, self.options), best, offer)
    }
}
