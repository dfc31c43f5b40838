"""The keys of a config for `hyflex tune`."""

import math
from functools import partial
from typing import Annotated, Any

import pydantic
from pydantic import BeforeValidator, ConfigDict, Field

from experiments.config.limits import check_seed
from experiments.config.model import (
    Budget,
    Config,
    MethodEntry,
    ProblemEntry,
    Section,
    Use,
    as_list,
    checked,
)
from experiments.provenance.digests import fingerprint
from hyflex.errors import InputError
from hyflex.validation import check_integer

Problems = Annotated[list[ProblemEntry], BeforeValidator(as_list), Field(min_length=1)]
# Without `runs`: the least number of runs that a winner has had, and the runs of each test.
_RUNS_IN_A_RACE, _TEST_RUNS = 12, 11


class TuneEntry(Section):
    """The method, how many candidates to try, and their space. Other keys are fixed parameters."""

    model_config = ConfigDict(extra="allow")

    use: Use
    trials: Annotated[int, checked(partial(check_integer, low=1, high=100_000))] = 30
    space: Annotated[dict[str, Any], Field(min_length=1)] | None = None

    @pydantic.model_validator(mode="before")
    @classmethod
    def _from_a_bare_name(cls, given: object) -> object:
        return {"use": given} if isinstance(given, str | type) else given

    @pydantic.model_validator(mode="after")
    def _not_an_object(self) -> "TuneEntry":
        if not isinstance(self.use, str | type):
            raise InputError("an object's parameters are fixed: give its class to tune it")
        return self

    def entry(self, label: str, parameters: dict[str, Any]) -> MethodEntry:
        """Return the method with the fixed parameters and these."""
        fixed = self.model_extra or {}
        return MethodEntry.model_validate(fixed | parameters | {"use": self.use, "label": label})


class TuningConfig(Section):
    """A method is tuned on `problems`, and then set against its defaults on `test_problems`."""

    seed: Annotated[int, checked(check_seed)] = 1
    runs: Annotated[int | None, checked(partial(check_integer, low=1))] = None
    budget: Budget = Budget()
    problems: Problems
    test_problems: Problems | None = None
    tune: TuneEntry

    @property
    def size(self) -> int:
        """How many runs the races take at most."""
        return self.tune.trials * self.training().runs * _instances(self.problems)

    def training(self) -> Config:
        """Return the experiment of the races, as yet without methods."""
        runs = self.runs or math.ceil(_RUNS_IN_A_RACE / _instances(self.problems))
        return self._experiment(self.seed, runs, self.problems)

    def test(self) -> Config:
        """Return the final experiment, whose seeds no candidate has seen."""
        seed = int(fingerprint(self.seed, "test")[:12], 16)
        return self._experiment(seed, self.runs or _TEST_RUNS, self.test_problems or self.problems)

    def _experiment(self, seed: int, runs: int, problems: list[ProblemEntry]) -> Config:
        return Config.model_construct(
            seed=seed, runs=runs, budget=self.budget, problems=problems, hyperheuristics=[]
        )


def _instances(problems: list[ProblemEntry]) -> int:
    return sum(len(entry.instances) for entry in problems)
