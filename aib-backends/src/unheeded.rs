//! Warnings for the options that a solver cannot honour.

use aib_model::Options;

/// The options that a solver is told of. The default is none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Heeds {
    pub deadline: bool,
    pub gap: bool,
    pub absolute_gap: bool,
    pub threads: bool,
    pub seed: bool,
    pub start: bool,
    pub log: bool,
    pub raw: bool,
}

/// One warning for each option that is set and not heeded.
pub(crate) fn warnings(name: &str, heeds: Heeds, options: &Options) -> Vec<String> {
    let late = "has no time limit, so at the deadline it is abandoned with all that it has found";
    [
        (!heeds.deadline && options.deadline.is_some(), late),
        (!heeds.gap && options.gap > 0.0, "ignores the gap"),
        (!heeds.absolute_gap && options.absolute_gap > 0.0, "ignores the absolute gap"),
        (!heeds.threads && options.threads.is_some(), "ignores the number of threads"),
        (!heeds.seed && options.seed != 0, "ignores the seed"),
        (!heeds.start && !options.start.is_empty(), "ignores the start"),
        (!heeds.log && options.log, "has no log"),
        (!heeds.raw && !options.raw.is_empty(), "ignores raw options"),
    ]
    .into_iter()
    .filter(|(unheeded, _)| *unheeded)
    .map(|(_, what)| format!("{name} {what}"))
    .collect()
}
