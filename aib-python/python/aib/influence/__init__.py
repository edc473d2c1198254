"""Blocking influence in a network: a defender blocks nodes, then an attacker seeds a rumour.

Each function takes a NetworkX graph or the path of a graph file, and answers in the graph's own
nodes. A file's nodes are its labels, as strings. Keywords are named as the command's flags, and
the same graph, `rng_seed` and `rounds` give the command's answer.

Self-loops and repeated edges are dropped. Ties go to the node that prints first, as a number if
all are integers, so the order in which a graph was built changes nothing.

Attacker:
    seeds: How many nodes the attacker may seed.
    sources: The nodes at which the rumour has already started, in place of `seeds`.
    diffusion: How influence spreads. Under "domination" a seed reaches itself and the nodes that
        it influences. "ic" is the independent cascade, "wic" the weighted cascade, with
        probability 1 / in-degree, and "lt" the linear threshold.
    probability: That of every edge under "ic". The default is 0.1.
    seeding: How seeds are chosen in a cascade: "auto", "celf" or "sampling".
    samples: The cascades behind each estimate. The default is 10,000.

Data:
    weights: What each node is worth to the attacker, by default 1: the name of a node attribute,
        a mapping or Series by node, or the `Path` of a file of `label weight`.
    edge_probability: Each edge's own probability under "ic", or its share under "lt": the name of
        an edge attribute, a file's column by name or by number from 1, or a mapping or Series by
        `(u, v)`. An undirected edge has it both ways unless each way is given.
    undirected: Whether every edge goes both ways, whatever the graph says.

Reading a file, where all is found from its contents by default:
    directed: Whether `u v` in a table lets only `u` influence `v`.
    format, header, delimiter, columns, sheet, encoding: As the command's flags.

Beside a graph file, a plain string serves as the path of any other file.
"""

from ._attack import attack, chances
from ._block import block
from ._compare import Comparison, compare
from ._game import game
from ._picture import Picture
from ._results import Attack, Blocking

__all__ = [
    "Attack",
    "Blocking",
    "Comparison",
    "Picture",
    "attack",
    "block",
    "chances",
    "compare",
    "game",
]
