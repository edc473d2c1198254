//! The figures of `docs/benchmarks.md`, printed as Markdown. Arguments choose sections by name.

mod cascades;
mod compile;
mod exact;
mod experts;
mod families;
mod field;
mod formulation;
mod generation;
mod instances;
mod large;
mod levels;
mod measure;
mod pairs;
mod sampling;

const SECTIONS: &[(&str, fn())] = &[
    ("large", large::run),
    ("floors", large::floors),
    ("pruned", large::pruned),
    ("cascades", cascades::run),
    ("baselines", cascades::against_baselines),
    ("sources", cascades::sources),
    ("million", cascades::million),
    ("formulation", formulation::run),
    ("exact", exact::against_the_paper),
    ("reach", exact::reach),
    ("sampling", sampling::run),
    ("instances", instances::run),
    ("experts", experts::classics),
    ("markets", experts::markets::run),
    ("unplanned", experts::unplanned),
    ("spellings", experts::spellings),
    ("evaluations", experts::attacks::evaluations),
    ("field", field::run),
    ("families", families::run),
    ("pairs", pairs::run),
    ("levels", levels::run),
    ("generation", generation::against_hand_written),
    ("python", generation::from_python),
    ("scaling", generation::scaling),
    ("compile", compile::run),
];

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [word, who, graph] = &words[..]
        && word == generation::CHILD
    {
        return generation::child(who, graph);
    }
    let names: Vec<_> = SECTIONS.iter().map(|section| section.0).collect();
    if let Some(unknown) = words.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("there is no section `{unknown}`; choose from {}", names.join(", "));
        std::process::exit(2);
    }
    for &(name, run) in SECTIONS {
        if words.is_empty() || words.iter().any(|word| word == name) {
            println!("\n## {name}");
            run();
        }
    }
}
