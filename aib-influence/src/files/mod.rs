//! Networks, weights and defences in the files that people have.
//!
//! ```
//! use aib_influence::files::{GraphReader, read_weights};
//! use aib_model::files::Text;
//!
//! let edges = Text::decode("friends.csv", "Source;Target\nAnn;Bo\nBo;Cy\n", None)?;
//! let (net, summary) = GraphReader::new().parse(&edges)?;
//! assert_eq!((net.node_count(), net.edge_count()), (3, 2));
//! eprintln!("{summary}");
//!
//! let (net, _) = read_weights(net, &Text::decode("weights.txt", "Bo 2,5\n", None)?)?;
//! assert_eq!(net.nodes().map(|v| net.weight(v)).collect::<Vec<_>>(), [1.0, 2.5, 1.0]);
//! # Ok::<(), aib_model::Error>(())
//! ```

mod adjacency;
mod blocked;
mod columns;
mod counts;
mod delimiter;
mod dimacs;
mod doubts;
mod draft;
mod edge_list;
mod foreign;
mod format;
mod gexf;
mod gml;
mod graphml;
mod grid;
mod header;
#[doc(hidden)]
pub mod held;
mod json;
mod labels;
mod matrix;
mod matrix_market;
mod pajek;
mod probabilities;
mod reader;
mod rivals;
mod rows;
mod signs;
mod summary;
mod table;
#[cfg(test)]
mod tests;
mod total;
mod weights;
mod workbook;
mod write;
mod xml;

pub use blocked::{read_defence, read_sources};
pub use format::Format;
pub use reader::GraphReader;
pub use summary::Summary;
pub use weights::read_weights;
pub(crate) use write::spreadsheet_cell;
pub use write::{write_edges, write_edges_with, write_weights, write_weights_with};
