"""What is compared on an instance: costs, or the time to a target."""

import functools
import json
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from experiments.catalogue import BestKnown, best_known
from experiments.catalogue.entries import Entry, identify, keeps_costs
from experiments.catalogue.java import hyflex_options
from hyflex.validation import check_choice

TOLERANCE = 1e-9


def merge_noise(values: np.ndarray, tolerance: float = TOLERANCE) -> np.ndarray:
    """Return `values` with those that differ only by rounding noise made equal.

    Whole and half numbers are exact, and stay apart however large they are.
    """
    distinct, positions = np.unique(np.asarray(values, float), return_inverse=True)
    is_exact = distinct * 2 == np.round(distinct * 2)
    is_close = np.isclose(distinct[1:], distinct[:-1], rtol=tolerance, atol=0)
    for index in np.flatnonzero(is_close & ~(is_exact[1:] & is_exact[:-1])):
        distinct[index + 1] = distinct[index]
    return distinct[positions]


@dataclass
class Sample:
    """The good runs of all methods on one instance."""

    domain: str
    instance: str
    runs: pd.DataFrame

    @functools.cached_property
    def first(self) -> pd.Series:
        """The first run, for the columns that all share."""
        return self.runs.iloc[0]

    @functools.cached_property
    def methods(self) -> dict[str, np.ndarray]:
        """The positions in `runs` of each method's runs, in the config's order."""
        codes, labels = pd.factorize(self.runs["hyper_heuristic"])
        return {label: np.flatnonzero(codes == code) for code, label in enumerate(labels)}

    @functools.cached_property
    def costs(self) -> np.ndarray:
        """Each run's cost."""
        return self.runs["cost"].to_numpy(float)

    @functools.cached_property
    def solved(self) -> np.ndarray:
        """Whether each run reached the target or the domain's lower bound."""
        goals = self.runs[["target", "lower_bound"]].astype(float).max(axis="columns")
        is_stopped = self.runs["stopped_by"].isin(["target", "lower_bound"]).to_numpy()
        return is_stopped | (self.costs <= goals.to_numpy())

    @functools.cached_property
    def has_goal(self) -> bool:
        """Whether runs are meant to end solved. Most lower bounds cannot be reached."""
        is_given = pd.notna(self.first["target"]) or self.domain == "magic_square"
        return bool(is_given or self.solved.any())

    @functools.cached_property
    def clock(self) -> str:
        """The column that measures effort. Under a step budget only steps can be replayed."""
        is_timed = any(pd.notna(self.first.get(f"budget_{x}")) for x in ("seconds", "cpu_seconds"))
        is_patient = str(self.first.get("patience")).endswith("steps")
        by_steps = (pd.notna(self.first["budget_steps"]) or is_patient) and not is_timed
        return "steps" if by_steps else "seconds"

    @functools.cached_property
    def measure(self) -> str:
        """What is compared: "cost", or the `clock` once any run is solved."""
        return self.clock if self.solved.any() else "cost"

    @functools.cached_property
    def values(self) -> np.ndarray:
        """Each run's `measure`, which is infinite for an unsolved run if that is an effort."""
        if self.measure == "cost":
            return self.costs
        return np.where(self.solved, self.runs[self.clock].to_numpy(float), np.inf)

    @property
    def options(self) -> dict[str, object]:
        """The domain's options."""
        return json.loads(self.first["options"])

    @functools.cached_property
    def benchmark(self) -> Entry | None:
        """The catalogue's entry for this instance, if it is a benchmark."""
        return identify(self.domain, self.first["name"], self.first["checksum"])

    @functools.cached_property
    def best_known(self) -> BestKnown | None:
        """The published value that these costs can be set beside."""
        entry = self.benchmark
        return best_known(entry.domain, entry.name, self.cost_options) if entry else None

    @property
    def cost_options(self) -> dict[str, object]:
        """The options under which our own domain has these costs."""
        is_java = self.domain == "java"
        return hyflex_options(self.benchmark) if is_java and self.benchmark else self.options

    @property
    def has_hyflex_costs(self) -> bool:
        """Whether this is a benchmark, costed as Java HyFlex costs it."""
        if self.benchmark is None:
            return False
        options = self.cost_options
        needed = hyflex_options(self.benchmark).items()
        is_set = all(str(options.pop(key, "")).lower() == value for key, value in needed)
        return is_set and keeps_costs(options)

    @property
    def heuristics(self) -> str:
        """The set of heuristics: "all", "classic" or "Java"."""
        own = str(self.options.get("heuristics", "all")).lower()
        return "Java" if self.domain == "java" else own

    def by_method(self, values: np.ndarray) -> dict[str, np.ndarray]:
        """Split a value per run by method."""
        return {method: values[positions] for method, positions in self.methods.items()}

    def medians(self, values: np.ndarray) -> np.ndarray:
        """Return each method's median of a value per run."""
        return np.array([np.median(values[positions]) for positions in self.methods.values()])

    def scores(self) -> np.ndarray:
        """Return a finite number per run, lower for better."""
        return self._finite(self.values, self.costs)

    def median_scores(self) -> np.ndarray:
        """Return a finite number per method for its median run, lower for better."""
        return self._finite(self.medians(self.values), self.medians(self.costs))

    def _finite(self, values: np.ndarray, costs: np.ndarray) -> np.ndarray:
        """Put the unsolved just behind the longest run, in the order of their costs."""
        if self.measure == "cost" or np.isinf(values).all():
            return merge_noise(costs)
        longest = float(self.runs[self.clock].max()) or 1.0
        places = np.unique(merge_noise(costs), return_inverse=True)[1] + 1
        return np.where(np.isinf(values), longest * (1 + 1e-6 * places), values)


def samples(results: pd.DataFrame) -> Iterator[Sample]:
    """Yield a sample for each instance that has a good run."""
    good = results[results["status"] == "ok"]
    for (domain, instance), runs in good.groupby(["domain", "instance"], sort=False):
        yield Sample(domain, instance, runs)


def medians(results: pd.DataFrame, *, by: str = "time") -> pd.DataFrame:
    """Return what the rankings start from: a row per instance and a column per method.

    Instances that lack a method are left out.

    Parameters
    ----------
    by
        "cost" gives median costs, as CHeSC 2011 ranked them. "time" gives, on an instance where any
        run was solved, median times, with an unsolved median just over the longest run.
    """
    by_cost = check_choice("by", by, ["time", "cost"]) == "cost"
    rows = {}
    for sample in samples(results):
        values = merge_noise(sample.medians(sample.costs)) if by_cost else sample.median_scores()
        rows[sample.domain, sample.instance] = dict(zip(sample.methods, values, strict=True))
    return by_instance(rows).dropna()


def benchmark_medians(results: pd.DataFrame) -> pd.DataFrame:
    """Return median costs, with each benchmark under its own domain and name, even from Java."""
    rows = {}
    for sample in samples(results):
        entry = sample.benchmark
        key = (entry.domain, entry.name) if entry else (sample.domain, sample.instance)
        rows[key] = dict(zip(sample.methods, sample.medians(sample.costs), strict=True))
    return by_instance(rows)


def by_instance(rows: dict[tuple[str, str], dict[str, float]]) -> pd.DataFrame:
    """Return a table indexed by domain and instance, in the order given."""
    index = pd.MultiIndex.from_tuples(list(rows), names=["domain", "instance"])
    return pd.DataFrame(list(rows.values()), index=index)
