//! What an attack achieves, as a drawing shows it.

use std::time::Duration;

use aib_model::words::rounded;
use aib_model::{Options, Result};

use super::Drawing;
use crate::Attacker;

/// The most time for the cascades that shade a drawing.
const SHADING: Duration = Duration::from_secs(1);

impl Drawing<'_> {
    /// Titles the picture with the value of the marked attack. If that has a standard error, the
    /// nodes are shaded by the cascades of this random `seed`, in place of the reached ones.
    #[doc(hidden)]
    pub fn with_outcome(
        self,
        attacker: &Attacker,
        (value, standard_error): (f64, Option<f64>),
        seed: u64,
    ) -> Result<Self> {
        let Some(error) = standard_error else {
            return Ok(self.with_title(format!("Influence {}", rounded(value))));
        };
        let options = Options::new().with_seed(seed).with_time_limit(SHADING);
        let chances = attacker.chances(self.net, &self.defence, &self.seeds, &options)?;
        let [value, error] = [value, error].map(|number| to_error(number, error));
        let title = format!("Influence {value} ± {error}");
        Ok(self.with_title(title).with_reached([]).with_chances(chances))
    }
}

/// `value`, up to the first digit of its standard error.
pub fn to_error(value: f64, error: f64) -> String {
    if !error.is_normal() {
        return rounded(value);
    }
    let place = error.log10().floor();
    let (unit, decimals) = (10_f64.powf(place), (-place).max(0.0) as usize);
    format!("{:.decimals$}", (value / unit).round() * unit)
}
