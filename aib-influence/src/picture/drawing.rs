use aib_model::{Error, Result};

use super::layout;
use super::svg::{INK, KEY, MARGIN, Point, Svg, escaped, shortened, text_width};
use crate::{Defence, Network, NodeIndex};

const MAX_NODES: usize = 500;
const MAX_EDGES: usize = 10_000;
const HALF_HEIGHT: f64 = 11.0;
/// A longer label is cut short, and shows whole under the pointer.
const WIDEST_LABEL: f64 = 180.0;
const NARROWEST_PAGE: f64 = 640.0;

/// A picture of a small network, with what is blocked, seeded and reached.
///
/// The layout depends on the network alone, so pictures of different defences line up.
#[derive(Clone, Debug)]
#[must_use]
pub struct Drawing<'a> {
    pub(super) net: &'a Network,
    title: String,
    pub(super) defence: Defence,
    pub(super) seeds: Vec<NodeIndex>,
    reached: Vec<NodeIndex>,
    chances: Vec<f64>,
}

impl<'a> Drawing<'a> {
    /// Starts a picture of `net`. It fails above 500 nodes or 10,000 edges.
    pub fn new(net: &'a Network) -> Result<Self> {
        let (nodes, edges) = (net.node_count(), net.edge_count());
        if nodes > MAX_NODES || edges > MAX_EDGES {
            return Err(Error::Invalid(format!(
                "a picture holds up to {MAX_NODES} nodes and {MAX_EDGES} edges, but this network \
                 has {nodes} and {edges}"
            )));
        }
        let (title, defence, seeds, reached, chances) = Default::default();
        Ok(Self { net, title, defence, seeds, reached, chances })
    }

    /// Sets the line above the picture.
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Marks the blocked nodes and edges.
    pub fn with_defence(self, defence: &Defence) -> Self {
        Self { defence: defence.clone(), ..self }
    }

    /// Marks the attacker's seeds.
    pub fn with_seeds(self, seeds: impl IntoIterator<Item = NodeIndex>) -> Self {
        Self { seeds: seeds.into_iter().collect(), ..self }
    }

    /// Marks the nodes that the attack reaches. Seeds among them still show as seeds.
    pub fn with_reached(self, reached: impl IntoIterator<Item = NodeIndex>) -> Self {
        Self { reached: reached.into_iter().collect(), ..self }
    }

    /// Shades each node, in order, by its chance of being reached.
    pub fn with_chances(self, chances: impl IntoIterator<Item = f64>) -> Self {
        Self { chances: chances.into_iter().collect(), ..self }
    }

