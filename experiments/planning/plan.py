"""From a config to the problems, methods and seeds of its runs, all checked before any starts."""

import itertools
import json
import math
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import domains
import hyperheuristics
from experiments.config.document import Location
from experiments.config.model import Budget, MethodEntry, ProblemEntry, read_config
from experiments.executors.messages import Parcel
from experiments.planning.checksums import code_checksum, fingerprint
from experiments.planning.labels import distinguish, method_label
from experiments.planning.problems import Instance
from hyflex import pickling
from hyflex.errors import InputError
from hyflex.validation import suggest

_SPOOL_BYTES = 64 * 2**20
# Twelve hexadecimal digits are at most 15 decimal ones, which a spreadsheet keeps exactly.
_SEED_DIGITS = 12


@dataclass
class Problem:
    """An instance with its options and budget. `instance` is its label, `name` what was typed."""

    fingerprint: str
    domain: str
    instance: str
    name: str
    identity: str
    source: str
    options: dict[str, Any]
    checksum: str
    code_checksum: str
    budget: Budget
    lower_bound: float | None
    location: Location


@dataclass(eq=False)
class Method:
    """A hyper-heuristic with its parameters, and pickled."""

    fingerprint: str
    label: str
    method: str
    parameters: dict[str, Any]
    code_checksum: str
    parallel: bool
    pickled: bytes


