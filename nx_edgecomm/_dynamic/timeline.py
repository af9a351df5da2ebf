"""The result of tracking: snapshots whose names last, and what happened between them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, overload

import numpy as np

from .._inputs.wrappers import unwrap
from .._results.edge_communities import EdgeCommunities
from .._results.tables import as_frame
from .matching import Links


class History(NamedTuple):
    """What a Timeline holds."""

    snapshots: list[EdgeCommunities]
    links: list[Links]  # links[t] lead from snapshot t to snapshot t + 1

    def lifetimes(self) -> dict[Any, list[int]]:
        """Return the steps at which each name is present."""
        steps = defaultdict(list)
        for step, found in enumerate(self.snapshots):
            for name in found.names:
                steps[name].append(step)
        return steps


class _Event(NamedTuple):
    step: int
    event: str
    before: tuple[Hashable, ...]
    after: tuple[Hashable, ...]


class Timeline(Sequence[EdgeCommunities]):
    """An immutable sequence of results, in which a community keeps its name.

    :func:`track_communities` returns one.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> graphs = [nx.complete_graph(4), nx.complete_graph(5)]
    >>> ec.track_communities(map(ec.link_communities, graphs)).to_pandas()
       step  name  edges  nodes
    0     0     0      6      4
    1     1     0     10      5
    """

    def __init__(self, snapshots: list[EdgeCommunities], links: Iterable[tuple[Any, ...]]) -> None:
        self._history = History(snapshots, [Links(*columns) for columns in links])

    def events(self) -> Any:
        """Return a pandas DataFrame with one row for each birth, death, merge and split.

        ==========  =============================================================
        ``step``    the position of the first snapshot that shows the change
        ``event``   ``"birth"``, ``"death"``, ``"merge"`` or ``"split"``
        ``before``  a sorted tuple of names in the snapshot before; () at a birth
        ``after``   a sorted tuple of names in that snapshot; () at a death
        ==========  =============================================================

        The communities of the first snapshot are not born, and those of the last do not die. One
        that returns under its name has neither died nor been born.
        """
        lifetimes = self._history.lifetimes()
        rows = [row for step in range(1, len(self)) for row in self._events_at(step, lifetimes)]
        columns = {"step": np.array([row.step for row in rows], np.int64)}
        for title in ("event", "before", "after"):
            columns[title] = np.fromiter((getattr(row, title) for row in rows), object)
        return as_frame(columns)

    def to_pandas(self) -> Any:
        """Return a pandas DataFrame with one row for each community of each snapshot.

        The columns are ``step``, ``name``, and the numbers of its ``edges`` and ``nodes``.
        """
        snapshots = [unwrap(found) for found in self]
        n_nodes = [np.diff(found.presence.tocsc().indptr) for found in snapshots]
        columns = {
            "step": np.repeat(np.arange(len(self)), [len(found) for found in self]),
            "name": np.array([name for found in self for name in found.names]),
            "edges": np.concatenate([found.sizes for found in snapshots]),
            "nodes": np.concatenate(n_nodes),
        }
        return as_frame({title: values.astype(np.int64) for title, values in columns.items()})

    def __len__(self) -> int:
        return len(self._history.snapshots)

    @overload
    def __getitem__(self, index: int) -> EdgeCommunities: ...
    @overload
    def __getitem__(self, index: slice) -> list[EdgeCommunities]: ...
    def __getitem__(self, index: int | slice) -> EdgeCommunities | list[EdgeCommunities]:
        try:
            return self._history.snapshots[index]
        except IndexError:
            raise IndexError(f"there is no snapshot {index} among {len(self)}") from None

    def __repr__(self) -> str:
        n_names = len(set().union(*(found.names for found in self)))
        snapshots = "snapshot" if len(self) == 1 else "snapshots"
        communities = "community" if n_names == 1 else "communities"
        return f"<Timeline: {n_names:,} {communities} in {len(self):,} {snapshots}>"

    def __unwrap__(self) -> History:
        return self._history

    def __reduce__(self) -> tuple[Any, ...]:
        """Store the links as plain tuples, so that a pickle names one private class only."""
        return Timeline, (self._history.snapshots, list(map(tuple, self._history.links)))

    def _events_at(self, step: int, lifetimes: dict[Any, list[int]]) -> Iterator[_Event]:
        """Yield what happened between this snapshot and the one before."""
        old_names: Sequence[Any] = self[step - 1].names
        new_names: Sequence[Any] = self[step].names
        links = self._history.links[step - 1]
        parents = defaultdict(list)
        children = defaultdict(list)
        for old, new in zip(links.old.tolist(), links.new.tolist(), strict=True):
            parents[new_names[new]].append(old_names[old])
            children[old_names[old]].append(new_names[new])

        for name in sorted(new_names):
            if not parents[name] and lifetimes[name][0] == step:
                yield _Event(step, "birth", (), (name,))
            elif len(parents[name]) > 1:
                yield _Event(step, "merge", tuple(sorted(parents[name])), (name,))
        for name in sorted(old_names):
            if not children[name] and lifetimes[name][-1] < step:
                yield _Event(step, "death", (name,), ())
            elif len(children[name]) > 1:
                yield _Event(step, "split", (name,), tuple(sorted(children[name])))
