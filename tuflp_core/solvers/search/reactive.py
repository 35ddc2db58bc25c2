"""Reactive GRASP (Prais and Ribeiro, 2000): the α that has given better plans is drawn more."""

import numpy as np

ALPHAS = (0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0)


class ReactiveAlpha:
    def __init__(self) -> None:
        self._costs = np.zeros(len(ALPHAS))
        self._uses = np.zeros(len(ALPHAS))

    def probabilities(self) -> np.ndarray:
        """The weight halves with each step down the ranking by mean cost. Untried values lead."""
        mean = self._costs / np.maximum(self._uses, 1)
        weights = 0.5 ** (mean[:, None] > mean).sum(axis=1) + 0.05
        return np.asarray(weights / weights.sum())

    def draw(self, rng: np.random.Generator) -> float:
        return ALPHAS[int(np.searchsorted(self.probabilities().cumsum()[:-1], rng.random()))]

    def learn(self, alpha: float, cost: float) -> None:
        self._costs[ALPHAS.index(alpha)] += cost
        self._uses[ALPHAS.index(alpha)] += 1
