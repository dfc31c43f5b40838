"""The base class of models."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from hyflex import files
from hyflex.compiling import function_behind
from hyflex.domain import CompiledDomain
from hyflex.heuristics import Heuristic, declared_heuristics
from hyflex.models.decisions import Choices, Order
from hyflex.models.outline import Outline, declared_decisions
from hyflex.models.terms import Role, Term

if TYPE_CHECKING:
    import pandas as pd

    from hyflex.models.scratch import Evaluation


class _LowerBound:
    """A model with hard terms alone is solved once it is feasible. Either may be overridden."""

    def __get__(self, model: Any, owner: Any) -> float:
        return -math.inf if any(term.role is Role.SOFT for term in owner._terms.values()) else 0.0


class Model(CompiledDomain):
    """A problem stated as decisions and terms. The heuristics come with the decisions."""

    # Whether the terms run as ordinary Python, where they may use anything.
    plain: bool = False
    lower_bound: Any = _LowerBound()
    _terms: ClassVar[dict[str, Term]] = {}
    _own_terms: ClassVar[dict[str, Term]] = {}

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        cls._own_terms = {name: term for name, term in vars(cls).items() if isinstance(term, Term)}
        # A term may be called `cost` or `load`. The method of that name must stay what it is.
        for name in cls._own_terms:
            if hasattr(Model, name):
                delattr(cls, name)
        cls._terms = _inherited_terms(cls)

    def heuristic_table(self) -> tuple[Heuristic, ...]:
        """Return the heuristics that suit the decisions, and then the model's own."""
        from hyflex.models.search.catalogue import heuristics_for

        has_rules = any(term.role is Role.HARD for term in self._terms.values())
        built_in = heuristics_for(list(declared_decisions(self).values()), has_rules=has_rules)
        return (*built_in, *declared_heuristics(type(self)))

    def cost(self, plan: Any, /) -> float:
        """Return the cost of the plan that one of the model's own heuristics is changing."""
        return plan._editor.cost()

    def evaluate(self, solution: Any, /) -> float:
        """Return a solution's cost, worked out from scratch."""
        return self._evaluation(solution).cost()

    def violations(self, solution: Any, /) -> list[str]:
        """Return a sentence for each broken case of a hard term, and for each broken pin."""
        evaluation = self._evaluation(solution)
        return evaluation.faults + evaluation.sentences(Role.HARD, "{} is broken by {}")

    def objectives(self, solution: Any, /) -> dict[str, float]:
        """Return each hard, minimised and maximised term's unweighted sum, by name."""
        evaluation = self._evaluation(solution)
        return {
            term.name: evaluation.sum_of(term) for term in evaluation.terms_of(Role.HARD, Role.SOFT)
        }

    def explain(self, solution: Any, /) -> list[str]:
        """Return a sentence for each case of a minimised or maximised term that is not 0."""
        return self._evaluation(solution).sentences(Role.SOFT, "{} is {}")

    def as_answer(self, solution: Any, /) -> Any:
        """Check a dict of the decisions by name, and return it as a result's solution would be."""
        return self._evaluation(solution).answer()

    def summary(self) -> str:
        """Return the model's size."""
        outline = Outline(self)
        sizes = ", ".join(f"{each.decision.size:,} in {each.name}" for each in outline.decisions)
        return f"cells and items to decide: {sizes}; {outline.case_count:,} cases of its terms"

    def to_frame(self, solution: Any, /) -> "pd.DataFrame":
        """Return all decisions as one table. A solution's own `to_frame` shows each more neatly."""
        from hyflex.models.scratch import values_of
        from hyflex.models.tables import to_table

        return to_table(outline := Outline(self), values_of(outline, solution))

    def from_frame(self, frame: "pd.DataFrame", /) -> Any:
        """Return the solution that a table from `to_frame` shows."""
        from hyflex.models.tables import from_table

        return self.as_answer(from_table(Outline(self), frame))

    def read_solution(self, path: files.FilePath) -> Any:
        """Read a JSON file of the decisions by name."""
        return self.as_answer(super().read_solution(path))

    def write_solution(self, solution: Any, path: files.FilePath, /) -> None:
        """Write a JSON file of the decisions by name."""
        super().write_solution(self.as_answer(solution)._as_lists(), path)

    def _evaluation(self, solution: Any) -> "Evaluation":
        from hyflex.models.scratch import Evaluation

        return Evaluation(self, solution)

    @staticmethod
    def _backend(model: "Model", table: tuple[Heuristic, ...]) -> Any:
        from hyflex.models.backend import ModelBackend

        return ModelBackend(model, table)


def possible_heuristics(cls: type[Model]) -> tuple[Heuristic, ...]:
    """Return the built-in heuristics that a class's models may get, whatever they decide."""
    from hyflex.models.search.catalogue import heuristics_for

    has_rules = any(term.role is Role.HARD for term in cls._terms.values())
    return heuristics_for([Choices(1, 3), Choices(1, 3), Order(1)], has_rules=has_rules)


def _inherited_terms(cls: type) -> dict[str, Term]:
    """Return a class's terms, a base class's first. One that is overridden keeps its place."""
    terms: dict[str, Term] = {}
    for base in reversed(cls.__mro__):
        for name, member in {**vars(base).get("_own_terms", {}), **vars(base)}.items():
            if isinstance(member, Term):
                terms[name] = member
            elif name in terms and not hasattr(Model, name):
                function = function_behind(member)
                if function is None:
                    del terms[name]
                else:
                    terms[name] = replace(terms[name], function=function)
    return terms
