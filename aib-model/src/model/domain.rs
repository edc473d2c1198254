//! The small words of a model: who decides, in which direction, and over which values.

/// One of the two players.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Player {
    /// Acts first. A single-level model has only a leader.
    Leader,
    /// Sees the leader's decision, and answers as well as it can.
    Follower,
}

/// The direction of an objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sense {
    /// Smaller is better.
    #[default]
    Minimize,
    /// Larger is better.
    Maximize,
}

impl Sense {
    /// The factor that turns an objective of this sense into one to minimize.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Minimize => 1.0,
            Self::Maximize => -1.0,
        }
    }

    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Minimize => Self::Maximize,
            Self::Maximize => Self::Minimize,
        }
    }
}

/// The values that a variable may take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Domain {
    /// The least value, or minus infinity.
    pub lower: f64,
    /// The greatest value, or infinity.
    pub upper: f64,
    /// Whether only whole numbers count.
    pub integer: bool,
}

impl Domain {
    /// 0 or 1.
    pub const BINARY: Self = Self::integer(0.0, 1.0);
    pub(crate) const NON_NEGATIVE: Self = Self::continuous(0.0, f64::INFINITY);
    pub(crate) const FREE: Self = Self::continuous(f64::NEG_INFINITY, f64::INFINITY);

    /// All numbers from `lower` to `upper`, either of which may be infinite.
    pub const fn continuous(lower: f64, upper: f64) -> Self {
        Self { lower, upper, integer: false }
    }

    /// The whole numbers from `lower` to `upper`, either of which may be infinite.
    pub const fn integer(lower: f64, upper: f64) -> Self {
        Self { lower, upper, integer: true }
    }

    /// The same values, with an integer variable's bounds rounded inwards.
    pub(crate) fn rounded(self) -> Self {
        if self.integer && self != Self::BINARY {
            Self::integer((self.lower - 1e-9).ceil() + 0.0, (self.upper + 1e-9).floor())
        } else {
            self
        }
    }

    /// The one value of a variable that has no choice.
    pub(crate) fn fixed(self) -> Option<f64> {
        let Self { lower, upper, .. } = self.rounded();
        (lower == upper).then_some(lower)
    }

    /// Whether the values are exactly 0 and 1.
    pub(crate) fn is_binary(self) -> bool {
        self.rounded() == Self::BINARY
    }

    /// The value that lies nearest to `value`.
    pub(crate) fn nearest(self, value: f64) -> f64 {
        let Self { lower, upper, integer } = self.rounded();
        (if integer { value.round() } else { value }).max(lower).min(upper) + 0.0
    }
}
