"""The compressed monotonic local optima network (Ochoa, Veerapen, Daolio and Tomassini, 2017)."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate, pairwise
from typing import Unpack

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from shoplab.landscape.chains import follow_chain, joined_visits
from shoplab.landscape.distances import between
from shoplab.landscape.mapping import flatten
from shoplab.landscape.neighbourhoods import Neighbourhood
from shoplab.landscape.sample import Sample
from shoplab.landscape.searches import (
    AnyMethod,
    Descent,
    Search,
    label_of,
    require_no_limits,
    runs_label,
    search_of,
)
from shoplab.landscape.space import space_of
from shoplab.landscape.tasks import Crew, Effort
from shoplab.models.errors import UnsupportedError
from shoplab.models.instance import Instance
from shoplab.models.running.clock import clock
from shoplab.models.support.arguments import require_whole
from shoplab.models.support.wording import counted
from shoplab.reports.plotting import ACCENT, MUTED, WARNING, legend_above, new_axes
from shoplab.reports.verdict import objective_label

_MOST_DRAWN = 1000  # nodes, the best first
_FEWEST_CHAINS = 3  # from which a summary draws a conclusion
_CHAINS_SHARE = 0.92  # of the time limit; the rest is for joining their plateaus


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
    steps: str = "descents"  # what follows each kick

    @property
    def summary(self) -> str:
        chains, spelled = sum(dict(self.graph.nodes("starts")).values()), self.optima.space.spelled
        costs = self.optima.decoded.values[self.funnels.index].tolist()
        span = " to ".join(map(spelled, sorted({min(costs), max(costs)})))
        if chains < _FEWEST_CHAINS:
            meaning = "that is too few chains to tell how many funnels there are"
        elif len(costs) == 1:
            meaning = "wherever a search begins, it is led to the same bottom"
        elif min(costs) == max(costs):
            meaning = "they are equally deep, so it matters little which one a search enters"
        else:
            meaning = "the result depends on the funnel that a search enters, so restarts pay"
        sentence = (
            f"{counted(chains, 'chain')} of kicks and {self.steps} ended in "
            f"{counted(len(costs), 'funnel')}, at {span}: {meaning}."
        )
        widths = self.funnels["chains"]
        if min(costs) == max(costs) or widths.max() == 1:
            return sentence
        cost, depth = costs[widths.argmax()], "is also the deepest"
        if cost > min(costs):
            depth = f"leads away from the best, to {spelled(cost)}"
        return f"{sentence} The widest, into which {widths.max()} chains can drain, {depth}."

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, drawn = new_axes(ax), self.optima[:_MOST_DRAWN]
        points = np.column_stack([flatten(between(drawn, drawn, "i2"))[0][:, 0], drawn.values])
        edges = [points[list(edge)] for edge in self.graph.edges if max(edge) < len(drawn)]
        ax.add_collection(LineCollection(edges, colors=MUTED, linewidths=0.6, alpha=0.6, zorder=1))
        ax.scatter(
            points[:, 0], points[:, 1], s=10, color=ACCENT, lw=0, label="plateau of local optima"
        )
        chains = self.funnels.loc[self.funnels.index < len(drawn), "chains"]
        look = {"s": 30 * chains.to_numpy() ** 0.7, "color": WARNING, "alpha": 0.8, "lw": 0}
        ax.scatter(*points[chains.index].T, label="bottom of a funnel, sized by its width", **look)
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
    method: AnyMethod | None = None,
    max_iterations: int | None = None,
    time_per_run: float | None = None,
    **effort: Unpack[Effort],
) -> OptimaNetwork:
    """Sample the network with chains of iterated local search from random schedules.

    A chain makes `kick` random moves, descends, and goes on from there unless that is worse. It
    ends after `patience` kicks without a gain, so a sink is only a place that no chain left.

    With a `method`, as in `method_schedules`, a run of it takes the place of each descent. Its
    chains meet on wide plateaus, but seldom in one schedule. So two of their optima also count as
    one plateau if a path joins them that never rises above their value.
    """
    space, crew, began = space_of(instance), Crew(**effort), clock.now()
    space.require_neighbours()
    require_whole("patience", patience, minimum=1)
    kick, chains = space.require_size("kick", kick), space.require_size("chains", chains)
    if method is None:
        require_no_limits(max_iterations, time_per_run)
        search: Search = Descent(space, neighbourhood)
    else:
        search = search_of(space, method, max_iterations, time_per_run)
    if not search.takes_start:
        raise UnsupportedError(
            f"{label_of(method)} does not go on from a given schedule, so it cannot follow a kick. "
            "A function can, through a parameter warm_start"
        )
    follow = partial(follow_chain, space, search, neighbourhood, kick, patience)
    if method is None:
        trails, joins = crew.gather(follow, chains, "a chain"), []
    else:
        trails = search.gather(crew.share(_CHAINS_SHARE, began), follow, chains, "a chain")
        joins = joined_visits(space, trails, crew.share(1, began))
    visits = Sample(space, np.concatenate([trail.genomes for trail in trails]))
    network = network_of(visits, [len(trail.values) for trail in trails], joins)
    return network if method is None else replace(network, steps=runs_label(instance, method))


def network_of(
    visits: Sample, lengths: list[int], joins: Iterable[tuple[int, int]] = ()
) -> OptimaNetwork:
    """The network of chains of these lengths, whose local optima stand one after another.

    `joins` are pairs of visits that are known to lie on one plateau.
    """
    orders, ticks = visits.decoded
    first_visit: dict[bytes, int] = {}
    optimum = [first_visit.setdefault(row.tobytes(), visit) for visit, row in enumerate(orders)]
    trails = [optimum[begin:end] for begin, end in pairwise(accumulate(lengths, initial=0))]
    steps = [step for trail in trails for step in pairwise(trail)]

    level = nx.Graph(step for step in steps if ticks[step[0]] == ticks[step[1]])
    level.add_nodes_from(optimum)
    level.add_edges_from((optimum[one], optimum[other]) for one, other in joins)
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
