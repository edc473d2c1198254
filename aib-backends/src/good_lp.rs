//! Any solver of `good_lp`.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use aib_model::solver::{Outcome, Stop};
use aib_model::{Error, Milp, Options, Result, Sense, Solver, Var};
use good_lp::solvers::{ObjectiveDirection, WithTimeLimit};
use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution, SolutionStatus, SolverModel, Variable,
    WithInitialSolution, WithMipGap, variable,
};

use crate::convert::bounds;
use crate::unheeded::{Heeds, warnings};
use crate::worker;

/// A solver of [`good_lp`], which must handle integer variables if the model has any.
///
/// `good_lp` has no option that all its solvers share, so each is passed on only after its
/// method here was called. An option that is not passed on gives a warning. There is never a
/// dual bound. A solver that overstays its deadline or is cancelled is left running on its thread.
///
/// ```
/// let solver = aib_backends::GoodLp::new("microlp", good_lp::microlp).with_time_limit().with_gap();
/// ```
pub struct GoodLp<S: good_lp::Solver> {
    name: String,
    /// Locked only while it makes an empty model.
    solver: Arc<Mutex<S>>,
    time_limit: Option<Setter<S::Model, f64>>,
    gap: Option<Attempt<S::Model, f32>>,
    start: Option<Setter<S::Model, Start>>,
}

type Setter<Model, Value> = fn(Model, Value) -> Model;
type Attempt<Model, Value> = fn(Model, Value) -> Option<Model>;
type Start = Vec<(Variable, f64)>;

impl<S: good_lp::Solver> GoodLp<S> {
    /// `solver`, called `name` in messages. What it calls optimal is taken as optimal, so one
    /// whose default gap is not 0 needs [`with_gap`](Self::with_gap).
    pub fn new(name: impl Into<String>, solver: S) -> Self {
        let solver = Arc::new(Mutex::new(solver));
        Self { name: name.into(), solver, time_limit: None, gap: None, start: None }
    }

    /// Passes on the deadline.
    pub fn with_time_limit(self) -> Self
    where
        S::Model: WithTimeLimit,
    {
        Self { time_limit: Some(WithTimeLimit::with_time_limit), ..self }
    }

    /// Passes on the relative gap, also where it is 0.
    pub fn with_gap(self) -> Self
    where
        S::Model: WithMipGap,
    {
        Self { gap: Some(|model, gap| model.with_mip_gap(gap).ok()), ..self }
    }

    /// Passes on the start.
    pub fn with_start(self) -> Self
    where
        S::Model: WithInitialSolution,
    {
        Self { start: Some(WithInitialSolution::with_initial_solution), ..self }
    }

    /// Whether this is a program behind `lp-solvers`. Those count time in whole seconds, call
    /// every solution optimal, and may call an unbounded model infeasible.
    fn is_program() -> bool {
        S::name().contains("lp_solvers")
    }
}

impl<S> GoodLp<S>
where
    S: good_lp::Solver,
    S::Model: SolverModel<Error = ResolutionError>,
{
    fn solve(&self, milp: &Milp, options: &Options) -> Result<Outcome> {
        let (mut model, vars) = translate(milp, &self.solver);
        if let Some(set) = self.gap {
            let refused = || Error::solver(&self.name, "it refused the gap");
            model = set(model, options.gap as f32).ok_or_else(refused)?;
        }
        if let Some(set) = self.start.filter(|_| !options.start.is_empty()) {
            let start = options.start.iter().flat_map(|&(var, value)| vars[var.index()].at(value));
            model = set(model, start.collect());
        }
        let mut seconds = f64::INFINITY;
        if let (Some(set), Some(left)) = (self.time_limit, options.remaining()) {
            seconds = left.as_secs_f64();
            seconds = if Self::is_program() { seconds.floor().max(1.0) } else { seconds };
            model = set(model, seconds);
        }
        let began = Instant::now();
        let result = model.solve();
        let late = began.elapsed().as_secs_f64() >= seconds;
        let stop = match &result {
            _ if late && Self::is_program() => Stop::Limit,
            Ok(solution) => match solution.status() {
                SolutionStatus::Optimal => Stop::Solved,
                SolutionStatus::GapLimit if options.gap > 0.0 => Stop::Solved,
                _ => Stop::Limit,
            },
            Err(ResolutionError::Infeasible) if !Self::is_program() => Stop::Infeasible,
            Err(ResolutionError::Infeasible | ResolutionError::Unbounded) => {
                Stop::InfeasibleOrUnbounded
            }
            // Running out of time without a solution is an error like any other to `good_lp`.
            Err(_) if late => Stop::Limit,
            Err(error) => return Err(Error::solver(&self.name, error.to_string())),
        };
        let mut outcome = Outcome::new(stop);
        outcome.values =
            result.ok().map(|found| vars.iter().map(|var| var.value(&found)).collect());
        Ok(outcome)
    }
}

