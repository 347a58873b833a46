"""The model's side of one conversation."""

import random
import traceback
from typing import Sequence

from .calls import FAULT, REFUSED, UNSUPPORTED, Descriptions, Failure, Measure, Point, Request, Response, Sightings
from .codec import decode, encode
from .messages import Data, Numbers, Problem, Term
from .model import Model, Offset, Refusal, Table, Values


def cells(term: Term, data: Data) -> int:
    """Return the number of cells in the table of a term."""
    usual = {
        "record": len(data.records), "ends": data.nodes, "source": data.nodes, "target": data.nodes,
        "class-pair": (max(term.node_class, default=0) + 1) ** 2, "community-pair": term.communities ** 2,
        "pair": (data.first_side or data.nodes) * (data.nodes - data.first_side),
        "predictor": term.predictor.points if term.predictor else 1, "self": 2,
    }
    return max(usual.get(term.by, 1), max(term.listed, default=0) + 1)


class Responder:
    def __init__(self, models: Sequence[type[Model]]) -> None:
        self.models = models

    def respond(self, request: bytes) -> bytes:
        try:
            return encode(self.answer(decode(Request, request)))
        except Refusal as refusal:
            failure = Failure(REFUSED, str(refusal))
        except NotImplementedError as lack:
            failure = Failure(UNSUPPORTED, f"it lacks the method {traceback.extract_tb(lack.__traceback__)[-1].name}")
        except Exception as fault:
            traceback.print_exc()
            failure = Failure(FAULT, f"it raised {type(fault).__name__}: {fault}")
        return encode(Response(failure=failure))

    def answer(self, request: Request) -> Response:
        if request.describe is not None:
            return Response(descriptions=Descriptions([model.description for model in self.models]))
        if request.bind is not None:
            return self.bind(request.bind)
        if request.start is not None:
            return self.point(self.model.start(random.Random(request.start)))
        if request.plant is not None:
            return self.point(self.model.plant(random.Random(request.plant)))
        if request.weigh is not None:
            return self.point(self.values(request.weigh.theta))
        if request.update is not None:
            return self.point(self.model.update(self.values(request.update.theta), self.tables(request.update.counts)))
        if request.derive is not None:
            call = request.derive
            return Response(findings=self.model.derive(self.values(call.theta), self.tables(call.counts), call.prior))
        if request.measure is not None:
            return self.measure(request.measure)
        return Response(failure=Failure(UNSUPPORTED, "it cannot do what was asked"))

    def bind(self, problem: Problem) -> Response:
        self.model = {model.description.name: model for model in self.models}[problem.model](problem)
        layout = self.model.layout()
        self.names = [parameter.name for parameter in layout.parameters]
        self.states = len(problem.states or layout.states)
        self.cells = [cells(term, problem.data) for term in layout.terms]
        return Response(layout=layout)

    def values(self, theta: list[Numbers]) -> Values:
        return {name: numbers.values for name, numbers in zip(self.names, theta)}

    def tables(self, flat: list[Numbers]) -> list[Table]:
        # The nodes' chances of each community may follow the tables of the terms.
        widths = [self.states] * len(self.cells) + [self.model.problem.communities]
        return [[n.values[at:at + width] for at in range(0, len(n.values), width)] for n, width in zip(flat, widths)]

    def point(self, theta: Values) -> Response:
        weights = [[[0.0] * self.states for _ in range(count)] for count in self.cells]
        offset = self.model.weigh(theta, weights) or Offset()
        return Response(point=Point(
            [Numbers(theta[name]) for name in self.names],
            [Numbers([weight for cell in table for weight in cell]) for table in weights],
            offset.remainder, offset.log_prior, self.model.order(theta),
        ))

    def measure(self, call: Measure) -> Response:
        truth = dict(zip(zip(call.ties[0::3], call.ties[1::3]), call.ties[2::3]))
        sightings = Sightings()
        for s in self.model.measure(random.Random(call.seed), self.values(call.theta), truth):
            if s.seen:
                sightings.places += [s.source, s.target, s.mode, s.category, s.reporter]
                sightings.counts.append(s.seen)
        return Response(sightings=sightings)
