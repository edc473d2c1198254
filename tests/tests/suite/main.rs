//! Tests that cross crates, in one binary so that they link once.

mod conflicts;
mod conformance;
mod files;
mod general;
mod graph_files;
mod instances;
mod kkt;
mod threads;