class Plan:
    """Everything that a config asks for. Close it when its runs are over.

    Each instance is loaded once, here, and put by on disk. So a file that is edited while the
    experiment runs changes nothing, and memory does not grow with the number of instances.
    """

    def __init__(self, path: Path, data_dir: str | Path | None = None) -> None:
        self.config, self.document = read_config(path)
        self.name = Path(path.name.removesuffix(".gz")).stem
        self.base_dir = path.absolute().parent
        self._data_dir = data_dir
        self._spool = tempfile.SpooledTemporaryFile(_SPOOL_BYTES)  # noqa: SIM115
        self._extents: dict[str, tuple[int, int]] = {}
        self._repeats: Counter[str] = Counter()
        self.methods = self._make_methods()
        self.problems = self._make_problems()

    @property
    def size(self) -> int:
        """How many runs there are."""
        return len(self.problems) * len(self.methods) * self.config.runs

    def seed(self, problem: Problem, run: int) -> int:
        """Return a run's seed, which depends on nothing else in the config."""
        return int(fingerprint(self.config.seed, problem.identity, run)[:_SEED_DIGITS], 16)

    def parcel(self, problem: Problem) -> Parcel:
        """Return a problem's loaded domain, packed for workers."""
        start, length = self._extents[problem.fingerprint]
        self._spool.seek(start)
        return Parcel(problem.fingerprint, self._spool.read(length))

    def close(self) -> None:
        """Free the loaded instances."""
        self._spool.close()

    def _make_methods(self) -> list[Method]:
        methods: dict[str, Method] = {}
        for index, entry in enumerate(self.config.hyperheuristics):
            with self._blaming("hyperheuristics", index):
                for values in itertools.product(*entry.grid.values()):
                    method = self._make_method(entry, dict(zip(entry.grid, values, strict=True)))
                    if methods.setdefault(method.label, method) is not method:
                        raise InputError(f"two methods are called {method.label}: set a label")
        return list(methods.values())

    def _make_method(self, entry: MethodEntry, point: dict[str, Any]) -> Method:
        fixed = entry.model_extra or {}
        if both := fixed.keys() & point.keys():
            raise InputError(f"{min(both)!r} is given both in the grid and beside it")
        name, parameters = hyperheuristics.REGISTRY.canonical(entry.use), fixed | point
        with _suggesting(MethodEntry, fixed):
            made = hyperheuristics.create(name, parameters, self.base_dir)
        pickled, checksum = _pickle(made, name), code_checksum(made)
        return Method(
            fingerprint=self._fingerprint(name, parameters, checksum),
            label=method_label(entry.label, point)
            if entry.label
            else method_label(name, parameters),
            method=name,
            parameters=parameters,
            code_checksum=checksum,
            parallel=bool(getattr(made, "parallel", False)),
            pickled=pickled,
        )

    def _make_problems(self) -> list[Problem]:
        # Finding is quick and loading is not, so a missing instance is reported first.
        found = [
            (entry, ("problems", index), position, self._find(entry, index, position))
            for index, entry in enumerate(self.config.problems)
            for position in range(len(entry.instances))
        ]
        problems = [self._make_problem(*each) for each in found]
        distinguish(problems)
        seen = set()
        for problem in problems:
            if (problem.domain, problem.instance) in seen:
                message = f"the instance {problem.name!r} is listed twice"
                raise self.document.error(problem.location, message)
            seen.add((problem.domain, problem.instance))
        return problems

    def _find(self, entry: ProblemEntry, index: int, position: int) -> Instance:
        with self._blaming("problems", index, "domain"):
            domains.REGISTRY.find(entry.domain, self.base_dir)
        with self._blaming("problems", index):
            if "instances" not in entry.model_fields_set:
                _refuse_misspelling(entry.model_extra or {}, ["instances"])
        with self._blaming("problems", index, "instances", position):
            return Instance(entry.domain, entry.instances[position], self.base_dir, self._data_dir)

    def _make_problem(
        self, entry: ProblemEntry, location: Location, position: int, instance: Instance
    ) -> Problem:
        name, options = entry.instances[position], entry.model_extra or {}
        with self._blaming(*location), _suggesting(ProblemEntry, options):
            budget = self._budget(entry, instance)
            domain = instance.load(options)
            pickled = _pickle(domain, instance.domain)
            checksum, code = instance.checksum(), code_checksum(instance.domain_class)
        definition = (instance.domain, instance.identity, options, checksum, code)
        key = self._fingerprint(*definition, self.config.seed, budget.model_dump(exclude_none=True))
        self._extents[key] = self._spool.tell(), self._spool.write(pickled)
        bound = domain.lower_bound
        return Problem(
            fingerprint=key,
            domain=instance.domain,
            instance=name or "default",
            name=name,
            identity=instance.identity,
            source=instance.source,
            options=options,
            checksum=checksum,
            code_checksum=code,
            budget=budget,
            lower_bound=float(bound) if bound is not None and math.isfinite(bound) else None,
            location=(*location, "instances", position),
        )

    def _budget(self, entry: ProblemEntry, instance: Instance) -> Budget:
        budget = entry.budget or self.config.budget
        if budget == Budget():
            raise InputError("no budget applies here: add one such as budget: {seconds: 10}")
        if budget.target is None:
            return budget
        target = instance.target(budget.target, entry.model_extra or {})
        return budget.model_copy(update={"target": target})

    def _fingerprint(self, *definition: object) -> str:
        """Hash a definition. A repeat of it under another label gets a hash of its own."""
        text = json.dumps(definition, sort_keys=True)
        self._repeats[text] += 1
        return fingerprint(text, self._repeats[text])

    @contextmanager
    def _blaming(self, *location: str | int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self.document.blame(location, str(error)) from error


@contextmanager
def _suggesting(section: type[MethodEntry | ProblemEntry], extra: dict[str, Any]) -> Iterator[None]:
    """Explain a refused parameter or option that is a misspelling of the entry's own keys."""
    try:
        yield
    except InputError as error:
        if "did you mean" not in str(error):
            refused = [key for key in extra if f"{key!r} (allowed" in str(error)]
            _refuse_misspelling(refused, list(section.model_fields))
        raise


def _refuse_misspelling(keys: Iterable[str], known: list[str]) -> None:
    for key in keys:
        if hint := suggest(key, known):
            raise InputError(f"unknown key {key!r}{hint}")


def _pickle(value: object, name: str) -> bytes:
    try:
        return pickling.dumps(value)
    except Exception as error:
        raise InputError(f"{name} cannot be sent to workers: {error}") from error
