//! SVG pictures: a small network under attack, and line charts.
//!
//! The same input gives the same picture. Labels are always text, never markup.
//!
//! ```
//! use aib_influence::picture::{Chart, Panel};
//!
//! let panel = Panel::new("Karate club", "Blocked nodes", "Influence")
//!     .with_series("degree", [(0.0, 33.0), (3.0, 19.0)])
//!     .with_series("exact", [(0.0, 33.0), (3.0, 17.0)]);
//! let svg = Chart::new("Defences compared").with_panel(panel).svg();
//! assert!(svg.contains(">degree</text>"));
//! ```

mod axis;
mod chart;
mod drawing;
mod layout;
mod outcome;
mod svg;
#[cfg(test)]
mod tests;

pub use chart::{Chart, Panel};
pub use drawing::Drawing;
#[doc(hidden)]
pub use outcome::to_error;
