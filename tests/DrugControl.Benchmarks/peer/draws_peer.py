"""Replays a scenario's strategies over given draws in a SciPy loop, as an analyst would write it.

usage: draws_peer.py SCENARIO DRAWS.json
DRAWS.json maps each uncertain parameter to its value in each draw. Prints the loop's time and every run's objective.
"""
from __future__ import annotations

import json
import sys
import time
from pathlib import Path
from typing import Any, Callable

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

from scenario import TIME, Scenario


class UncertainScenario(Scenario):
    """Keeps the drawn parameters as symbols, so that the rates are compiled once."""

    def __init__(self, path: str, names: list[str]) -> None:
        self.drawn = {name: sp.Symbol(name, real=True) for name in names}
        super().__init__(path)

    def _lookup(self, name: str) -> sp.Expr:
        return self.drawn[name] if name in self.drawn else super()._lookup(name)


def stretches(s: Scenario, settings: dict[str, Any]) -> list[tuple[float, float, list[float]]]:
    """The start, end and controls of each stretch over which no control changes."""
    found: list[tuple[float, float, list[float]]] = []
    for k in range(s.periods):
        given = [settings.get(c.name, 0) for c in s.controls]
        levels = [float(g[k] if isinstance(g, list) else g) for g in given]
        start = found.pop()[0] if found and found[-1][2] == levels else s.horizon * k / s.periods
        found.append((start, s.horizon * (k + 1) / s.periods, levels))
    return found


def objective(s: Scenario, rates: Callable[..., list[float]], route: list[tuple[float, float, list[float]]],
              draw: tuple[float, ...]) -> float:
    y = np.array([*s.initial, 0.0])
    for start, end, levels in route:
        # The quickest of SciPy's methods on this model, at a tolerance that gives about 1e-6.
        y = solve_ivp(lambda t, z: rates(t, z[:-1].tolist(), levels, draw), (start, end), y, "LSODA", rtol=1e-7).y[:, -1]
    return float(y[-1])


def main() -> None:
    columns = json.loads(Path(sys.argv[2]).read_text())
    s = UncertainScenario(sys.argv[1], list(columns))
    arguments = [TIME, s.states, [c.symbol for c in s.controls], list(s.drawn.values())]
    rates = sp.lambdify(arguments, [*s.rates, s.running_objective], "math", cse=True, dummify=True)
    routes = [stretches(s, settings) for settings in [{}, *s.file["strategies"].values()]]
    begun = time.perf_counter()
    objectives = [[objective(s, rates, route, draw) for draw in zip(*columns.values())] for route in routes]
    print(json.dumps({"seconds": time.perf_counter() - begun, "objectives": objectives}))


if __name__ == "__main__":
    main()
