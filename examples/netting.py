"""A netting round: cancel as much debt as can be cancelled, and store the proof for an auditor."""

import random
import tempfile
from decimal import Decimal
from pathlib import Path

from ordgroups import Matrix, circuit_decomposition, from_json, to_json

rng = random.Random(1)
firms = [f"firm {k}" for k in range(60)]
ledger = [(*rng.sample(firms, 2), Decimal(rng.randint(100, 900_000)) / 100) for _ in range(400)]
debts = Matrix.from_edges(ledger)
owed = sum(amount for _, _, amount in ledger)

for method in ("greedy", "largest"):
    d = circuit_decomposition(debts, partial=True, method=method)
    cleared = sum(weight * len(ring) for weight, ring in d.tolist(dtype=Decimal))
    print(f"{method}: {cleared:,.2f} of {owed:,.2f} is cleared, or {cleared / owed:.1%}")

with tempfile.TemporaryDirectory() as folder:
    file = Path(folder, "round.json")
    file.write_text(to_json(d), "utf-8")
    stored = from_json(file.read_bytes())  # The auditor may do this on any machine, years later.

print("The file is about this ledger:", stored.matrix == debts)
print("No round clears more:", stored.potentials is not None and stored.verify())
