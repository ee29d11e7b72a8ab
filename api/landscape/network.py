"""The compressed monotonic local optima network (Ochoa, Veerapen, Daolio and Tomassini, 2017)."""

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Unpack

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.descent import descend
from shoplab.landscape.distances import between
from shoplab.landscape.mapping import flatten
from shoplab.landscape.moves import Neighbourhood, walk
from shoplab.landscape.sample import Sample
from shoplab.landscape.space import Space
from shoplab.landscape.tasks import Crew, Effort, Task
from shoplab.models.instance import Instance
from shoplab.models.support.arguments import require_whole
from shoplab.models.support.wording import counted
from shoplab.reports.plotting import ACCENT, MUTED, WARNING, legend_above, new_axes
from shoplab.reports.verdict import objective_label

_MOST_DRAWN = 1000  # nodes, the best first


@dataclass(frozen=True, eq=False)
class OptimaNetwork:
    """A node of `graph` is a plateau of local optima, and `optima[node]` is one of them.

    Nodes have a `value`, a `size` (the optima met on the plateau) and `starts` (the chains that
    began there). An edge is a gain, and its `weight` the times it was taken. `funnels` has a row
    for each sink, the best first: its value, and the nodes and chains that can drain into it.
    """

    graph: nx.DiGraph
    optima: Sample
    funnels: pd.DataFrame

    @property
    def summary(self) -> str:
        chains, values = sum(dict(self.graph.nodes("starts")).values()), self.funnels["value"]
        span = f"at {values.min()}" + (f" to {values.max()}" if values.nunique() > 1 else "")
        if len(self.funnels) == 1:
            meaning = "wherever a search begins, it is led to the same bottom"
        elif values.nunique() == 1:
            meaning = "they are equally deep, so it matters little which one a search enters"
        else:
            meaning = "the result depends on the funnel that a search enters, so restarts pay"
        return (
            f"{counted(chains, 'chain')} of kicks and descents ended in "
            f"{counted(len(self.funnels), 'funnel')}, {span}: {meaning}."
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, drawn = new_axes(ax), self.optima[:_MOST_DRAWN]
        points = np.column_stack([flatten(between(drawn, drawn, "i2"))[0][:, 0], drawn.values])
        edges = [points[list(edge)] for edge in self.graph.edges if max(edge) < len(drawn)]
        ax.add_collection(LineCollection(edges, colors=MUTED, linewidths=0.6, alpha=0.6, zorder=1))
        ax.scatter(
            points[:, 0], points[:, 1], s=10, color=ACCENT, lw=0, label="plateau of local optima"
        )
        sinks = points[[sink for sink in self.funnels.index if sink < len(drawn)]]
        ax.scatter(sinks[:, 0], sinks[:, 1], s=36, color=WARNING, lw=0, label="bottom of a funnel")
        ax.set(xlabel="main direction of I2 distance", ylabel=objective_label(drawn.instance))
        legend_above(ax)
        return ax


def optima_network(
    instance: Instance,
    chains: int = 20,
    neighbourhood: Neighbourhood = "insert",
    *,
    kick: int = 4,
    patience: int = 200,
    **effort: Unpack[Effort],
) -> OptimaNetwork:
    """Sample the network with chains of iterated local search from random schedules.

    A chain makes `kick` random moves, descends, and goes on from there unless that is worse. It
    ends after `patience` kicks without a gain, so a sink is only a place that no chain left.
    """
    space = Space(instance)
    space.require_neighbours()
    require_whole("patience", patience, minimum=1)
    kick = space.require_size("kick", kick)

    def follow(task: Task) -> Indices:
        terrain, kicks = space.terrain(task, neighbourhood), np.empty(kick, np.int64)
        trail = [space.random(1, task).genomes[0]]
        if task.stop_flag[0]:
            return np.array(trail)
        value, failures = descend(terrain, trail[0]), 0
        while failures < patience and not task.stop_flag[0]:
            genome = trail[-1].copy()
            walk(terrain, genome, kicks)
            other = descend(terrain, genome)
            failures = 0 if other < value else failures + 1
            if other <= value:
                trail.append(genome)
                value = other
        return np.array(trail)

    trails = Crew(**effort).gather(follow, space.require_size("chains", chains), "a chain")
    return network_of(Sample(space, np.concatenate(trails)), list(map(len, trails)))


def network_of(visits: Sample, lengths: list[int]) -> OptimaNetwork:
    """The network of chains of these lengths, whose local optima stand one after another."""
    orders, ticks = visits.decoded
    first_visit: dict[bytes, int] = {}
    optimum = [first_visit.setdefault(row.tobytes(), visit) for visit, row in enumerate(orders)]
    trails = [optimum[begin:end] for begin, end in pairwise(accumulate(lengths, initial=0))]
    steps = [step for trail in trails for step in pairwise(trail)]

    level = nx.Graph(step for step in steps if ticks[step[0]] == ticks[step[1]])
    level.add_nodes_from(optimum)
    plateaus = sorted(
        map(sorted, nx.connected_components(level)), key=lambda at: (ticks[at[0]], at)
    )
    node_of = {member: node for node, plateau in enumerate(plateaus) for member in plateau}
    starts = Counter(node_of[trail[0]] for trail in trails)
    gains = Counter((node_of[before], node_of[after]) for before, after in steps)

    graph, optima = nx.DiGraph(), visits[[plateau[0] for plateau in plateaus]]
    for node, value in enumerate(optima.values.tolist()):
        graph.add_node(node, value=value, size=len(plateaus[node]), starts=starts[node])
    graph.add_weighted_edges_from(
        (*edge, times) for edge, times in gains.items() if edge[0] != edge[1]
    )
    return OptimaNetwork(graph, optima, _funnels(graph))


def _funnels(graph: nx.DiGraph) -> pd.DataFrame:
    rows = []
    for sink in (node for node, exits in graph.out_degree if not exits):
        funnel = nx.ancestors(graph, sink) | {sink}
        chains = sum(graph.nodes[node]["starts"] for node in funnel)
        rows.append((sink, graph.nodes[sink]["value"], len(funnel), chains))
    return pd.DataFrame(rows, columns=["sink", "value", "nodes", "chains"]).set_index("sink")
