"""Times IPOPT on the coarsest of the given grids that reaches a known optimum to 1e-4.

usage: coarsest_grid.py SCENARIO OPTIMUM INTERVALS...
"""
from __future__ import annotations

import json
import sys

from ipopt_peer import solve
from scenario import Scenario

ACCURACY = 1e-4
REPEATS = 3


def main(path: str, optimum: float, grids: list[int]) -> None:
    scenario = Scenario(path)
    for intervals in grids:
        result = solve(scenario, intervals, tolerance=1e-6)
        if result["converged"] and abs(result["objective"] / optimum - 1) <= ACCURACY:
            again = [solve(scenario, intervals, tolerance=1e-6)["seconds"] for _ in range(REPEATS)]
            print(json.dumps({"intervals": intervals, "seconds": min(result["seconds"], *again)}))
            return
    sys.exit(f"No grid reaches {optimum} to {ACCURACY}.")


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), [int(word) for word in sys.argv[3:]])
