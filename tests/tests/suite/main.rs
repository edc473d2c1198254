//! Tests that cross crates, in one binary so that they link once.

mod conflicts;
mod conformance;
mod cuts;
mod defender;
mod experiments;
mod files;
mod gallery;
mod general;
mod graph_files;
mod improve;
mod instances;
mod kkt;
mod latex;
mod passes;
mod published;
mod stages;
mod threads;
