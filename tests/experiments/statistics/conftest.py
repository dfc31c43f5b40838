import json
import math

import pandas as pd
import pytest


@pytest.fixture
def runs():
    """Make one instance's rows of `load_results` from costs, or (cost, seconds), by method."""

    def make(outcomes, domain="tsp", name="mine", options=None, **columns):
        rows = [
            {"hyper_heuristic": method, "cost": cost, "seconds": seconds, "steps": 100 * seconds}
            for method, values in outcomes.items()
            for cost, seconds in (
                each if isinstance(each, tuple) else (each, 10) for each in values
            )
        ]
        shared = {
            **{"domain": domain, "instance": name, "name": name, "checksum": "", "status": "ok"},
            **{"options": json.dumps(options or {}), "feasible": True, "objectives": "{}"},
            **{"budget_seconds": 10, "stopped_by": "seconds"},
            **dict.fromkeys(["budget_steps", "target", "lower_bound"], math.nan),
        }
        return pd.DataFrame(rows).assign(**shared | columns)

    return make
