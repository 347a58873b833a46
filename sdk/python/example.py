#!/usr/bin/env python3
"""A data model for Edgewise, in which some real ties are easier to see than others.

A pair with no tie is seen in each trial with the chance β. A tied pair is faint, and seen with the
chance `faint`, or else (a share `share` of them) clear, and seen with the chance `clear`:

    P(E of N | no tie) = B(β)          B(p) = p^E (1 - p)^(N - E)
    P(E of N | tie)    = share B(clear) + (1 - share) B(faint)
"""

import math
import random

from edgewise import (
    Description, Model, Needs, Parameter, Record, Sighting, Table, Values, log, ratio, serve, xlogy,
)


def log_b(record: Record, rate: float) -> float:
    return xlogy(record.seen, rate) + xlogy(record.trials - record.seen, 1 - rate)


def tie(record: Record, theta: Values) -> tuple[float, float]:
    """Return log P(record | tie), and the chance that such a tie is a clear one."""
    clear = log(theta["share"][0]) + log_b(record, theta["clear"][0])
    faint = log(1 - theta["share"][0]) + log_b(record, theta["faint"][0])
    top = max(clear, faint)
    if top == -math.inf:
        return top, 0.5
    total = top + math.log(math.exp(clear - top) + math.exp(faint - top))
    return total, math.exp(clear - total)


class FaintAndClear(Model):
    description = Description(
        name="faint-and-clear", kind="data", version="1.0.0", author="Edgewise",
        title="Faint and clear ties",
        summary="Some real ties are seen often, and the others seldom. It needs five trials or more.",
        parameters=[
            Parameter("clear", "Clear ties seen", meaning="The chance that one trial finds a clear tie."),
            Parameter("faint", "Faint ties seen", meaning="The chance that one trial finds a faint tie."),
            Parameter("share", "Ties that are clear", meaning="The share of the real ties that are clear."),
            Parameter("beta", "False alarms", "β", "The chance that one trial finds a tie where there is none."),
        ],
        needs=Needs(trials=True, max_states=2), simulates=True,
    )

    def start(self, rng: random.Random) -> Values:
        return {
            "clear": [rng.uniform(0.6, 0.95)], "faint": [rng.uniform(0.1, 0.5)],
            "share": [rng.uniform(0.2, 0.8)], "beta": [rng.uniform(0.001, 0.02)],
        }

    def weigh(self, theta: Values, weights: list[Table]) -> None:
        for record, cell in zip(self.data.records, weights[0]):
            cell[0], cell[1] = log_b(record, theta["beta"][0]), tie(record, theta)[0]

    def update(self, theta: Values, counts: list[Table]) -> Values:
        # The expected number of pairs with each record, for each of the three rates.
        untied, tied = zip(*counts[0])
        clear = [n * tie(record, theta)[1] for n, record in zip(tied, self.data.records)]
        faint = [n - c for n, c in zip(tied, clear)]
        new = {"share": [ratio(sum(clear), sum(tied), theta["share"][0])]}
        for name, pairs in ("beta", list(untied)), ("clear", clear), ("faint", faint):
            seen = sum(n * record.seen for n, record in zip(pairs, self.data.records))
            trials = sum(n * record.trials for n, record in zip(pairs, self.data.records))
            new[name] = [ratio(seen, trials, theta[name][0])]
        return new

    def plant(self, rng: random.Random) -> Values:
        return {"clear": [0.85], "faint": [0.3], "share": [0.4], "beta": [0.005]}

    def measure(self, rng: random.Random, theta: Values, truth: dict[tuple[int, int], int]) -> list[Sighting]:
        sightings = []
        for source, target, record in self.pairs():
            kind = "beta" if (source, target) not in truth else "clear" if rng.random() < theta["share"][0] else "faint"
            for tally in record.tallies:
                if seen := sum(rng.random() < theta[kind][0] for _ in range(int(tally.trials))):
                    sightings.append(Sighting(source, target, seen, tally.mode, reporter=tally.reporter))
        return sightings


if __name__ == "__main__":
    serve(FaintAndClear)
