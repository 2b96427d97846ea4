"""Net a ring of debts, so that less money has to move. Needs NetworkX."""

import networkx as nx

from ordgroups import circuit_decomposition

debts = nx.MultiDiGraph()
debts.add_weighted_edges_from(
    [
        ("bakery", "mill", 120.50),
        ("bakery", "mill", 30),
        ("mill", "farm", 200),
        ("farm", "garage", 90.25),
        ("garage", "bakery", 140),
        ("farm", "bakery", 25),
    ]
)
netted = circuit_decomposition(debts, partial=True)
netted.verify()

for amount, ring in netted:
    print(f"Cancel {float(amount):.2f} around {' -> '.join(ring)}")
for debtor, creditor, amount in netted.residual.to_networkx().edges(data="weight"):
    print(f"Still owed: {debtor} pays {creditor} {float(amount):.2f}")
