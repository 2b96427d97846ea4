"""Exact algebra over linearly ordered Abelian groups.

Circuit and Birkhoff decompositions over any such group, and optimal allocation over Z and R.
The public API is the names here and those of `theorems`, `symbolic` and `testing`.

To read the source, start with `theorems/`, and then `groups/protocol.py`. The mathematics::

    theorems/        the paper's four statements, each with its proof and with plain code
    groups/          the protocol and the groups, with series/, subgroups/ and their theory/
    matrices/        `Matrix`: sparse, labelled, with entries in a group
    decompositions/  Theorems 1 and 2 again, made fast: circuits/, birkhoff/ and quotas/
    allocation/      Theorem 3 again, made fast, on finite sets, intervals and polygons
    symbolic/        proofs that hold in every ordered group at once
    testing/         Hypothesis strategies, and checks of the laws and the theorems
    storage/         `to_json` and `from_json`
    errors.py        every exception and warning

The machinery, which is private::

    _calculus/       proven bounds, zeros and integrals of formulas
    _geometry/       exact polygons
    _linear/         integer echelon forms, and the simplex method
    _reals/          exact real numbers: the engine behind `RR`
    _inputs/         reading numbers, arrays, tables and graphs, with their labels
    _display/        LaTeX, HTML and plots
    _support/        size limits, short text, progress bars and deferred imports
"""

from ordgroups import theorems as theorems
from ordgroups._reals import Real
from ordgroups._support.sympy_converters import (
    keep_rationals_exact_in_sympy as _keep_rationals_exact_in_sympy,
)
from ordgroups.allocation.proof import Proof
from ordgroups.allocation.result import Allocation
from ordgroups.allocation.solve import allocate
from ordgroups.allocation.spaces.cells import Cells
from ordgroups.allocation.spaces.core.interface import MeasureSpace
from ordgroups.allocation.spaces.core.plane import Region
from ordgroups.allocation.spaces.parcel import Parcel
from ordgroups.allocation.spaces.population import Population
from ordgroups.allocation.spaces.rectangle import Rectangle
from ordgroups.allocation.spaces.segment import Segment
from ordgroups.decompositions.birkhoff.birkhoff_decomposition import (
    BirkhoffDecomposition,
    birkhoff_decomposition,
    birkhoff_terms,
)
from ordgroups.decompositions.circuits.circuit_decomposition import (
    CircuitDecomposition,
    circuit_decomposition,
)
from ordgroups.decompositions.circuits.flow_decomposition import (
    FlowDecomposition,
    flow_decomposition,
)
from ordgroups.decompositions.quotas.quota_decomposition import (
    QuotaDecomposition,
    QuotaTerm,
    quota_decomposition,
    random_rounding,
)
from ordgroups.decompositions.terms import BirkhoffTerm, Circuit, FlowPath
from ordgroups.decompositions.verifiers import verify_birkhoff, verify_circuits
from ordgroups.errors import (
    InputError,
    InputWarning,
    NegativeEntryError,
    TorsionError,
    UnbalancedError,
    UndecidedError,
    VerificationError,
)
from ordgroups.groups.custom import CustomElement, CustomGroup
from ordgroups.groups.lex import Lex, LexElement
from ordgroups.groups.numbers import QQ, RR, ZZ
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.reversed import Reversed, ReversedElement
from ordgroups.groups.series.hahn import Hahn
from ordgroups.groups.series.hahn_series import HahnElement
from ordgroups.groups.series.levi_civita.field import LeviCivita
from ordgroups.groups.series.levi_civita.number import LeviCivitaNumber
from ordgroups.groups.series.rational_function_element import RationalFunction
from ordgroups.groups.series.rational_functions import RationalFunctions
from ordgroups.groups.subgroups.lattice import LatticeElement, OrderedLattice
from ordgroups.groups.subgroups.levi import levi_order, monomial_order
from ordgroups.groups.subgroups.quotient import Quotient, QuotientElement
from ordgroups.groups.subgroups.subgroup import ConvexSubgroup, Subgroup
from ordgroups.groups.theory.archimedean_classes import (
    ArchimedeanClass,
    archimedean_class,
)
from ordgroups.groups.theory.hahn_embedding import hahn_embedding
from ordgroups.groups.theory.homomorphisms import Homomorphism
from ordgroups.groups.theory.invariants import (
    archimedean_rank,
    convex_subgroups,
    is_divisible,
    least_positive,
    rational_rank,
    saturation,
    subgroup_index,
)
from ordgroups.groups.theory.isomorphism import isomorphism
from ordgroups.matrices.balance import (
    circuit_matrix,
    has_equal_line_sums,
    is_sum_symmetric,
    random_equal_line_sum_matrix,
    random_sum_symmetric_matrix,
)
from ordgroups.matrices.matrix import Matrix
from ordgroups.storage.documents import from_json, to_json

_keep_rationals_exact_in_sympy()

__version__ = "0.4.0"

__all__ = [
    "QQ",
    "RR",
    "ZZ",
    "Allocation",
    "ArchimedeanClass",
    "BirkhoffDecomposition",
    "BirkhoffTerm",
    "Cells",
    "Circuit",
    "CircuitDecomposition",
    "ConvexSubgroup",
    "CustomElement",
    "CustomGroup",
    "FlowDecomposition",
    "FlowPath",
    "GroupElement",
    "Hahn",
    "HahnElement",
    "Homomorphism",
    "InputError",
    "InputWarning",
    "LatticeElement",
    "LeviCivita",
    "LeviCivitaNumber",
    "Lex",
    "LexElement",
    "Matrix",
    "MeasureSpace",
    "NegativeEntryError",
    "OrderedAbelianGroup",
    "OrderedLattice",
    "Parcel",
    "Population",
    "Proof",
    "QuotaDecomposition",
    "QuotaTerm",
    "Quotient",
    "QuotientElement",
    "RationalFunction",
    "RationalFunctions",
    "Real",
    "Rectangle",
    "Region",
    "Reversed",
    "ReversedElement",
    "Segment",
    "Subgroup",
    "TorsionError",
    "UnbalancedError",
    "UndecidedError",
    "VerificationError",
    "allocate",
    "archimedean_class",
    "archimedean_rank",
    "birkhoff_decomposition",
    "birkhoff_terms",
    "circuit_decomposition",
    "circuit_matrix",
    "convex_subgroups",
    "flow_decomposition",
    "from_json",
    "hahn_embedding",
    "has_equal_line_sums",
    "is_divisible",
    "is_sum_symmetric",
    "isomorphism",
    "least_positive",
    "levi_order",
    "monomial_order",
    "quota_decomposition",
    "random_equal_line_sum_matrix",
    "random_rounding",
    "random_sum_symmetric_matrix",
    "rational_rank",
    "saturation",
    "subgroup_index",
    "to_json",
    "verify_birkhoff",
    "verify_circuits",
]
