"""A partition with a given number of communities, between the levels of a hierarchy or beyond."""

import numpy as np

from ..base.arrays import Indices
from ..base.labels import count_labels
from ..louvain.multilevel import Search
from .coarser import count_components, cut_between
from .finer import Method, opened_once
from .items import Items


class Cuts:
    """All cuts of one hierarchy. They are nested, with each other and with its levels."""

    def __init__(
        self, items: Items, levels: list[Indices], flat: int, method: Method | None, seed: int
    ) -> None:
        self._items = items
        self._levels = list(levels)  # finest first; it grows at the front
        self._n_from_flat = len(levels) - flat
        self._seed = seed
        # Inference has opened all that it can, and without a method there is no search.
        self._method = method if method is not None and method.model is None else None

    def labels(self, n_communities: int) -> Indices | None:
        """Return the cut, or None if there is none with so many communities."""
        if n_communities > self._items.size:
            return None
        self._open_until(n_communities)
        finer = [labels for labels in self._levels if count_labels(labels) >= n_communities]
        if not finer:
            return None
        if count_labels(finer[-1]) == n_communities:
            return finer[-1]
        coarser = self._levels[len(finer)] if len(finer) < len(self._levels) else None
        if coarser is None and n_communities < self.fewest():
            return None
        # Above the flat level, the nodes keep the shares that they have there.
        base = finer[: len(self._levels) - self._n_from_flat + 1][-1]
        return cut_between(self._items, base, finer[-1], coarser, n_communities)

    def fewest(self) -> int:
        """Return the lowest number of communities that a cut can have."""
        return count_components(self._items, self._levels[-1])

    def most(self) -> int:
        """Return the highest."""
        self._open_until(self._items.size)
        return count_labels(self._levels[0])

    def _open_until(self, n_communities: int) -> None:
        """Add finer levels until one has so many communities, or no search splits any."""
        while self._method is not None and count_labels(self._levels[0]) < n_communities:
            # Each level has its own seed, so that a cut does not depend on those before it.
            search = Search(np.random.default_rng([self._seed, len(self._levels)]))
            finer = opened_once(self._items, self._levels[0], self._method, search)
            if count_labels(finer) > count_labels(self._levels[0]):
                self._levels.insert(0, finer)
            else:
                self._method = None