impl<S> Solver for GoodLp<S>
where
    S: good_lp::Solver + Send + 'static,
    S::Model: SolverModel<Error = ResolutionError>,
{
    fn name(&self) -> &str {
        &self.name
    }

    fn run(&self, milp: &Milp, options: &Options) -> Result<Outcome> {
        let this = self.clone();
        let mut outcome = worker::run(&self.name, milp, options, move |milp, options, _| {
            this.solve(milp, options)
        })?;
        let heeds = Heeds {
            deadline: self.time_limit.is_some(),
            gap: self.gap.is_some(),
            start: self.start.is_some(),
            ..Heeds::default()
        };
        outcome.warnings = warnings(&self.name, heeds, options);
        Ok(outcome)
    }
}

impl<S: good_lp::Solver> Clone for GoodLp<S> {
    fn clone(&self) -> Self {
        Self { name: self.name.clone(), solver: self.solver.clone(), ..*self }
    }
}

impl<S: good_lp::Solver> fmt::Debug for GoodLp<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GoodLp").field("name", &self.name).finish_non_exhaustive()
    }
}

/// A variable, or a free one as the difference of two that are at least 0.
///
/// microlp 0.6 pivots on a free variable even where its reduced cost is 0, and then calls a bounded
/// model unbounded. The potentials of a network are such variables.
#[derive(Clone, Copy)]
struct Column {
    plus: Variable,
    minus: Option<Variable>,
}

impl Column {
    fn at(self, value: f64) -> Start {
        match self.minus {
            Some(minus) => vec![(self.plus, value.max(0.0)), (minus, (-value).max(0.0))],
            None => vec![(self.plus, value)],
        }
    }

    fn value(self, solution: &impl Solution) -> f64 {
        solution.value(self.plus) - self.minus.map_or(0.0, |minus| solution.value(minus))
    }
}

/// `milp` as a model of `solver`, and its variables by column.
fn translate<S: good_lp::Solver>(milp: &Milp, solver: &Mutex<S>) -> (S::Model, Vec<Column>) {
    let mut problem = ProblemVariables::new();
    let vars: Vec<Column> = (milp.vars().map(|var| milp.domain(var)))
        .map(|domain| {
            let (lower, upper) = bounds(domain);
            let is_free = !domain.integer && lower.is_infinite() && upper.is_infinite();
            if is_free && S::name() == "Microlp" {
                let [plus, minus] = [(); 2].map(|()| problem.add(variable().min(0)));
                return Column { plus, minus: Some(minus) };
            }
            let definition = variable().min(lower).max(upper);
            let plus = problem.add(if domain.integer { definition.integer() } else { definition });
            Column { plus, minus: None }
        })
        .collect();
    let direction = match milp.sense() {
        Sense::Minimize => ObjectiveDirection::Minimisation,
        Sense::Maximize => ObjectiveDirection::Maximisation,
    };
    // A relative gap depends on the objective's constant.
    let objective = sum(milp.objective_terms(), &vars) + milp.objective_constant();
    let problem = problem.optimise(direction, objective);
    let mut model = solver.lock().unwrap_or_else(PoisonError::into_inner).create_model(problem);
    for row in milp.rows().filter(|&row| milp.terms(row).len() > 0) {
        let ((lower, upper), terms) = (milp.limits(row), sum(milp.terms(row), &vars));
        if lower == upper {
            model.add_constraint(terms.eq(upper));
            continue;
        }
        if lower.is_finite() {
            model.add_constraint(terms.clone().geq(lower));
        }
        if upper.is_finite() {
            model.add_constraint(terms.leq(upper));
        }
    }
    (model, vars)
}

fn sum(terms: impl Iterator<Item = (f64, Var)>, vars: &[Column]) -> Expression {
    let mut sum = Expression::default();
    for (coef, var) in terms {
        let Column { plus, minus } = vars[var.index()];
        sum.add_mul(coef, plus);
        minus.into_iter().for_each(|minus| sum.add_mul(-coef, minus));
    }
    sum
}
