"""The class that a model extends, and a little arithmetic that stays finite at 0."""

import math
import random
from typing import Iterator, NamedTuple, Optional

from .messages import Description, Findings, Layout, Option, Problem, Record, Term

# The values of each parameter, by name. A single value is a list of one.
Values = dict[str, list[float]]
# A number for each cell of a term and each state: table[cell][state].
Table = list[list[float]]

# The usual option for the dimensions of a predictor, which Model.dimensions reads.
DIMENSIONS = Option(
    "dimensions", "Dimensions of the hidden places",
    "Nodes that lie close in a hidden space are more likely to be tied. With 0 there are no places.",
    "choice", "auto", choices=["auto", *map(str, range(13))],
)
MAX_PLACED_PAIRS = 25_000_000


class Refusal(Exception):
    """Raise it to turn a problem down. Users see the message, so say what to change."""


class Offset(NamedTuple):
    """The part of the objective that depends on no pair's state."""

    remainder: float = 0.0
    log_prior: float = 0.0


class Sighting(NamedTuple):
    """A number of simulated trials that found a tie."""

    source: int
    target: int
    seen: float
    mode: int = 0
    category: int = 0
    reporter: int = 0


class Model:
    """A model bound to one problem. Keep no parameter values in it: they are always passed in."""

    description: Description

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.data = problem.data

    def layout(self) -> Layout:
        """By default: the described parameters, and a cell for each record or, in a network model, one cell."""
        d = self.description
        return Layout(d.parameters, [Term("record" if d.kind == "data" else "constant")], d.states)

    def start(self, rng: random.Random) -> Values:
        """Return a random starting point, drawn from rng alone."""
        raise NotImplementedError

    def weigh(self, theta: Values, weights: list[Table]) -> Optional[Offset]:
        """Write the log weights into the tables, one for each term, which arrive as zeros."""
        raise NotImplementedError

    def update(self, theta: Values, counts: list[Table]) -> Values:
        """The M-step: return the values that maximise the sum of counts times weights, plus the offset."""
        raise NotImplementedError

    def order(self, theta: Values) -> list[int]:
        """Return, for each state, the state that now plays its part. Optional, for data models."""
        return []

    def derive(self, theta: Values, counts: list[Table], prior: list[float]) -> Findings:
        """Return derived quantities and warnings. Optional."""
        return Findings()

    def plant(self, rng: random.Random) -> Values:
        """Return values that are typical of real studies. Needed if the model simulates."""
        raise NotImplementedError

    def measure(self, rng: random.Random, theta: Values, truth: dict[tuple[int, int], int]) -> list[Sighting]:
        """Observe a network, given as the state of each tied pair. Needed if a data model simulates."""
        raise NotImplementedError

    def dimensions(self) -> int:
        """Return the option DIMENSIONS. For "auto" it allows two for every three partners that the average
        node was seen with, from 2 to 8, or none in a network too large for places, or with covariates."""
        chosen = self.problem.options[DIMENSIONS.name]
        if chosen != "auto":
            return int(chosen)
        pairs = sum(self.problem.frequency)
        if pairs > MAX_PLACED_PAIRS or self.problem.covariates:
            return 0
        counted = list(zip(self.problem.frequency, self.data.records))
        seen, measured = sum(n for n, r in counted if r.seen > 0), sum(n for n, r in counted if r.tallies)
        partners = 2 * ratio(seen, measured, 0) * pairs / self.data.nodes
        return min(max(int(partners * 2 / 3), 2), 8, self.data.nodes // 4)

    def pairs(self) -> Iterator[tuple[int, int, Record]]:
        """Yield the source, the target and the record of every pair. It is for measure."""
        d = self.data
        listed = dict(zip(zip(d.pairs[0::3], d.pairs[1::3]), d.pairs[2::3]))
        classes = d.node_class or [0] * d.nodes
        for source in range(d.first_side or d.nodes):
            usual = d.unlisted[classes[source]].values
            for target in range(d.first_side or (0 if d.directed else source), d.nodes):
                if target != source or d.self_pairs:
                    yield source, target, d.records[listed.get((source, target), usual[classes[target]])]


def log(x: float) -> float:
    """The logarithm, which is minus infinity at 0."""
    return math.log(x) if x else -math.inf


def xlogy(x: float, y: float) -> float:
    """x log y, which is 0 when x is 0, whatever y is."""
    return x * log(y) if x else 0.0


def ratio(a: float, b: float, otherwise: float) -> float:
    """a / b, or otherwise where b is 0: the data then say nothing, and the value should stay."""
    return a / b if b else otherwise
