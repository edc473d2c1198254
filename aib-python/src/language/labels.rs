//! The keys of a family as text. Keys that differ get labels that differ, even if they print alike.

use std::collections::{HashMap, HashSet};

use pyo3::prelude::*;
use pyo3::types::PyString;

/// A single variable or row has none.
pub type Labels<'py> = Option<Vec<Bound<'py, PyString>>>;

pub fn keys(labels: &[Bound<'_, PyString>]) -> impl Iterator<Item = String> + use<> {
    distinct(labels.iter().map(|label| label.to_string_lossy().into_owned()).collect()).into_iter()
}

/// The labels, with `#2`, `#3` and so on after those that came before.
#[pyfunction]
pub fn distinct(mut labels: Vec<String>) -> Vec<String> {
    let mut taken = HashSet::with_capacity(labels.len());
    let repeats: Vec<_> = (0..labels.len()).filter(|&at| !taken.insert(&*labels[at])).collect();
    let mut counts = HashMap::new();
    let rename = |at: usize| loop {
        let count = counts.entry(&labels[at]).or_insert(1);
        *count += 1;
        let label = format!("{}#{count}", labels[at]);
        if !taken.contains(&*label) {
            return (at, label);
        }
    };
    let renamed: Vec<_> = repeats.into_iter().map(rename).collect();
    renamed.into_iter().for_each(|(at, label)| labels[at] = label);
    labels
}
