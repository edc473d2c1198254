//! From the columns of a dualized game to the user's handles.

use crate::Solution;

/// What a dual belongs to.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    /// The side `sign * terms <= limit` of a row, or the whole of an equality.
    Row { row: u32, sign: i8 },
    /// The upper bound of a column that has both bounds.
    Bound { column: u32 },
}

/// A dualized game has the leader's columns, then the duals, then any others.
#[derive(Clone, Debug)]
pub(super) struct WayBack {
    /// The game's column behind each of the first columns.
    pub leader: Vec<u32>,
    pub duals: Vec<Origin>,
    /// The duals are this multiple of those of the follower's own objective.
    pub scale: f64,
    /// The game's numbers of columns and rows.
    pub size: (usize, usize),
}

impl WayBack {
    /// The duals, each with its column.
    pub fn each_dual(&self) -> impl Iterator<Item = (usize, Origin)> {
        (self.leader.len()..).zip(self.duals.iter().copied())
    }

    pub fn dual_columns(&self) -> std::ops::Range<usize> {
        self.leader.len()..self.leader.len() + self.duals.len()
    }

    /// The leader's decision and the follower's duals. What `point` lacks stays unknown.
    pub fn solution(&self, point: &[f64]) -> Solution {
        let at = |column: usize| point.get(column).copied().unwrap_or(f64::NAN);
        let mut values = vec![f64::NAN; self.size.0];
        for (column, &original) in self.leader.iter().enumerate() {
            values[original as usize] = at(column);
        }
        let mut prices = vec![None; self.size.1];
        for (column, origin) in self.each_dual() {
            if let Origin::Row { row, sign } = origin {
                *prices[row as usize].get_or_insert(0.0) +=
                    f64::from(sign) * at(column) / self.scale;
            }
        }
        Solution { values, duals: prices.iter().map(|price| price.unwrap_or(f64::NAN)).collect() }
    }
}
