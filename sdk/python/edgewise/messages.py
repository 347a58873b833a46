"""The messages that a model reads and writes. The order of the fields gives their numbers in model.proto."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Optional


@dataclass
class Option:
    """A setting for users. Its type is "integer", "number", "boolean", "choice", "text" or "column"."""

    name: str = ""
    title: str = ""
    help: str = ""
    type: str = "number"
    default: str = ""
    min: float = 0.0
    max: float = 0.0
    choices: list[str] = field(default_factory=list)


@dataclass
class Needs:
    """What a model asks of the data and of the other model."""

    groups: bool = False
    trials: bool = False
    reports: bool = False
    categories: bool = False
    two_mode: bool = False
    pairs: bool = False
    max_states: int = 0
    unsigned: bool = False
    graded: bool = False
    covariates: bool = False


@dataclass
class State:
    """A condition that a pair can truly be in. State 0 is "no tie", with the value 0."""

    name: str = ""
    value: float = 0.0


@dataclass
class Parameter:
    """A quantity. Its domain is "probability", "positive", "real" or "simplex"."""

    name: str = ""
    title: str = ""
    symbol: str = ""
    meaning: str = ""
    domain: str = "probability"
    index: str = ""
    labels: list[str] = field(default_factory=list)
    row: int = 0
    constrained: bool = False


@dataclass
class TieWords:
    """What a model's tie is called, in lower case, and what it means."""

    name: str = ""
    plural: str = ""
    meaning: str = ""


@dataclass
class Description:
    """All that Edgewise knows of a model before it runs. Its kind is "network" or "data"."""

    name: str = ""
    kind: str = ""
    title: str = ""
    summary: str = ""
    version: str = ""
    author: str = ""
    citation: str = ""
    options: list[Option] = field(default_factory=list)
    parameters: list[Parameter] = field(default_factory=list)
    states: list[State] = field(default_factory=list)
    needs: Needs = field(default_factory=Needs)
    restarts: int = 0
    simulates: bool = False
    infers: bool = False
    suits: list[str] = field(default_factory=list, metadata={"number": 20})
    graded: bool = field(default=False, metadata={"number": 15})
    effects: bool = field(default=False, metadata={"number": 16})
    exact: dict[str, float] = field(default_factory=dict, metadata={"number": 17})
    tie: TieWords = field(default_factory=TieWords, metadata={"number": 18})
    self_pairs: bool = field(default=False, metadata={"number": 21})
    undirected_modes: bool = field(default=False, metadata={"number": 22})
    formal_name: str = field(default="", metadata={"number": 23})


@dataclass
class Tally:
    """What one mode, and in reported data one end, found of a pair."""

    mode: int = 0
    reporter: int = 0
    trials: float = 0.0
    seen: float = 0.0
    by_category: list[float] = field(default_factory=list)


@dataclass
class Record:
    """All that was measured of a pair."""

    tallies: list[Tally] = field(default_factory=list)

    @property
    def seen(self) -> float:
        return sum(tally.seen for tally in self.tallies)

    @property
    def trials(self) -> float:
        return sum(tally.trials for tally in self.tallies)


@dataclass
class Integers:
    values: list[int] = field(default_factory=list)


@dataclass
class Numbers:
    values: list[float] = field(default_factory=list)


@dataclass
class Data:
    """The measurements. Pairs that were measured alike share a record."""

    nodes: int = 0
    directed: bool = False
    first_side: int = 0
    modes: list[str] = field(default_factory=list)
    categories: list[str] = field(default_factory=list)
    reported: bool = False
    unbounded: bool = False
    records: list[Record] = field(default_factory=list)
    pairs: list[int] = field(default_factory=list)
    node_class: list[int] = field(default_factory=list)
    unlisted: list[Integers] = field(default_factory=list)
    self_pairs: bool = False


@dataclass
class Covariate:
    """A number for each pair, seen or not. Its form is "same", "difference", "sum", "source", "target" or "pair".
    Only a model that needs covariates is sent more than the name and the form."""

    name: str = ""
    form: str = ""
    nodes: list[float] = field(default_factory=list)
    pairs: list[int] = field(default_factory=list)
    values: list[float] = field(default_factory=list)
    unknown: float = 0.0

    @cached_property
    def _listed(self) -> dict[tuple[int, int], float]:
        return dict(zip(zip(self.pairs[0::2], self.pairs[1::2]), self.values))

    def at(self, source: int, target: int) -> float:
        """Return the number of a pair. An undirected pair has its lower node as the source."""
        if self.form == "pair":
            x = self._listed.get((source, target), 0.0)
        else:
            a, b = self.nodes[source], self.nodes[target]
            same = math.nan if math.isnan(a - b) else float(a == b)
            x = {"same": same, "difference": abs(a - b), "sum": a + b, "source": a, "target": b}[self.form]
        return self.unknown if math.isnan(x) else x


@dataclass
class Column:
    """The column of the node list that an option of the type "column" names."""

    option: str = ""
    values: list[float] = field(default_factory=list)


@dataclass
class Problem:
    """What a model is asked to fit. frequency holds the number of pairs with each record."""

    model: str = ""
    data: Data = field(default_factory=Data)
    groups: list[str] = field(default_factory=list)
    group: list[int] = field(default_factory=list)
    states: list[State] = field(default_factory=list)
    pooled: bool = False
    options: dict[str, str] = field(default_factory=dict)
    fixed: dict[str, float] = field(default_factory=dict)
    frequency: list[float] = field(default_factory=list)
    communities: int = 0
    graded: bool = False
    covariates: list[Covariate] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)

    def column(self, option: str) -> Optional[list[float]]:
        """Return each node's number, or NaN, in the column that an option names, or None if the option is not set."""
        return next((c.values for c in self.columns if c.option == option), None)


@dataclass
class Predictor:
    """A grid of η. Cell k of its term holds the log prior of each state at low + k × step."""

    low: float = 0.0
    step: float = 0.0
    points: int = 0
    typical: float = 0.0
    dimensions: int = 0
    first_tie: int = 1

    def at(self, point: int) -> float:
        """Return η at a point of the grid."""
        return self.low + point * self.step


@dataclass
class Term:
    """A look-up by "constant", "record", "ends", "source", "target", "class-pair", "pair", "self", "community-pair" or
    "predictor"."""

    by: str = "record"
    node_class: list[int] = field(default_factory=list)
    listed: list[int] = field(default_factory=list)
    communities: int = 0
    poisson: bool = False
    predictor: Optional[Predictor] = None


@dataclass
class Layout:
    """The form of a model's parameters and tables. Only a network model gives states."""

    parameters: list[Parameter] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    states: list[State] = field(default_factory=list)


@dataclass
class Estimate:
    """A derived quantity."""

    parameter: Parameter = field(default_factory=Parameter)
    values: list[float] = field(default_factory=list)


@dataclass
class UserNotice:
    """A warning for users, with a stable code for scripts."""

    code: str = ""
    message: str = ""


@dataclass
class Findings:
    """What a model has to add to a finished fit."""

    estimates: list[Estimate] = field(default_factory=list)
    warnings: list[UserNotice] = field(default_factory=list)
