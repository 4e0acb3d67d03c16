"""Machine-checked formulas for optimal play in Mastermind and the AB game.

The names below are the public API. Numba, sympy and z3 are imported only by the functions that need them.
"""

from pegproof import startup  # noqa: F401 (first, since it guards the imports that follow)

# isort: split
from checker.verdict import Verdict
from grammar.formula import Formula
from grammar.number_set import NumberSet
from pegproof.bounds.certificate import BoundCertificate
from pegproof.bounds.finding import Bound, bound
from pegproof.certificates import check, evaluate, load
from pegproof.errors import InputError, InvalidCertificateError, LimitError, PegproofError
from pegproof.exporting import Export, export
from pegproof.games.certificate import GameCertificate
from pegproof.games.explanation import GameEquation, equation, equations
from pegproof.games.generating import Size, count, generate
from pegproof.games.proving import Proof, prove
from pegproof.kinds import Certificate
from pegproof.playing.player import ContradictionError, Player, play
from pegproof.reporting import Report, report
from pegproof.shipped import names
from pegproof.strategies.certificate import StrategyCertificate
from pegproof.strategies.optimum import Optimum, optimum
from pegproof.systems.certificate import SystemCertificate
from pegproof.systems.result import SolveResult
from pegproof.systems.solving import solve, solve_text
from pegproof.tables.model import StrategyTable
from pegproof.tabulating import strategy
from pegproof.version import __version__

__all__ = [
    "Bound",
    "BoundCertificate",
    "Certificate",
    "ContradictionError",
    "Export",
    "Formula",
    "GameCertificate",
    "GameEquation",
    "InputError",
    "InvalidCertificateError",
    "LimitError",
    "NumberSet",
    "Optimum",
    "PegproofError",
    "Player",
    "Proof",
    "Report",
    "Size",
    "SolveResult",
    "StrategyCertificate",
    "StrategyTable",
    "SystemCertificate",
    "Verdict",
    "__version__",
    "bound",
    "check",
    "count",
    "equation",
    "equations",
    "evaluate",
    "export",
    "generate",
    "load",
    "names",
    "optimum",
    "play",
    "prove",
    "report",
    "solve",
    "solve_text",
    "strategy",
]
