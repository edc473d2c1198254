//! Tests that cross crates, in one binary so that they link once.

mod conflicts;
mod conformance;
mod cuts;
mod defender;
mod files;
mod general;
mod graph_files;
mod improve;
mod instances;
mod kkt;
mod passes;
mod published;
mod threads;
