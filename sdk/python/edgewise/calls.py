"""The messages that carry the calls. The order of the fields gives their numbers in model.proto."""

from dataclasses import dataclass, field
from typing import Optional

from .codec import Unsigned
from .messages import Description, Findings, Layout, Numbers, Problem

# The kinds of Failure.
FAULT, REFUSED, UNSUPPORTED = 0, 1, 2


@dataclass
class Frame:
    data: bytes = b""
    more: bool = False


@dataclass
class Describe:
    pass


@dataclass
class Descriptions:
    models: list[Description] = field(default_factory=list)


@dataclass
class Weigh:
    theta: list[Numbers] = field(default_factory=list)


@dataclass
class Update:
    theta: list[Numbers] = field(default_factory=list)
    counts: list[Numbers] = field(default_factory=list)


@dataclass
class Point:
    theta: list[Numbers] = field(default_factory=list)
    weights: list[Numbers] = field(default_factory=list)
    remainder: float = 0.0
    log_prior: float = 0.0
    order: list[int] = field(default_factory=list)


@dataclass
class Derive:
    theta: list[Numbers] = field(default_factory=list)
    counts: list[Numbers] = field(default_factory=list)
    prior: list[float] = field(default_factory=list)


@dataclass
class Measure:
    seed: Unsigned = Unsigned(0)
    theta: list[Numbers] = field(default_factory=list)
    ties: list[int] = field(default_factory=list)


@dataclass
class Sightings:
    places: list[int] = field(default_factory=list)
    counts: list[float] = field(default_factory=list)


@dataclass
class Failure:
    kind: int = 0
    message: str = ""


@dataclass
class Request:
    describe: Optional[Describe] = None
    bind: Optional[Problem] = None
    start: Optional[Unsigned] = None
    plant: Optional[Unsigned] = None
    weigh: Optional[Weigh] = None
    update: Optional[Update] = None
    derive: Optional[Derive] = None
    measure: Optional[Measure] = None


@dataclass
class Response:
    failure: Optional[Failure] = None
    descriptions: Optional[Descriptions] = None
    layout: Optional[Layout] = None
    point: Optional[Point] = None
    findings: Optional[Findings] = None
    sightings: Optional[Sightings] = None
