"""The baseline's kernel for `fit --kernel mixture`: scikit-learn's EM, conditioned on b."""

import numpy as np
from numpy_fit import NODES, PRIOR, Array, Density
from sklearn.mixture import GaussianMixture

COMPONENTS = 24
# Those of `fit`: EM ends when an iteration gains less than this in ln L for each event.
TOLERANCE, MOST_ITERATIONS = 3e-5, 250


def density_of(b: Array, n: Array, e: Array) -> Density:
    spread = np.random.default_rng(1).uniform(-0.125, 0.125, (2, len(b)))
    points = np.column_stack([b, *np.sqrt(np.abs(np.array([n, e]) + spread))])
    em = GaussianMixture(COMPONENTS, tol=TOLERANCE, max_iter=MOST_ITERATIONS, random_state=1)
    em.fit(points)
    cov = em.covariances_
    distance = np.quantile(b, NODES)[:, None] - em.means_[:, 0]
    weights = em.weights_ / np.sqrt(cov[:, 0, 0]) * np.exp(-(distance**2) / (2 * cov[:, 0, 0]))
    weights *= (PRIOR / weights.sum(1))[:, None]
    node, k = np.nonzero(weights > 1e-7)
    slopes = cov[:, 1:, 0] / cov[:, :1, 0]
    means = em.means_[k, 1:] + slopes[k] * distance[node, k, None]
    given_b = (cov[:, 1:, 1:] - slopes[:, :, None] * cov[:, None, 0, 1:])[k]

    def density(hits: Array, energy: Array, x: Array) -> Array:
        a_n, b_n, a_e, b_e = x[:4]
        var_n = np.maximum(a_n * given_b[:, 0, 0] + b_n / 4, 0.05 * given_b[:, 0, 0])
        var_e = np.maximum(a_e * given_b[:, 1, 1] + b_e / 4, 0.05 * given_b[:, 1, 1])
        slope = np.sqrt(a_n * a_e) * given_b[:, 0, 1] / var_n
        rest = np.maximum(var_e - slope**2 * var_n, 0.02 * var_e)
        d_n = np.sqrt(hits)[:, None] - np.sqrt(a_n) * means[:, 0]
        margin = weights[node, k] / np.sqrt(var_n * rest) * np.exp(-(d_n**2) / (2 * var_n))
        rows = []
        for own, d in zip(margin, d_n, strict=True):
            near = own > 1e-12
            d_e = np.sqrt(energy)[:, None] - (np.sqrt(a_e) * means[:, 1] + slope * d)[near]
            rows.append(np.exp(-(d_e**2) / (2 * rest[near])) @ own[near])
        return np.asarray(np.array(rows) / (8 * np.pi * np.sqrt(np.outer(hits, energy))))

    return density
