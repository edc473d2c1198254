//! Tests that cross crates, in one binary so that they link once.
mod files;
mod graph_files;
