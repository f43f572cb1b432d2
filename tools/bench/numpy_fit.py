"""The baseline for `fit`: the same model and bins, with NumPy, iminuit and k-means-constrained.

It does less than `fit`: it takes densities for cells' probabilities, knows which side the energy
scale is on, and has no uncertainties but Minuit's.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from iminuit import Minuit
from k_means_constrained import KMeansConstrained
from numpy.polynomial import Chebyshev
from numpy.typing import NDArray
from scipy.special import gammaln

Array = NDArray[Any]
EDGES = (1 - np.cos(np.linspace(0, np.pi, 129))) / 2
NODES, PRIOR = (EDGES[1:] + EDGES[:-1]) / 2, np.diff(EDGES)
GUARD = 0.02

# Of all inelastic events on a grid of hits and energies, for the given α and β.
Density = Callable[[Array, Array, Array], Array]


def moments_of(b: Array, n: Array, e: Array) -> list[Array]:
    """At each node: the hits' mean and variance, the energy's, and their correlation."""
    groups = 200
    order = np.argsort(b)[: len(b) // groups * groups].reshape(groups, -1)
    n, e, c_b = n[order], e[order], (np.arange(groups) + 0.5) / groups
    correlation = ((n * e).mean(1) - n.mean(1) * e.mean(1)) / (n.std(1) * e.std(1))

    def smooth(values: Array) -> Array:
        return np.asarray(Chebyshev.fit(c_b, values, 8, domain=(0, 1))(NODES))

    plain = [np.exp(smooth(np.log(m))) for m in (n.mean(1), n.var(1), e.mean(1), e.var(1))]
    return [*plain, np.tanh(smooth(np.arctanh(correlation)))]


def log_gamma(x: Array, mean: Array, variance: Array) -> Array:
    """Nodes are along the last axis. A negative mean reflects the axis."""
    k, rate = mean**2 / variance, mean / variance
    z = np.maximum(x * rate, 1e-100)
    return np.asarray((k - 1) * np.log(z) - z + (np.log(np.abs(rate)) - gammaln(k)))


def density(moments: list[Array], n: Array, e: Array, x: Array) -> Array:
    mean_n, var_n, mean_e, var_e, rho = moments
    a_n, b_n, a_e, b_e = x[:4]
    cov = a_n * a_e * rho * np.sqrt(var_n * var_e)
    var_n = np.maximum(a_n**2 * var_n + a_n * b_n * mean_n, 0.05 * a_n**2 * var_n)
    var_e = np.maximum(a_e**2 * var_e + a_e * b_e * mean_e, 0.05 * a_e**2 * var_e)
    mean_n, mean_e = a_n * mean_n, a_e * mean_e
    hits, energy = log_gamma(n[:, None], mean_n, var_n), log_gamma(e[:, None], mean_e, var_e)
    guard = (np.exp(hits) * PRIOR) @ np.exp(energy).T

    # Only the nodes that reach these hits.
    near = hits.max(0) > -46
    mean_n, var_n, mean_e, var_e, cov = (m[near] for m in (mean_n, var_n, mean_e, var_e, cov))
    scale = 10 * np.sqrt(var_n / var_e).max()
    mean_e, var_e, cov = scale * mean_e, scale**2 * var_e, scale * cov
    phi = np.arctan(2 * cov / (var_e - var_n)) / 2
    c, s = np.cos(phi), np.sin(phi)
    n, e = n[:, None, None], scale * e[:, None]
    exponent = log_gamma(
        c * n - s * e, c * mean_n - s * mean_e, c * c * var_n + s * s * var_e - 2 * s * c * cov
    )
    exponent += log_gamma(
        s * n + c * e, s * mean_n + c * mean_e, s * s * var_n + c * c * var_e + 2 * s * c * cov
    )
    return np.asarray(GUARD * guard + (1 - GUARD) * scale * (np.exp(exponent) @ PRIOR[near]))


def binned(n: Array, e: Array, anchor: float) -> tuple[Array, Array, Array]:
    """The counts above the anchor, and their edges."""
    n_edges = np.arange(anchor - 0.125, 1.3 * np.quantile(n, 0.995), 5.5)
    e_edges = np.linspace(0, 1.3 * np.quantile(e, 0.995), 49)
    return np.histogram2d(n, e, [n_edges, e_edges])


def maximise(
    counts: Array, expected_at: Callable[[Array], Array], start: dict[str, float]
) -> dict[str, float]:
    """Of the binned Poisson likelihood."""
    regulariser = 2e-3 * counts.mean()

    def deviance(x: Array) -> float:
        expected = expected_at(x) + regulariser
        return float(2 * np.sum(expected - (counts + regulariser) * np.log(expected)))

    minuit = Minuit(deviance, np.array(list(start.values())), name=list(start))
    minuit.errors = [0.1 if name.startswith("beta") else 0.01 for name in start]
    if not minuit.migrad().valid:
        raise RuntimeError("the baseline's fit did not converge")
    return dict(zip(start, minuit.values, strict=True))


def fit(n: Array, e: Array, model: Density, anchor: float) -> dict[str, float]:
    """Each bin of hits has two parts, as in `fit`."""
    counts, n_edges, e_edges = binned(n, e, anchor)
    n_parts = n_edges[0] + 5.5 / 2 * (np.arange(2 * len(counts)) + 0.5)
    e_centres = (e_edges[1:] + e_edges[:-1]) / 2
    area = 5.5 / 2 * e_edges[1]

    def expected(x: Array) -> Array:
        parts = model(n_parts, e_centres, x).reshape(len(counts), 2, -1)
        return np.asarray(parts.sum(1) * (area * len(n) / x[4]))

    start = {"alpha_n": 1, "beta_n": 0, "alpha_e": 1, "beta_e": 0, "epsilon": 0.75}
    return maximise(counts, expected, start)


def prepared_refit(model: Density, anchor: float) -> Callable[[Array, Array], dict[str, float]]:
    """As the daemon does: the two gains and ε, on a table of the cumulative distribution."""
    n_grid, e_grid = np.arange(anchor / 2, 400), np.arange(0, 800.0, 2)
    cells = 2 * model(n_grid[:-1] + 0.5, e_grid[:-1] + 1, np.array([1, 0, 1, 0]))
    table = np.pad(cells.cumsum(0).cumsum(1), ((1, 0), (1, 0)))

    def rows_at(values: Array, grid: Array, edges: Array) -> Array:
        position = np.clip((edges - grid[0]) / (grid[1] - grid[0]), 0, len(grid) - 1.001)
        row = position.astype(int)
        return np.asarray(values[row] + (position - row)[:, None] * (values[row + 1] - values[row]))

    def refit(n: Array, e: Array) -> dict[str, float]:
        counts, n_edges, e_edges = binned(n, e, anchor)

        def expected(x: Array) -> Array:
            corners = rows_at(rows_at(table, n_grid, n_edges / x[0]).T, e_grid, e_edges / x[1]).T
            return np.asarray(np.diff(np.diff(corners, axis=0), axis=1) * (len(n) / x[2]))

        return maximise(counts, expected, {"alpha_n": 1, "alpha_e": 1, "epsilon": 0.65})

    return refit


def classes(n: Array, e: Array, moments: list[Array], epsilon: float) -> Array:
    """Ten equal classes about the paper's centroids: one assignment, with no further iteration."""
    mean_n, var_n, mean_e, var_e, _ = moments
    noise = np.sqrt([var_n @ PRIOR, var_e @ PRIOR])
    c_b = epsilon * (np.arange(10) + 0.5) / 10
    centroids = np.column_stack([np.interp(c_b, NODES, mean) for mean in (mean_n, mean_e)])
    size = len(n) // 10
    means = KMeansConstrained(10, size, size + 1, init=centroids / noise, n_init=1, max_iter=1)
    return np.asarray(means.fit_predict(np.column_stack([n, e]) / noise))
