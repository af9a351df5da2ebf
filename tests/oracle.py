"""Dense formulas written straight from the definitions. They share no code with the package."""

import networkx as nx
import numpy as np


def edge_list(G):
    return list(G.edges(keys=True) if G.is_multigraph() else G.edges)


def incidence_and_adjacency(G, weight="weight", number=float):
    """Return X and A; with number=Fraction, in exact arithmetic."""
    index = {node: at for at, node in enumerate(G)}
    dtype = float if number is float else object
    X = np.zeros((len(G), G.number_of_edges()), dtype)
    A = np.zeros((len(G), len(G)), dtype)
    for e, (u, v, data) in enumerate(G.edges(data=True)):
        for near, far in ((u, v), (v, u)):
            X[index[near], e] += number(data.get(weight, 1))
            A[index[near], index[far]] += number(data.get(weight, 1))
    return X, A


def line_graph(G, kind, weight="weight", number=float):
    X, A = incidence_and_adjacency(G, weight, number)
    if kind == "E1":
        V = np.array([row / row.sum() if row.any() else row for row in X]).reshape(X.shape)
        return V.T @ A @ V
    M = np.zeros((X.shape[1],) * 2, X.dtype)
    for row in X:
        s, q = row.sum(), (row * row).sum()
        if np.count_nonzero(row) >= (1 if kind == "E" else 2):
            divisor = number(1) if kind == "C" else s if kind == "E" else s - q / s
            M += np.outer(row, row) / divisor
    if kind != "E":
        np.fill_diagonal(M, 0)
    return M


def modularity(M, labels, resolution=1):
    total = M.sum()
    if total == 0:
        return 0.0
    together = np.equal.outer(labels, labels)
    expected = np.outer(M.sum(axis=1), M.sum(axis=0)) / total
    return float((M - resolution * expected)[together].sum() / total)


def edge_modularity(G, labels, kind="E", resolution=1, weight="weight"):
    return modularity(line_graph(G, kind, weight), labels, resolution)


def adjacency(G, weight="weight"):
    """Return A, in which an undirected loop counts twice."""
    A = nx.to_numpy_array(G, weight=weight)
    return A if G.is_directed() else A + np.diag(np.diag(A))


def is_fixed_point(M, labels):
    """Return whether no row of M gives another label more weight than its own."""
    votes = M.astype(float) @ np.equal.outer(labels, np.arange(labels.max() + 1))
    return bool((votes[np.arange(len(labels)), labels] >= votes.max(axis=1) * (1 - 1e-8)).all())
