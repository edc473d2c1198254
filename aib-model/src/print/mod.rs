//! Models as people read them: every stage becomes a [`Sheet`], which is set as text or as LaTeX.

mod latex;
mod layout;
mod notebook;
mod text;

use std::fmt;

use crate::model::program::{Column, Objective};
use crate::model::range::Range;
use crate::passes::{Bounded, Dualized, Reformulation, Relaxed};
use crate::{Bilevel, Level, Milp, Program, Var};

struct Sheet<'a> {
    program: &'a Program,
    /// The model with its indicator rows and sets, if it is linear.
    milp: Option<&'a Milp>,
    sections: Vec<Section>,
    /// The game with its levels and duals, if it is one.
    game: Option<&'a Bilevel>,
    /// Bounds on columns, each with its reason.
    findings: Vec<(usize, Range, &'static str)>,
}

/// One level's part.
struct Section {
    level: Level,
    /// Words for another level's objective, to which `objective` is added.
    shares: Option<&'static str>,
    objective: Objective,
}

impl Section {
    fn new(level: Level, objective: &Objective) -> Self {
        Self { level, shares: None, objective: objective.clone() }
    }

    fn sharing(level: Level, words: &'static str, besides: Objective) -> Self {
        Self { level, shares: Some(words), objective: besides }
    }
}

impl<'a> Sheet<'a> {
    fn single(program: &'a Program) -> Self {
        let sections = vec![Section::new(Level::Leader, &program.objective)];
        Self { program, milp: None, sections, game: None, findings: Vec::new() }
    }

    fn linear(milp: &'a Milp) -> Self {
        Self { milp: Some(milp), ..Self::single(milp) }
    }

    fn bounded(bounded: &'a Bounded) -> Self {
        Self { findings: bounded.findings().collect(), ..Self::single(&bounded.dualized) }
    }

    fn game(game: &'a Bilevel) -> Self {
        let (leader, follower) = (&game.objective, &*game.follower);
        let nothing = |sense| Objective { sense, ..Objective::default() };
        let sections = if game.has_recourse() {
            let terms =
                leader.terms.iter().copied().chain(follower.terms.iter().map(|it| it.scaled(-1.0)));
            let cost =
                Objective::new(leader.sense, terms.collect(), leader.constant - follower.constant);
            vec![
                Section::sharing(Level::Leader, "the recourse's objective", cost),
                Section::sharing(
                    Level::Follower,
                    "the recourse's objective",
                    nothing(follower.sense),
                ),
                Section::new(
                    Level::Recourse,
                    &Objective { sense: leader.sense, ..follower.clone() },
                ),
            ]
        } else if (&leader.terms, leader.constant) == (&follower.terms, follower.constant) {
            let first =
                Section::sharing(Level::Leader, "the follower's objective", nothing(leader.sense));
            vec![first, Section::new(Level::Follower, follower)]
        } else {
            vec![Section::new(Level::Leader, leader), Section::new(Level::Follower, follower)]
        };
        Self { program: game, milp: None, sections, game: Some(game), findings: Vec::new() }
    }

    fn row_level(&self, row: usize) -> Level {
        self.game.map_or(Level::Leader, |game| game.row_level(row))
    }

    /// A level's columns but for duals, in runs that share a family and a domain.
    fn runs(&self, level: Level) -> Vec<Vec<Column>> {
        let belongs = |game: &Bilevel, at| {
            game.level(Var::at(at)) == level && game.duals.row_of(at).is_none()
        };
        let columns = (0..self.program.columns.len())
            .filter(|&at| self.game.is_none_or(|game| belongs(game, at)));
        let columns: Vec<Column> = columns.map(|at| self.program.columns[at]).collect();
        let alike = |a: &Column, b: &Column| (a.name.family, a.domain) == (b.name.family, b.domain);
        columns.chunk_by(alike).map(Vec::from).collect()
    }
}

macro_rules! printable {
    ($($type:ty, |$model:ident| $sheet:expr;)*) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $model = self;
                f.write_str(&layout::set::<text::Text>(&$sheet))
            }
        }

        impl $type {
            /// The model as a whole LaTeX document.
            pub fn latex(&self) -> String {
                let $model = self;
                layout::set::<latex::Latex>(&$sheet)
            }

            /// One formula for a notebook, which leaves out most of a large model.
            #[doc(hidden)]
            pub fn formula(&self) -> String {
                let $model = self;
                layout::set::<notebook::Notebook>(&$sheet)
            }
        }
    )*};
}

printable! {
    Bilevel, |game| Sheet::game(game);
    Relaxed, |relaxed| Sheet::game(&relaxed.game());
    Dualized, |dualized| Sheet::single(dualized);
    Bounded, |bounded| Sheet::bounded(bounded);
    Reformulation, |reformulation| Sheet::linear(reformulation.milp());
    Milp, |milp| Sheet::linear(milp);
}
