"""Run the benchmarks, and print Markdown tables. Every answer of ours is verified."""

import argparse

from tests.benchmarks import (
    bases,
    catch_rate,
    default_flows,
    fewest,
    fewest_walks,
    flows,
    lower_bounds,
    proofs,
    reading,
    rings,
    sentences,
    series,
    speed,
    storage,
)

TABLES = {
    "peers": speed.against_peers,
    "growth": speed.growth,
    "groups": speed.by_group,
    "bases": bases.bases,
    "series": series.series,
    "scores": speed.scores,
    "bounds": speed.proven_bounds,
    "spaces": speed.spaces,
    "flows": flows.netting_and_draws,
    "rings": rings.rings_after_netting,
    "lotteries": flows.exact_lotteries,
    "paths": default_flows.default_paths,
    "tightness": lower_bounds.tightness,
    "reading": reading.large_frames,
    "storage": storage.storage,
    "proofs": proofs.proofs,
    "conjectures": catch_rate.catch_rate,
    "sentences": sentences.sentences,
    "walks": fewest_walks.walk_counts,
    "larger": fewest.larger_instances,
    "fewest": lambda: fewest.term_counts(options.effort),
}

parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
parser.add_argument("tables", nargs="*", help=", ".join(TABLES))
parser.add_argument("--effort", type=float, default=1, help="for the table of fewest terms")
options = parser.parse_args()

if unknown := set(options.tables) - TABLES.keys():
    parser.error(f"there is no table {unknown.pop()!r}")
for name in options.tables or TABLES:
    TABLES[name]()
