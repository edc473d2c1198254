//! An expression as it was written: a tree that shares its parts.
//!
//! An operator costs the same whatever the size of its operands, so `sum()` takes linear time.
//! Nothing recurses down a sum. Factors are applied from the root down, as the macro applies them,
//! so both round alike.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::handles::Column;

#[derive(Clone)]
pub enum Tree {
    Number(f64),
    Column(Arc<Column>),
    Branch(Arc<Branch>),
}

pub struct Branch {
    /// Greater than that of any part.
    serial: u64,
    /// The most variables in one term.
    degree: u8,
    operator: Operator,
    parts: Parts,
}

/// An operator's parts need no allocation of their own.
enum Parts {
    One([Tree; 1]),
    Two([Tree; 2]),
    Many(Vec<Tree>),
}

impl Parts {
    fn all(&self) -> &[Tree] {
        match self {
            Self::One(parts) => parts,
            Self::Two(parts) => parts,
            Self::Many(parts) => parts,
        }
    }

    /// Moves out the branches.
    fn release(&mut self, orphans: &mut Vec<Arc<Branch>>) {
        let parts: &mut [Tree] = match self {
            Self::One(parts) => parts,
            Self::Two(parts) => parts,
            Self::Many(parts) => parts,
        };
        for part in parts {
            if let Tree::Branch(branch) = std::mem::replace(part, Tree::Number(0.0)) {
                orphans.push(branch);
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Operator {
    Sum,
    Difference,
    Times(f64),
    Over(f64),
    /// Of two parts of degree 1, which thus hold no product.
    Product,
}

/// A number times up to two variables. Only a product has the second.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub coef: f64,
    pub columns: [Option<&'a Arc<Column>>; 2],
}

impl Tree {
    pub fn sum(parts: Vec<Self>) -> Self {
        Self::branch(Operator::Sum, Parts::Many(parts))
    }

    pub fn plus(self, other: Self) -> Self {
        Self::branch(Operator::Sum, Parts::Two([self, other]))
    }

    pub fn minus(self, other: Self) -> Self {
        Self::branch(Operator::Difference, Parts::Two([self, other]))
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self::branch(Operator::Times(factor), Parts::One([self]))
    }

    pub fn over(self, divisor: f64) -> Self {
        Self::branch(Operator::Over(divisor), Parts::One([self]))
    }

    /// The product, unless it would multiply more than two variables.
    pub fn times(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (&Self::Number(factor), rest) | (rest, &Self::Number(factor)) => {
                Some(rest.clone().scaled(factor))
            }
            _ => (self.degree() + other.degree() == 2).then(|| {
                Self::branch(Operator::Product, Parts::Two([self.clone(), other.clone()]))
            }),
        }
    }

    fn branch(operator: Operator, parts: Parts) -> Self {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let degree = match operator {
            Operator::Product => 2,
            _ => parts.all().iter().map(Self::degree).max().unwrap_or(0),
        };
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let tree = Self::Branch(Arc::new(Branch { serial, degree, operator, parts }));
        if degree > 0 {
            return tree;
        }
        let mut total = 0.0;
        tree.visit(1.0, &mut |term| total += term.coef);
        Self::Number(total)
    }

    fn degree(&self) -> u8 {
        match self {
            Self::Number(_) => 0,
            Self::Column(_) => 1,
            Self::Branch(branch) => branch.degree,
        }
    }

    /// What a variable shares with its copies, and a larger expression with nothing else.
    pub fn identity(&self) -> Option<u64> {
        match self {
            Self::Number(_) => None,
            Self::Column(column) => Some(column.handle.id),
            Self::Branch(branch) => Some(branch.serial),
        }
    }

    /// Gives `each` the terms of `scale` times this. They may repeat.
    ///
    /// They come as they were written, but a branch that comes again waits until all its parents
    /// have added their scales. So none is opened more than twice, where otherwise
    /// `wealth = wealth + rate * wealth` would double the work in each period.
    pub fn visit<'a>(&'a self, scale: f64, each: &mut dyn FnMut(Term<'a>)) {
        let mut stack = vec![(self, scale)];
        let (mut seen, mut waiting) = (BTreeSet::new(), BTreeMap::<u64, (&Branch, f64)>::new());
        let mut comes_again =
            |it: &Arc<Branch>| Arc::strong_count(it) > 1 && !seen.insert(it.serial);
        loop {
            while let Some((tree, scale)) = stack.pop() {
                match tree {
                    Self::Number(number) => each(Term { coef: scale * number, columns: [None; 2] }),
                    Self::Column(it) => each(Term { coef: scale, columns: [Some(it), None] }),
                    Self::Branch(branch) if comes_again(branch) => {
                        waiting.entry(branch.serial).or_insert((branch, 0.0)).1 += scale;
                    }
                    Self::Branch(branch) => branch.open(scale, &mut stack, each),
                }
            }
            let Some((_, (branch, scale))) = waiting.pop_last() else { return };
            branch.open(scale, &mut stack, each);
        }
    }

    /// The terms of `scale` times this, as [`visit`](Self::visit) gives them.
    pub fn terms(&self, scale: f64) -> Vec<Term<'_>> {
        let mut terms = Vec::new();
        self.visit(scale, &mut |term| terms.push(term));
        terms
    }
}

impl Branch {
    fn open<'a>(
        &'a self,
        scale: f64,
        stack: &mut Vec<(&'a Tree, f64)>,
        each: &mut dyn FnMut(Term<'a>),
    ) {
        let parts = self.parts.all();
        match self.operator {
            Operator::Sum => stack.extend(parts.iter().rev().map(|part| (part, scale))),
            Operator::Difference => stack.extend([(&parts[1], -scale), (&parts[0], scale)]),
            Operator::Times(factor) => stack.push((&parts[0], scale * factor)),
            Operator::Over(divisor) => stack.push((&parts[0], scale / divisor)),
            Operator::Product => {
                let right = parts[1].terms(1.0);
                parts[0].visit(scale, &mut |a| right.iter().for_each(|b| each(a.times(b))));
            }
        }
    }
}

impl Drop for Branch {
    /// Takes the parts apart in a loop, since a long sum is too deep for the stack.
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.parts.release(&mut orphans);
        while let Some(orphan) = orphans.pop() {
            if let Some(mut branch) = Arc::into_inner(orphan) {
                branch.parts.release(&mut orphans);
            }
        }
    }
}

impl Term<'_> {
    /// The product of two terms of at most one variable each.
    fn times(self, other: &Self) -> Self {
        let (a, b) = (self.columns[0], other.columns[0]);
        Self { coef: self.coef * other.coef, columns: [a.or(b), a.and(b)] }
    }
}
