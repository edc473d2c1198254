//! Models for testing solvers, in a form that can be evaluated without the library.

use aib_model::Player::Leader;
use aib_model::{Builder, Domain, Expr, Milp, Sense, Var};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

pub const INF: f64 = f64::INFINITY;

/// `lower <= coefs . x <= upper`.
pub type Row = (f64, Vec<f64>, f64);

#[derive(Clone, Debug)]
pub struct Dense {
    pub sense: Sense,
    pub constant: f64,
    /// Each variable's cost and domain.
    pub columns: Vec<(f64, Domain)>,
    pub rows: Vec<Row>,
}

impl Dense {
    pub fn new(sense: Sense, columns: &[(f64, Domain)], rows: &[(f64, &[f64], f64)]) -> Self {
        let rows = rows.iter().map(|&(lower, coefs, upper)| (lower, coefs.to_vec(), upper));
        Self { sense, constant: 0.0, columns: columns.to_vec(), rows: rows.collect() }
    }

    pub fn milp(&self) -> Milp {
        let mut builder = Builder::new();
        let vars: Vec<Var> = (self.columns.iter().enumerate())
            .map(|(index, column)| builder.var(Leader, &format!("v{index}"), column.1))
            .collect();
        let sum = |coefs: &[f64]| {
            let mut expr = Expr::new();
            coefs.iter().zip(&vars).for_each(|(&coef, &var)| _ = expr.add(coef, var));
            expr
        };
        for (index, (lower, coefs, upper)) in self.rows.iter().enumerate() {
            builder.row(Leader, &format!("r{index}"), *lower, &sum(coefs), *upper);
        }
        builder.objective(Leader, self.sense, sum(&self.costs()).add_constant(self.constant));
        builder.build_milp().unwrap()
    }

    pub fn costs(&self) -> Vec<f64> {
        self.columns.iter().map(|column| column.0).collect()
    }

    /// The optimum over all points, for bounded integer variables.
    pub fn enumerate(&self) -> Option<f64> {
        let mut points = vec![Vec::new()];
        for (_, domain) in &self.columns {
            let values = domain.lower.ceil() as i32..=domain.upper.floor() as i32;
            let extend = |value| points.iter().map(move |p| [&p[..], &[f64::from(value)]].concat());
            points = values.flat_map(extend).collect();
        }
        points.retain(|x| self.rows.iter().all(|row| (row.0..=row.2).contains(&dot(&row.1, x))));
        let values = points.iter().map(|point| self.constant + dot(&self.costs(), point));
        values.reduce(if self.sense == Sense::Minimize { f64::min } else { f64::max })
    }

    /// A small model over bounded integers, with every sense of row.
    pub fn random(seed: u64) -> Self {
        let mut rng = Pcg64::seed_from_u64(seed);
        let mut draw = |least: i32, most: i32| f64::from(rng.random_range(least..=most));
        let columns: Vec<_> = (0..draw(2, 6) as usize)
            .map(|_| (draw(-20, 20) / 4.0, Domain::integer(draw(-2, 0), draw(0, 2))))
            .collect();
        let rows = (0..draw(1, 5) as usize).map(|_| {
            let (coefs, side) = (columns.iter().map(|_| draw(-4, 4)).collect(), draw(-4, 4));
            match draw(0, 5) as u8 {
                0 => (side, coefs, side),
                1 => (side, coefs, side + draw(1, 6)),
                2 | 3 => (side, coefs, INF),
                _ => (-INF, coefs, side),
            }
        });
        let rows = rows.collect();
        let sense = if draw(0, 1) == 0.0 { Sense::Minimize } else { Sense::Maximize };
        Self { sense, constant: draw(-9, 9), columns, rows }
    }

    /// A market split instance of Cornuejols and Dawande, which no branch and bound solves in
    /// hours. A planted point meets its rows. With `slack`, any point does at a price, so
    /// solutions are easy to find, and the optimum is the constant 7.
    pub fn market_split(slack: bool) -> (Self, Vec<f64>) {
        Self::split(8, 70, slack)
    }

    /// A smaller one, which takes some search and has many optima.
    pub fn many_optima() -> Self {
        Self::split(2, 30, false).0
    }

    fn split(height: usize, width: usize, slack: bool) -> (Self, Vec<f64>) {
        let mut rng = Pcg64::seed_from_u64(1);
        let planted: Vec<f64> = (0..width).map(|_| rng.random_range(0..2).into()).collect();
        let mut columns = vec![(0.0, Domain::BINARY); planted.len()];
        let mut rows: Vec<Row> = Vec::new();
        for row in 0..height {
            let mut coefs: Vec<f64> =
                planted.iter().map(|_| rng.random_range(1..100).into()).collect();
            let side = dot(&coefs, &planted);
            if slack {
                coefs.resize(planted.len() + 2 * row, 0.0);
                coefs.extend([1.0, -1.0]);
                columns.extend([(1.0, Domain::continuous(0.0, INF)); 2]);
            }
            rows.push((side, coefs, side));
        }
        (Self { sense: Sense::Minimize, constant: 7.0, columns, rows }, planted)
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
