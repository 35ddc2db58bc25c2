"""Reactive GRASP (Prais and Ribeiro, 2000): the α that has given better plans is drawn more."""

import numpy as np

ALPHAS = (0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0)
LEAST_WEIGHT = 0.05  # added to each, so that no α is given up for good


class ReactiveAlpha:
    """Draws from ALPHAS, and learns from the costs that they lead to."""

    def __init__(self) -> None:
        self._costs = np.zeros(len(ALPHAS))  # their sum
        self._uses = np.zeros(len(ALPHAS))

    def probabilities(self) -> np.ndarray:
        """The weight halves with each step down the ranking by mean cost. Untried values lead."""
        mean = self._costs / np.maximum(self._uses, 1)
        rank = np.count_nonzero(mean[:, None] > mean, axis=1)  # how many have done better
        weights = 0.5**rank + LEAST_WEIGHT
        return np.asarray(weights / weights.sum())

    def draw(self, rng: np.random.Generator) -> float:
        boundaries = self.probabilities().cumsum()[:-1]  # the last might round to below 1
        return ALPHAS[int(np.searchsorted(boundaries, rng.random()))]

    def learn(self, alpha: float, cost: float) -> None:
        self._costs[ALPHAS.index(alpha)] += cost
        self._uses[ALPHAS.index(alpha)] += 1
