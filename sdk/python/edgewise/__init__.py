"""Write a model for Edgewise in Python: subclass Model, and pass the class to serve.

It needs Python 3.9 or later and grpcio (Debian: python3-grpcio). The classes mirror
the messages of the plugin protocol, which is where their fields are explained.
"""

from .messages import (
    Covariate, Data, Description, Estimate, Findings, Layout, Needs, Option, Parameter, Predictor, Problem, Record,
    State, Tally, Term, TieWords, UserNotice,
)
from .model import DIMENSIONS, Model, Offset, Refusal, Sighting, Table, Values, log, ratio, xlogy
from .server import serve

__all__ = [
    "DIMENSIONS", "Covariate", "Data", "Description", "Estimate", "Findings", "Layout", "Model", "Needs", "Offset",
    "Option", "Parameter", "Predictor", "Problem", "Record", "Refusal", "Sighting", "State", "Table", "Tally", "Term",
    "TieWords", "UserNotice", "Values", "log", "ratio", "serve", "xlogy",
]
