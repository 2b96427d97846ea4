"""Give each worker one machine, and prove that going by seniority produces less."""

from ordgroups import allocate

productivity = [7, 12, 9, 15, 6, 11]  # By seniority.
efficiency = {"new": 5, "used": 3, "old": 2}
machines = {"new": 1, "used": 2, "old": 3}

best = allocate(productivity, efficiency, machines)
print("Machines by worker:", best.assignment)
print("Production:", best.score)

proof = best.prove({"new": [0], "used": [1, 2], "old": [3, 4, 5]})
proof.verify()
for circuit, gain in zip(proof.circuits, proof.gains):
    print(f"The exchange {circuit} gains {gain}")
print("Production by seniority:", best.score - sum(proof.gains))
