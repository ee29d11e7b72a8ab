"""The measures of one instance, and their self-contained HTML page."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from textwrap import indent
from typing import Any, NamedTuple, Protocol

from matplotlib.axes import Axes

from shoplab.landscape.distances import LABELS, Distance
from shoplab.landscape.neighbourhoods import Neighbourhood
from shoplab.landscape.reference import Optima
from shoplab.landscape.sample import Sample
from shoplab.models.support.files import write_atomically
from shoplab.reports.pages import figure_html, render_page
from shoplab.reports.plotting import offscreen_axes
from shoplab.reports.verdict import describe, objective_label


class Measure(Protocol):
    @property
    def summary(self) -> str: ...

    def plot(self, ax: Axes | None = None) -> Axes: ...


class Topic(NamedTuple):
    title: str
    method: str
    has_table: bool = False  # whether the page shows the measure's `frame`


TOPICS = {
    "spread": Topic(
        "From random schedules to the best",
        "A local optimum is where a descent ends, which makes improving moves until there is none. "
        "Short runs are those of the shop's usual search. Each is given a random schedule.",
        has_table=True,
    ),
    "fitness_distance": Topic(
        "Is there a big valley?", "Each dot is a schedule at which a descent or a run ended."
    ),
    "valley_floor": Topic(
        "The bottom of the valley",
        "The short runs alone, on a scale that shows them.",
    ),
    "optima_map": Topic(
        "Map of the optima", "The schedules of all samples, placed so as to keep their distances."
    ),
    "ruggedness": Topic(
        "Ruggedness", "The correlation of values along random walks through feasible neighbours."
    ),
    "neutrality": Topic("Neutrality", "Every neighbour of the local optima was evaluated."),
    "optima_network": Topic(
        "Funnels",
        "A line leads from a local optimum down to a better one that a few random moves and a "
        "short run reached. Chains that end on one plateau share a funnel.",
    ),
    "valleys": Topic(
        "A rival valley",
        "A far-local is a local optimum that is nearly as good as the reference, and far from it. "
        "This is the best one at which short runs of a genetic algorithm ended.",
    ),
    "valley_convergence": Topic(
        "Populations from each valley",
        "Each dot is a run of a genetic algorithm, from random schedules that are clearly nearer "
        "to one of the two.",
    ),
    "diagnosis": Topic(
        "Is it a UV-structure?",
        "Ikeda and Kobayashi name three ways in which the optimum's valley can lose a population "
        "to a rival. Bars are 95% intervals.",
        has_table=True,
    ),
    "census": Topic(
        "One population over time", "A genetic algorithm that begins with random schedules."
    ),
}


@dataclass(frozen=True, eq=False)
class Survey:
    """`measures` holds results by name, and `omitted` the reason for each that is missing.

    `samples` holds the schedules on the plots by label, and `unsampled` the reasons likewise.
    """

    optima: Optima
    neighbourhood: Neighbourhood
    distance: Distance
    seed: int
    measures: Mapping[str, Measure]
    omitted: Mapping[str, str]
    samples: Mapping[str, Sample] = field(default_factory=dict)
    unsampled: Mapping[str, str] = field(default_factory=dict)

    @property
    def summary(self) -> str:
        lines = [
            f"{topic.title}\n{indent(self._sentence(name), '  ')}" for name, topic in TOPICS.items()
        ]
        return "\n".join([self.optima.summary, *self._notes(), *lines])

    def to_html(self) -> str:
        instance = self.optima.instance
        return render_page(
            "landscape.html.jinja",
            title=f"Landscape of {instance.name}" if instance.name else "Landscape",
            instance=describe(instance),
            seed=self.seed,
            reference=self.optima.summary,
            notes=self._notes(),
            cards={
                objective_label(instance): self.optima.value,
                "proven optimal": "yes" if self.optima.proven else "no",
                "moves": self.neighbourhood,
                "measured in": LABELS[self.distance],
            },
            sections=[self._section(name, topic) for name, topic in TOPICS.items()],
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path, self.to_html())

    def _notes(self) -> list[str]:
        notes = [f"No sample of {label}: {reason}." for label, reason in self.unsampled.items()]
        if self.optima.instance.then:
            notes.append("Values are those of the first objective. The second breaks ties.")
        return notes

    def _sentence(self, name: str) -> str:
        if name in self.omitted:
            return f"Not measured: {self.omitted[name]}."
        return self.measures[name].summary

    def _section(self, name: str, topic: Topic) -> dict[str, Any]:
        measure: Any = self.measures.get(name)
        figure = table = None
        if measure is not None:
            figure = figure_html(measure.plot(offscreen_axes((6.4, 3.8))), topic.title)
            if topic.has_table:
                table = measure.frame.map(_cell).reset_index(allow_duplicates=True).to_dict("split")
        sentence = self._sentence(name)
        return {
            "name": name,
            "topic": topic,
            "sentence": sentence,
            "figure": figure,
            "table": table,
        }


def _cell(entry: object) -> object:
    return f"{entry:z,.2f}" if isinstance(entry, float) else entry
