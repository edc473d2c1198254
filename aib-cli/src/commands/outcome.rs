//! How `block` and `attack` show a defence and the attack on it.

use std::path::Path;

use aib_influence::picture::{Drawing, to_error};
use aib_influence::{Attack, Attacker, Defence, Network, NodeIndex};
use aib_model::files::write_whole;
use aib_model::words::listed;

use crate::failure::Result;
use crate::report::{Report, rounded};

pub fn add_size(report: &mut Report, net: &Network) {
    report.key("nodes", net.node_count()).key("edges", net.edge_count());
}

pub fn add_value(report: &mut Report, net: &Network, attack: &Attack) {
    let total: f64 = net.nodes().map(|v| net.weight(v)).sum();
    let mut text = rounded(attack.value);
    if let Some(error) = attack.standard_error {
        text += &format!(" (standard error {error:.2})");
    }
    if let Some(ceiling) = attack.ceiling.filter(|&ceiling| ceiling > attack.value) {
        text += &format!(" to {}", rounded(ceiling));
    }
    report.line("influence", format!("{text} of {}", rounded(total)));
    report.key("value", attack.value).key("value_ceiling", attack.ceiling);
    report.key("standard_error", attack.standard_error);
}

/// Adds what an attack gets with no blocking, with as many digits as `attack` deserves.
pub fn add_unblocked(report: &mut Report, value: Option<f64>, attack: &Attack) {
    if let Some(value) = value {
        let text = match attack.standard_error {
            Some(error) => format!("about {}", to_error(value, error.max(value / 100.0))),
            None => format!("at least {}", rounded(value)),
        };
        report.line("unblocked", text);
    }
    report.key("value_unblocked", value);
}

pub fn add_nodes(report: &mut Report, net: &Network, defence: &Defence, attack: &Attack) {
    let labels = |nodes: &[NodeIndex]| nodes.iter().map(|&v| net.label(v)).collect::<Vec<_>>();
    let shown = |nodes: &[NodeIndex]| labels(nodes).into_iter().map(listed).collect::<Vec<_>>();
    let ends = || defence.edges.iter().map(|&(u, v)| [u, v]);
    add_size(report, net);
    report.list("blocked", &shown(&defence.nodes)).key("blocked", labels(&defence.nodes));
    if !defence.edges.is_empty() {
        let link = if net.is_directed() { " -> " } else { " -- " };
        report.list("edges", &ends().map(|ends| shown(&ends).join(link)).collect::<Vec<_>>());
    }
    report.key("blocked_edges", ends().map(|ends| labels(&ends)).collect::<Vec<_>>());
    report.list("seeds", &shown(&attack.seeds)).key("seeds", labels(&attack.seeds));
}

/// Starts the picture, if one is wanted, so that a network too large for it fails before the work.
pub fn start_drawing<'a>(
    net: &'a Network,
    path: Option<&'a Path>,
) -> Result<Option<(Drawing<'a>, &'a Path)>> {
    Ok(path.map(|path| Drawing::new(net).map(|drawing| (drawing, path))).transpose()?)
}

/// `seed` is the random seed of the attack, whose cascades shade the nodes.
pub fn finish_drawing(
    started: Option<(Drawing<'_>, &Path)>,
    defence: &Defence,
    (attacker, attack): (&Attacker, &Attack),
    seed: u64,
) -> Result<()> {
    let Some((drawing, path)) = started else { return Ok(()) };
    let svg = drawing
        .with_defence(defence)
        .with_seeds(attack.seeds.iter().copied())
        .with_reached(attack.reached.iter().copied())
        .with_outcome(attacker, (attack.value, attack.standard_error), seed)?
        .svg()?;
    Ok(write_whole(path, |out| out.write_all(svg.as_bytes()))?)
}
