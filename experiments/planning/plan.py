"""From a config to the problems, methods and seeds of its runs, all checked before any starts."""

import itertools
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import domains
from experiments.config.model import Config, MethodEntry, ProblemEntry
from experiments.config.reading import ConfigSource, Study, read_study
from experiments.config.values import is_all_plain
from experiments.executors.messages import Parcel
from experiments.planning.definitions import Fingerprints, Method, Problem
from experiments.planning.labels import distinguish
from experiments.planning.loading import GivenInstance, make_problem
from experiments.planning.methods import make_method
from experiments.planning.problems import Instance
from experiments.provenance.digests import fingerprint
from experiments.provenance.loads import forget_what_changed
from experiments.provenance.watching import watching
from hyflex.errors import InputError
from hyflex.validation import suggest

_SPOOL_BYTES = 64 * 2**20
# Twelve hexadecimal digits are at most 15 decimal ones, which a spreadsheet keeps exactly.
_SEED_DIGITS = 12


class Plan:
    """Everything that a config asks for. Close it when its runs are over.

    Each instance is loaded once, here, and put by on disk. So a file that is edited while the
    experiment runs changes nothing, and memory does not grow with the number of instances.
    `problems_key` is where the config has its problems, for pointing at mistakes.
    """

    def __init__(
        self,
        given: ConfigSource | Study,
        data_dir: str | Path | None = None,
        problems_key: str = "problems",
    ) -> None:
        study = given if isinstance(given, Study) else read_study(given)
        self.config: Config = study.config
        self.origin, self.name, self.base_dir = study.origin, study.name, study.base_dir
        self.scale = study.scale
        self._data_dir = data_dir
        self._spool = tempfile.SpooledTemporaryFile(_SPOOL_BYTES)  # noqa: SIM115
        self._extents: dict[Problem, tuple[int, int]] = {}
        self._fingerprints = Fingerprints()
        self._objects: Counter[str] = Counter()
        self._methods: dict[str, Method] = {}
        forget_what_changed()
        for index, entry in enumerate(self.config.hyperheuristics):
            with self.blaming("hyperheuristics", index):
                for values in itertools.product(*entry.grid.values()):
                    self.add_method(entry, dict(zip(entry.grid, values, strict=True)))
        self.problems = self._make_problems(problems_key)

    @property
    def methods(self) -> list[Method]:
        """The methods, in the config's order."""
        return list(self._methods.values())

    @property
    def size(self) -> int:
        """How many runs there are."""
        pairs = itertools.product(self.problems, self.methods)
        return sum(problem.takes(method) for problem, method in pairs) * self.config.runs

    def seed(self, problem: Problem, run: int) -> int:
        """Return a run's seed, which depends on nothing else in the config."""
        return int(fingerprint(self.config.seed, problem.identity, run)[:_SEED_DIGITS], 16)

    def parcel(self, problem: Problem) -> Parcel:
        """Return a problem's loaded domain, packed for workers."""
        start, length = self._extents[problem]
        self._spool.seek(start)
        return Parcel(problem.fingerprint, self._spool.read(length))

    def add_method(self, entry: MethodEntry, point: dict[str, Any]) -> Method:
        """Add the method for one point of an entry's grid."""
        with _suggesting(MethodEntry, entry.model_extra or {}):
            method = make_method(entry, point, self.base_dir, self._fingerprints)
        is_object = not isinstance(entry.use, str | type)
        if is_object or not is_all_plain([entry.model_extra, point]):
            # A label does not show how two objects differ.
            self._objects[method.label] += 1
            number = self._objects[method.label] if not entry.label or point else 1
            method.label += f" {number}" if number > 1 else ""
        if self._methods.setdefault(method.label, method) is not method:
            raise InputError(f"two methods are called {method.label}: set a label")
        return method

    def close(self) -> None:
        """Free the loaded instances."""
        self._spool.close()

    @contextmanager
    def blaming(self, *location: str | int) -> Iterator[None]:
        """Have a mistake inside the block point at its place in the config."""
        try:
            yield
        except InputError as error:
            raise self.origin.blame(location, str(error)) from error

    def _make_problems(self, key: str) -> list[Problem]:
        # Finding is quick and loading is not, so a missing instance is reported first.
        found = [
            (entry, (key, index, "instances", position), *self._find(entry, key, index, position))
            for index, entry in enumerate(self.config.problems)
            for position in range(len(entry.instances))
        ]
        problems = []
        for entry, location, instance, loaded in found:
            common = self.config.seed, self.config.budget
            with self.blaming(*location[:2]), _suggesting(ProblemEntry, entry.model_extra or {}):
                problem, data = make_problem(
                    entry, instance, common, location, self._fingerprints, loaded
                )
            with self.blaming(*location[:2], "hyperheuristics"):
                problem.only = entry.hyperheuristics and self._labels(entry.hyperheuristics)
            self._extents[problem] = self._spool.tell(), self._spool.write(data)
            problems.append(problem)
        distinguish(problems)
        seen = set()
        for problem in problems:
            if (problem.domain, problem.instance) in seen:
                message = f"the instance {problem.name!r} is listed twice"
                raise self.origin.error(problem.location, message)
            seen.add((problem.domain, problem.instance))
        return problems

    def _labels(self, given: list[str]) -> list[str]:
        """Return the labels by which a problem picks its methods, provided that they exist."""
        for label in given:
            if label not in self._methods:
                hint = suggest(label, self._methods)
                raise InputError(f"no method of this experiment has the label {label!r}{hint}")
        return given

    def _find(
        self, entry: ProblemEntry, key: str, index: int, position: int
    ) -> tuple[Instance, set[str]]:
        """Return an instance, and the files that were loaded to find its domain."""
        loaded: set[str] = set()
        if not isinstance(entry.domain, str | type):
            with self.blaming(key, index):
                return self._given_instance(entry), loaded
        with self.blaming(key, index, "domain"), watching(loaded, loaded):
            domains.REGISTRY.find(entry.domain, self.base_dir)
        with self.blaming(key, index):
            if "instances" not in entry.model_fields_set:
                refuse_misspelling(entry.model_extra or {}, ["instances"])
        with self.blaming(key, index, "instances", position):
            text = entry.instances[position]
            return Instance(entry.domain, text, self.base_dir, self._data_dir), loaded

    def _given_instance(self, entry: ProblemEntry) -> Instance:
        if len(entry.instances) > 1:
            raise InputError("an object is one instance, so `instances` can only give it a name")
        kind = f"domain {type(entry.domain).__name__}"
        self._objects[kind] += 1
        name = entry.instances[0] or f"instance {self._objects[kind]}"
        return GivenInstance(entry.domain, name, self.base_dir)


@contextmanager
def _suggesting(section: type[MethodEntry | ProblemEntry], extra: dict[str, Any]) -> Iterator[None]:
    """Explain a refused parameter or option that is a misspelling of the entry's own keys."""
    try:
        yield
    except InputError as error:
        if "did you mean" not in str(error):
            refused = [key for key in extra if f"{key!r} (allowed" in str(error)]
            refuse_misspelling(refused, list(section.model_fields))
        raise


def refuse_misspelling(keys: Iterable[str], known: list[str]) -> None:
    """Refuse the first key that is close to a known one."""
    for key in keys:
        if hint := suggest(key, known):
            raise InputError(f"unknown key {key!r}{hint}")
