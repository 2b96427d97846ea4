"""Published data sets, which live outside the project. A test that lacks one is skipped."""

import json
import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = Path(os.environ.get("ORDGROUPS_DATA", ROOT.parent / "shared" / "data"))


def data_file(name):
    if not (FOLDER / name).exists():
        import pytest

        pytest.skip(f"The data set {name} is absent. Set ORDGROUPS_DATA to its folder.")
    return FOLDER / name


def qoblib(n, kind):
    """The ten instances of one size, as lists of rows. Only the matrix is read."""
    records = json.loads(data_file(f"qoblib/qbench_{n:02d}_{kind}.json").read_text("utf-8"))
    flat = [r["scaled_doubly_stochastic_matrix"] for r in records.values() if isinstance(r, dict)]
    return [[cells[i::n] for i in range(n)] for cells in flat]
