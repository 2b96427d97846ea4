"""Exact algebra over linearly ordered Abelian groups.

Circuit and Birkhoff decompositions over any such group, and optimal allocation over Z and R.
The names here and in `ordgroups.testing` are the public API. The modules behind them are not.
"""

from ordgroups.allocation.optimum import allocate
from ordgroups.allocation.proof import Proof
from ordgroups.allocation.result import Allocation
from ordgroups.allocation.spaces.cells import Cells
from ordgroups.allocation.spaces.parcel import Parcel
from ordgroups.allocation.spaces.population import Population
from ordgroups.allocation.spaces.protocol import MeasureSpace
from ordgroups.allocation.spaces.rectangle import Rectangle
from ordgroups.allocation.spaces.region import Region
from ordgroups.allocation.spaces.segment import Segment
from ordgroups.decompositions.birkhoff.decompose import birkhoff_decomposition, birkhoff_terms
from ordgroups.decompositions.birkhoff.result import BirkhoffDecomposition
from ordgroups.decompositions.circuits.decompose import circuit_decomposition
from ordgroups.decompositions.circuits.flows import FlowDecomposition, flow_decomposition
from ordgroups.decompositions.circuits.result import CircuitDecomposition
from ordgroups.decompositions.quotas.decompose import quota_decomposition, random_rounding
from ordgroups.decompositions.quotas.result import QuotaDecomposition, QuotaTerm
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
from ordgroups.groups.custom import CustomGroup
from ordgroups.groups.hahn import Hahn
from ordgroups.groups.integers import ZZ
from ordgroups.groups.lattice import OrderedLattice
from ordgroups.groups.lex import Lex
from ordgroups.groups.opposite import Reversed
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.rational_functions import RationalFunctions
from ordgroups.groups.rationals import QQ
from ordgroups.groups.reals import RR
from ordgroups.groups.structure.embedding import hahn_embedding
from ordgroups.groups.structure.levi import levi_order
from ordgroups.groups.subgroup import Subgroup
from ordgroups.matrices.balance import circuit_matrix, has_equal_line_sums, is_sum_symmetric
from ordgroups.matrices.matrix import Matrix

__all__ = [
    "QQ",
    "RR",
    "ZZ",
    "Allocation",
    "BirkhoffDecomposition",
    "BirkhoffTerm",
    "Cells",
    "Circuit",
    "CircuitDecomposition",
    "CustomGroup",
    "FlowDecomposition",
    "FlowPath",
    "GroupElement",
    "Hahn",
    "InputError",
    "InputWarning",
    "Lex",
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
    "RationalFunctions",
    "Rectangle",
    "Region",
    "Reversed",
    "Segment",
    "Subgroup",
    "TorsionError",
    "UnbalancedError",
    "UndecidedError",
    "VerificationError",
    "allocate",
    "birkhoff_decomposition",
    "birkhoff_terms",
    "circuit_decomposition",
    "circuit_matrix",
    "flow_decomposition",
    "hahn_embedding",
    "has_equal_line_sums",
    "is_sum_symmetric",
    "levi_order",
    "quota_decomposition",
    "random_rounding",
    "verify_birkhoff",
    "verify_circuits",
]
