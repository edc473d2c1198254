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
mod knapsack;
mod latex;
mod passes;
mod published;
mod solutions;
mod stages;
mod threads;