    /// The SVG file's text. It fails if a marked node or edge is not in the network.
    pub fn svg(&self) -> Result<String> {
        let net = self.net;
        let (roles, links) = self.styles()?;
        let labels: Vec<_> = net.nodes().map(|v| shortened(net.label(v), WIDEST_LABEL)).collect();
        let half = |label: &String| [(text_width(label) / 2.0 + 5.0).max(HALF_HEIGHT), HALF_HEIGHT];
        let halves: Vec<_> = labels.iter().map(half).collect();
        let (mut centres, size) = layout::place(net, &halves);

        let mut svg = Svg::default();
        let width = (size[0] + 2.0 * MARGIN).max(NARROWEST_PAGE);
        let top = svg.title(&self.title, width);
        for [x, y] in &mut centres {
            (*x, *y) = (*x + (width - size[0]) / 2.0, *y + top);
        }
        for link in LINKS {
            for ((u, v), _) in net.edges().zip(&links).filter(|(_, own)| **own == link) {
                let (from, to) = (centres[u.index()], centres[v.index()]);
                link.draw(&mut svg, from, to, net.is_directed().then_some(halves[v.index()]));
            }
        }
        for v in 0..net.node_count() {
            svg.add(format_args!("<g><title>{}</title>", escaped(net.label(NodeIndex::new(v)))));
            roles[v].draw(&mut svg, centres[v], halves[v]);
            svg.text(centres[v], "middle", &format!(r#"fill="{}""#, roles[v].ink), &labels[v]);
            svg.add(format_args!("</g>"));
        }
        let bottom = legend(&mut svg, &roles, &links, [width, top + size[1] + MARGIN]);
        Ok(svg.finish([width, bottom + MARGIN]))
    }

    /// The look of each node and of each edge.
    fn styles(&self) -> Result<(Vec<Role>, Vec<Link>)> {
        let net = self.net;
        let blocked = self.defence.mask(net)?;
        let mut roles = vec![SPARED; net.node_count()];
        for (role, &chance) in roles.iter_mut().zip(&self.chances) {
            *role =
                SHADES.iter().find(|(least, _)| chance >= *least).map_or(SPARED, |shade| shade.1);
        }
        let marks = [(&self.reached, REACHED), (&self.seeds, SEED), (&self.defence.nodes, BLOCKED)];
        for (nodes, role) in marks {
            for v in nodes.iter().map(|v| v.index()) {
                *roles.get_mut(v).ok_or_else(|| {
                    Error::Invalid(format!("the attack has node {v}, which the network lacks"))
                })? = role;
            }
        }
        let cut: foldhash::HashSet<_> =
            self.defence.edges.iter().map(|&(u, v)| net.edge(u, v)).collect();
        let link = |(u, v): (NodeIndex, NodeIndex)| match () {
            _ if cut.contains(&(u, v)) => CUT,
            _ if blocked[u.index()] || blocked[v.index()] => DEAD,
            _ => OPEN,
        };
        Ok((roles, net.edges().map(link).collect()))
    }
}

fn legend(svg: &mut Svg, roles: &[Role], links: &[Link], place: Point) -> f64 {
    fn tally<T: PartialEq + Copy>(kinds: &[T], all: &[T]) -> Vec<(T, usize)> {
        let counts =
            kinds.iter().map(|kind| (*kind, all.iter().filter(|own| *own == kind).count()));
        counts.filter(|(_, count)| *count > 0).collect()
    }
    let (roles, links) = (tally(&ROLES, roles), tally(&[CUT, DEAD], links));
    let names = roles.iter().map(|(role, count)| (role.name, count));
    let names = names.chain(links.iter().map(|(link, count)| (link.name, count)));
    let names: Vec<_> = names.map(|(name, count)| format!("{name} ({count})")).collect();
    svg.legend(&names, place, |svg, entry, [x, y]| match roles.get(entry) {
        Some((role, _)) => role.draw(svg, [x + 4.0, y], [11.0, 8.0]),
        None => {
            links[entry - roles.len()].0.draw(svg, [x - KEY / 2.0, y], [x + KEY / 2.0, y], None)
        }
    })
}

/// Roles differ in shape, outline and lightness, so that they survive without colour.
#[derive(Clone, Copy, PartialEq)]
struct Role {
    name: &'static str,
    fill: &'static str,
    ink: &'static str,
    outline: f64,
    corner: f64,
}

const SPARED: Role =
    Role { name: "not reached", fill: "white", ink: INK, outline: 0.8, corner: 1.0 };
const REACHED: Role = Role { name: "reached by a seed", fill: "#fbcf8e", ..SPARED };
const SEED: Role = Role { name: "seed", fill: "#c24e00", ink: "white", outline: 2.5, corner: 1.0 };
const BLOCKED: Role =
    Role { name: "blocked", fill: "#005a8f", ink: "white", corner: 0.1, ..SPARED };
/// Each shade with the least chance that gets it.
const SHADES: [(f64, Role); 5] = [
    (0.75, Role { name: "reached in 75% or more", fill: "#f08c28", ..SPARED }),
    (0.5, Role { name: "reached in 50 to 75%", fill: "#f7ad5a", ..SPARED }),
    (0.25, Role { name: "reached in 25 to 50%", fill: "#fbcb8c", ..SPARED }),
    (0.05, Role { name: "reached in 5 to 25%", fill: "#fde4c0", ..SPARED }),
    (f64::MIN_POSITIVE, Role { name: "reached in under 5%", fill: "#fff6e8", ..SPARED }),
];
const ROLES: [Role; 9] = [
    BLOCKED,
    SEED,
    REACHED,
    SHADES[0].1,
    SHADES[1].1,
    SHADES[2].1,
    SHADES[3].1,
    SHADES[4].1,
    SPARED,
];

impl Role {
    fn draw(self, svg: &mut Svg, [x, y]: Point, [w, h]: Point) {
        let Self { fill, outline, corner, .. } = self;
        let (x, y, radius, w, h) = (x - w, y - h, corner * h, 2.0 * w, 2.0 * h);
        svg.add(format_args!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{w:.1}" height="{h:.1}" rx="{radius:.1}" fill="{fill}" stroke="{INK}" stroke-width="{outline}"/>"#
        ));
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Link {
    name: &'static str,
    colour: &'static str,
    width: f64,
    dashes: &'static str,
}

const OPEN: Link = Link { name: "edge", colour: "#808080", width: 1.0, dashes: "none" };
const DEAD: Link =
    Link { name: "edge of a blocked node", colour: "#a9c7da", dashes: "2 3", ..OPEN };
const CUT: Link = Link { name: "blocked edge", colour: "#005a8f", width: 2.5, dashes: "7 4" };
/// From the back to the front.
const LINKS: [Link; 3] = [DEAD, OPEN, CUT];

impl Link {
    /// With `target`, the half size of the box around `to`, an arrowhead ends at that box.
    fn draw(self, svg: &mut Svg, from: Point, to: Point, target: Option<Point>) {
        let Self { colour, width, dashes, .. } = self;
        let style =
            format!(r#"stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}""#);
        svg.line(&[from, to], &style);
        let Some([w, h]) = target else { return };
        let (dx, dy) = (from[0] - to[0], from[1] - to[1]);
        let length = (dx * dx + dy * dy).sqrt();
        let (dx, dy) = (dx / length, dy / length);
        let tip = (w / dx.abs()).min(h / dy.abs());
        let corners = [(tip, 0.0), (tip + 8.0, 2.0 + width), (tip + 8.0, -2.0 - width)];
        let corners = corners.map(|(along, across)| {
            format!(
                "{:.1},{:.1}",
                to[0] + along * dx - across * dy,
                to[1] + along * dy + across * dx
            )
        });
        svg.add(format_args!(r#"<polygon points="{}" fill="{colour}"/>"#, corners.join(" ")));
    }
}
