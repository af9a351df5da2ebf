"""The plan: nodes move, edges move, their communities merge, and edges move again."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices, index_range
from ..base.labels import compact, count_labels
from ..louvain.multilevel import Search
from .blocks import Blocks, Fill, State
from .choosing import HIGHEST_COST, View
from .coarse_level import coarse_level
from .factors import Grouping, piece_of
from .merging import merge_groups
from .steps import (
    N_TURNS,
    NODE,
    EdgeRound,
    NodeTurn,
    move_edges,
    move_nodes,
    rename_edges,
    start_edges,
)
from .summaries import WHOLE, new_summaries

# Clear groups settle in the first few sweeps of the nodes. Weak ones emerge in sweeps 8 to 16, and
# can then still end 0.025 below the sequential search.
_FEW_SWEEPS = 8
_MOST_SWEEPS = 24
_SETTLED = 0.1  # sweeps end when a smaller share of the weight has moved in one,
_STALLED = 1.02  # or when in two the communities have grown by less than this factor,
_LEAST_SWEEPS_TO_STALL = 6  # which says nothing at first; sweeping on loses up to 0.015
# Nodes that move at once can swap for ever between a few communities, as in a dense two-mode graph.
_OSCILLATING = 0.4  # the share of the weight that then still moves
_FEW_COMMUNITIES = 0.02  # and the sum of their squared shares of the volume
# Rounds of the edges go on while one gains so much quality.
_WORTH_A_ROUND = 6e-4
_WORTH_A_ROUND_EARLY = 0.012  # before merging, if the nodes settled; less takes a fifth longer
_MOST_ROUNDS = 12
_LEAST_STRENGTH = 1e-30  # keeps its inverse within 32 bits
_ALL = 2**31 - 1


class NodeCommunities(NamedTuple):
    """What the edges start from."""

    labels: Indices  # by node
    have_settled: bool  # if not, the edges have more left to do
    are_poor: bool  # whether the sequential search should take over


class SynchronousSearch:
    """Edge-Louvain under kind E, on the blocks of a graph that has weight."""

    def __init__(
        self, blocks: Blocks, resolution: float, search: Search, most_labels: int = _ALL
    ) -> None:
        self.blocks = blocks
        self.resolution = resolution
        self.search = search
        self.most_labels = most_labels  # of one node that take part in merging
        self.n_nodes = blocks.strength.size
        self.total = float(blocks.strength.sum())
        self.unit_share = (WHOLE / np.maximum(blocks.strength, _LEAST_STRENGTH)).astype(np.float32)
        self.summaries = new_summaries(0)
        self.volumes: Floats = np.zeros(0)
        self.quality = 0.0  # of the arcs' labels

    @property
    def view(self) -> View:
        """The state from which label_edges() gives the present labels."""
        cost_per_volume = WHOLE * 2 * self.resolution / self.total
        cost = np.minimum(cost_per_volume * self.volumes, HIGHEST_COST).astype(np.int32)
        return View(self.summaries, self.unit_share, cost, min(2 * cost_per_volume, HIGHEST_COST))

    def cluster_nodes(self, is_patient: bool) -> NodeCommunities:
        """Let the nodes move, a quarter of them at a time, until they settle or stall.

        Their communities are poor if they oscillate or, without patience, do not settle soon.
        """
        strength = self.blocks.strength
        labels = index_range(self.n_nodes)
        volumes = strength.copy()
        # A cut edge is cut at one end only, which is the same as twice the resolution.
        cost_per_volume = 2 * self.resolution / self.total
        salt = self._salt()
        concentrations = []  # after each sweep: the sum of the squared shares of the volume
        for sweep in range(_MOST_SWEEPS if is_patient else _FEW_SWEEPS):
            before = labels
            for turn in range(sweep * N_TURNS, (sweep + 1) * N_TURNS):
                cost = (cost_per_volume * volumes).astype(np.float32)
                now = NodeTurn(labels, cost, cost_per_volume, salt, turn)
                labels = np.empty_like(labels)
                changes = self.blocks.fill(move_nodes, labels, now, self.n_nodes)
                volumes += self.blocks.unit * changes
                self.search.tick()

            moved = float(np.sum(strength * (labels != before))) / self.total
            concentrations.append(float(np.sum((volumes / self.total) ** 2)))
            may_stall = len(concentrations) >= _LEAST_SWEEPS_TO_STALL
            has_stalled = may_stall and concentrations[-1] < _STALLED * concentrations[-3]
            if moved < _SETTLED or has_stalled:
                break
        oscillate = moved > _OSCILLATING and concentrations[-1] > _FEW_COMMUNITIES
        have_settled = moved < _SETTLED
        are_poor = oscillate if is_patient else not have_settled
        return NodeCommunities(compact(labels), have_settled, are_poor)

    def start(self, communities: NodeCommunities) -> None:
        """Find small communities: label each edge by its lighter end, and let the edges move."""
        nodes = np.empty(self.n_nodes, NODE)
        nodes["label"] = communities.labels
        nodes["strength"] = self.blocks.strength
        self._step(start_edges, nodes, count_labels(communities.labels))
        self._move(_WORTH_A_ROUND_EARLY if communities.have_settled else _WORTH_A_ROUND)

    def finish(self, threshold: float) -> list[Indices]:
        """Merge those, and let the edges move. Return the nested merges, by label of the start."""
        *nested, refined = self._merges(threshold)
        self._step(rename_edges, refined, count_labels(refined))
        self._move(_WORTH_A_ROUND)
        return nested

    def _move(self, least_gain: float) -> None:
        """Let the edges move, until a round gains less than this."""
        for _ in range(_MOST_ROUNDS):
            before = self.quality
            self._step(move_edges, EdgeRound(self.view, self._salt()), self.volumes.size)
            if self.quality - before < least_gain:
                return

    def _merges(self, threshold: float) -> list[Indices]:
        """Merge the communities by Louvain. Return each of its levels, by present label."""
        self.summaries = new_summaries(0)  # to free their room
        in_use = self.volumes > 0
        group = np.cumsum(in_use, dtype=np.int32) - 1  # by label; the unused ones are never read
        pieces = self.blocks.collect(piece_of, Grouping(group, self.most_labels), group.size)
        level = coarse_level(pieces, self.volumes[in_use], self.resolution)
        return [merged[group] for merged in merge_groups(level, self.search, threshold)]

    def _step(self, step: Fill[State], state: State, n_labels: int) -> None:
        """Run a step that writes new summaries and volumes."""
        summaries = self.blocks.new_summaries()
        sums = self.blocks.fill(step, summaries, state, n_labels + 1)
        self.summaries = summaries
        self.volumes = self.blocks.unit * sums[:-1].astype(np.float64)
        expected = self.resolution * float(np.sum((self.volumes / self.total) ** 2))
        self.quality = self.blocks.unit * int(sums[-1]) / self.total - expected
        self.search.tick()

    def _salt(self) -> int:
        """Draw the number from which a step decides who may move."""
        return int(self.search.rng.integers(1, 2**62))
