//! A builder as bytes, to send to another process that runs the same version.
//!
//! The bytes are the version, the contents and their checksum. Indices lose their type on the way:
//! a member keeps only the text of its name.

use std::sync::Arc;

use super::{Builder, Goal};
use crate::model::names::{Members, Name, Names};
use crate::model::program::{Column, Head, Objective};
use crate::model::term::Term;
use crate::model::{Condition, Sos1};
use crate::{Domain, Error, Level, Result, Row, Sense, Var};

const VERSION: &str = concat!("aib ", env!("CARGO_PKG_VERSION"), "\n");
const LEVELS: [Level; 3] = [Level::Leader, Level::Follower, Level::Recourse];
const SENSES: [Sense; 2] = [Sense::Minimize, Sense::Maximize];

#[doc(hidden)]
impl Builder {
    /// All that was declared. A mistake that the builder holds is left out.
    pub fn to_bytes(&self) -> Vec<u8> {
        let program = &self.program;
        let mut out = Out { bytes: VERSION.into(), names: &program.names };
        out.list(0..program.names.count(), |out, at| out.text(program.names.stem(at as u32)));
        out.list(program.columns.iter().zip(&self.levels.columns), |out, (column, &level)| {
            let Domain { lower, upper, integer } = column.domain;
            out.name(column.name).whole(level as usize).real(lower).real(upper);
            out.whole(integer.into())
        });
        out.list(program.each_row().zip(&self.levels.rows), |out, ((head, terms), &level)| {
            out.name(head.name).whole(level as usize).real(head.lower).real(head.upper).terms(terms)
        });
        for goal in self.goals() {
            out.list(goal, |out, goal| {
                out.whole(goal.sense as usize).terms(&goal.terms).real(goal.constant)
            });
        }
        out.list(&self.declared, |out, &(row, bound)| out.whole(row.index()).real(bound));
        out.list(self.duals.iter(), |out, (var, row)| out.whole(var.index()).whole(row.index()));
        out.list(&self.conditions, |out, (&row, when)| {
            out.whole(row).whole(when.column).whole(when.value.into())
        });
        out.list(&self.sets, |out, set| {
            out.name(set.name).list(&set.columns, |out, &column| out.whole(column))
        });
        out.whole(self.has_recourse.into());
        out.bytes.extend(checksum(&out.bytes));
        out.bytes
    }

    /// The builder that gave these bytes.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let read = || {
            let (rest, sum) = bytes.split_last_chunk()?;
            let bytes = rest.strip_prefix(VERSION.as_bytes()).filter(|_| checksum(rest) == *sum)?;
            In { bytes, members: Vec::new() }.builder()
        };
        let version = VERSION.trim_end();
        read().ok_or_else(|| {
            Error::Invalid(format!("the model is damaged, or does not come from {version}"))
        })
    }
}

fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut sum = flate2::Crc::new();
    sum.update(bytes);
    sum.sum().to_le_bytes()
}

struct Out<'a> {
    bytes: Vec<u8>,
    names: &'a Names,
}

impl Out<'_> {
    fn whole(&mut self, number: usize) -> &mut Self {
        self.bytes.extend((number as u32).to_le_bytes());
        self
    }

    fn real(&mut self, number: f64) -> &mut Self {
        self.bytes.extend(number.to_le_bytes());
        self
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.whole(text.len()).bytes.extend(text.as_bytes());
        self
    }

    fn name(&mut self, name: Name) -> &mut Self {
        let (text, stem) = (self.names.text(name), self.names.stem(name.family));
        self.whole(name.family as usize).text(&text[stem.len()..])
    }

    fn terms(&mut self, terms: &[Term]) -> &mut Self {
        self.list(terms, |out, it| out.real(it.coef).whole(it.column()).whole(it.factor as usize))
    }

    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        let items: Vec<T> = items.into_iter().collect();
        self.whole(items.len());
        items.into_iter().fold(self, |out, item| write(out, item))
    }
}

struct In<'a> {
    bytes: &'a [u8],
    /// By family, what follows the stem in each name so far.
    members: Vec<Vec<String>>,
}

impl In<'_> {
    fn builder(mut self) -> Option<Builder> {
        let mut builder = Builder::new();
        let (program, levels) = (&mut builder.program, &mut builder.levels);
        for stem in self.list(Self::text)? {
            program.names.add(stem, Members::Single);
            self.members.push(Vec::new());
        }
        for _ in 0..self.whole()? {
            let (name, level) = (self.name()?, self.one_of(LEVELS)?);
            let domain = Domain { lower: self.real()?, upper: self.real()?, integer: self.flag()? };
            program.columns.push(Column { domain, player: level.player(), name });
            levels.columns.push(level);
        }
        for _ in 0..self.whole()? {
            let (name, level) = (self.name()?, self.one_of(LEVELS)?);
            let head = Head::new(name, self.real()?, self.real()?);
            program.push_row(Head { player: level.player(), ..head }, self.terms()?);
            levels.rows.push(level);
        }
        (builder.leader, builder.follower) = (self.goal()?, self.goal()?);
        (builder.recourse, builder.cost) = (self.goal()?, self.goal()?);
        builder.declared = self.list(|it| Some((Row::at(it.whole()?), it.real()?)))?;
        for _ in 0..self.whole()? {
            builder.duals.push(Var::at(self.whole()?), Row::at(self.whole()?));
        }
        for _ in 0..self.whole()? {
            let (row, column) = (self.whole()?, self.whole()?);
            builder.conditions.insert(row, Condition { column, value: self.flag()? });
        }
        builder.sets =
            self.list(|it| Some(Sos1 { name: it.name()?, columns: it.list(Self::whole)? }))?;
        builder.has_recourse = self.flag()?;
        for (family, members) in self.members.into_iter().enumerate() {
            builder.program.names.set_members(family as u32, Members::Listed(members.into()));
        }
        builder.take_names();
        Some(builder)
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.bytes.split_off(..N)?.try_into().ok()
    }

    fn whole(&mut self) -> Option<usize> {
        Some(u32::from_le_bytes(self.take()?) as usize)
    }

    fn real(&mut self) -> Option<f64> {
        self.take().map(f64::from_le_bytes)
    }

    fn one_of<T: Copy, const N: usize>(&mut self, choices: [T; N]) -> Option<T> {
        choices.get(self.whole()?).copied()
    }

    fn flag(&mut self) -> Option<bool> {
        self.one_of([false, true])
    }

    fn text(&mut self) -> Option<String> {
        let length = self.whole()?;
        String::from_utf8(self.bytes.split_off(..length)?.into()).ok()
    }

    fn name(&mut self) -> Option<Name> {
        let (family, text) = (self.whole()?, self.text()?);
        let members = self.members.get_mut(family)?;
        members.push(text);
        Some(Name { family: family as u32, member: members.len() as u32 - 1 })
    }

    fn terms(&mut self) -> Option<Vec<Term>> {
        self.list(|it| {
            Some(Term { coef: it.real()?, column: it.whole()? as u32, factor: it.whole()? as u32 })
        })
    }

    fn goal(&mut self) -> Option<Goal> {
        let read =
            |it: &mut Self| Some(Objective::new(it.one_of(SENSES)?, it.terms()?, it.real()?));
        Some(self.list(read)?.pop().map(Arc::new))
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.whole()?).map(|_| read(self)).collect()
    }
}
