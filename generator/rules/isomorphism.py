"""Isomorphism of patterns under permutations of pegs and of explicit colors, decided by nauty."""

from threading import Lock

import pynauty

from generator.rules.patterns import STAR, Pattern

# Where each peg goes, and where each explicit color goes.
Symmetry = tuple[tuple[int, ...], tuple[int, ...]]

# Calls of pynauty from two threads at once corrupt the heap.
_nauty = Lock()


def _graph(pattern: Pattern) -> tuple[pynauty.Graph, tuple[int, ...]]:
    """An undirected graph of a normalized pattern, and the sizes of its classes of vertices.

    The classes are pegs, colors, (peg, color) pairs and clauses. A star is the absence of a pair.
    """
    pegs, colors, clauses = pattern.pegs, pattern.colors, pattern.clauses
    pairs = sorted({(peg, c) for clause in clauses for peg, c in enumerate(clause) if c != STAR})
    vertex = {pair: pegs + colors + i for i, pair in enumerate(pairs)}
    edges = {v: [peg, pegs + color] for (peg, color), v in vertex.items()}
    for v, clause in enumerate(clauses, pegs + colors + len(pairs)):
        edges[v] = [vertex[pair] for pair in enumerate(clause) if pair[1] != STAR]
    sizes = (pegs, colors, len(pairs), len(clauses))
    classes = [set(range(sum(sizes[:i]), sum(sizes[: i + 1]))) for i in range(4) if sizes[i]]
    graph = pynauty.Graph(sum(sizes), vertex_coloring=classes)
    graph.adjacency_dict.update(edges)  # the constructor would take longer to check them than nauty takes in all
    return graph, sizes


def canonical_key(pattern: Pattern) -> tuple[tuple[int, ...], bytes]:
    """Equal for two normalized patterns just when they are isomorphic."""
    graph, sizes = _graph(pattern)
    # nauty's certificate leaves out the sizes of the classes.
    with _nauty:
        return sizes, pynauty.certificate(graph)


def symmetries(pattern: Pattern) -> tuple[Symmetry, ...]:
    """Generators of a normalized pattern's automorphisms."""
    graph, (pegs, colors, _, _) = _graph(pattern)
    with _nauty:
        generators = pynauty.autgrp(graph)[0]
    return tuple((tuple(g[:pegs]), tuple(v - pegs for v in g[pegs : pegs + colors])) for g in generators)
