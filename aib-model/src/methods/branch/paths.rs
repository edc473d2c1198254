//! The nodes of the search. Each is a path of sides, and paths share their beginnings.

use super::side::Side;

/// The last link of a path. The root has none.
pub(super) type Node = Option<usize>;

struct Link {
    before: Node,
    side: Side,
    /// The reply that the side comes from.
    reply: Option<usize>,
}

#[derive(Default)]
pub(super) struct Paths(Vec<Link>);

impl Paths {
    pub fn sides(&self, node: Node) -> impl Iterator<Item = &Side> {
        self.links(node).map(|link| &link.side)
    }

    /// Whether the path has branched on this reply.
    pub fn has_used(&self, node: Node, reply: usize) -> bool {
        self.links(node).any(|link| link.reply == Some(reply))
    }

    pub fn extend(&mut self, before: Node, side: Side, reply: Option<usize>) -> Node {
        self.0.push(Link { before, side, reply });
        Some(self.0.len() - 1)
    }

    /// Divides a node by the first of `sides` that a point violates. Returns those parts, and the
    /// part that meets all sides.
    pub fn divide(
        &mut self,
        mut node: Node,
        sides: Vec<Side>,
        reply: Option<usize>,
    ) -> (Vec<Node>, Node) {
        let mut parts = Vec::new();
        for side in sides {
            parts.push(self.extend(node, side.negated(), reply));
            node = self.extend(node, side, reply);
        }
        (parts, node)
    }

    fn links(&self, node: Node) -> impl Iterator<Item = &Link> {
        let link = |node: Node| node.map(|at| &self.0[at]);
        std::iter::successors(link(node), move |last| link(last.before))
    }
}
