"""The `java` domain: any HyFlex `ProblemDomain` class, behind the same barrier as the others."""

import os
from collections.abc import Sequence
from typing import Any, Self

import hyflex
from domains.java.backend import JavaBackend
from domains.java.flags import parse_options
from domains.java.machine import find_class, parse_classpath
from domains.java.memory import JavaSolution, Memory
from hyflex import Heuristic, HeuristicType, files
from hyflex.validation import check_integer

# This class claims 56 instances.
_TRUE_INSTANCE_COUNTS = {"VRP.VRP": 10}


class Java(hyflex.ProblemDomain):
    """A domain of the original Java HyFlex, with its very heuristics and built-in instances.

    The instance text is CLASS:NUMBER, such as SAT.SAT:3. A solution is Java's text and its cost.

    Parameters
    ----------
    class_name
        The full name of the Java class.
    instance
        The number of one of its instances, from 0.
    classpath
        Your jars or class folders: a list, or one text as for `java -cp`. By default, $CLASSPATH.
    jvm_options
        Flags for Java, such as -Xmx4g: a list or one text. They override those that hyflex sets
        for speed. By default $HYFLEX_JVM_OPTIONS.
    """

    solution_suffix = ".txt"
    path_options = ("classpath",)
    _backend = JavaBackend
    # Set on the copy that a parallel method's tasks get.
    shared_memory: Memory | None = None

    def __init__(
        self,
        class_name: str,
        instance: int = 0,
        *,
        classpath: str | os.PathLike[str] | Sequence[str] | None = None,
        jvm_options: str | Sequence[str] | None = None,
    ) -> None:
        self.class_name = class_name
        self.classpath = parse_classpath(classpath)
        self.jvm_options = parse_options(jvm_options)
        try:
            java = find_class(class_name, self.classpath, self.jvm_options)(0)
        except TypeError:
            raise hyflex.InputError(f"{class_name} needs a constructor that takes a seed") from None
        last = _TRUE_INSTANCE_COUNTS.get(class_name, java.getNumberOfInstances()) - 1
        self.instance = check_integer(f"the instance of {class_name}", instance, 0, last)
        self._table = _read_table(java)

    @classmethod
    def load(  # type: ignore[override]
        cls,
        instance: str,
        *,
        classpath: str | Sequence[str] | None = None,
        jvm_options: str | Sequence[str] | None = None,
    ) -> Self:
        """Return the domain for "CLASS:NUMBER"."""
        class_name, _, number = (part.strip() for part in instance.partition(":"))
        if not (class_name and number.isdecimal()):
            raise hyflex.InputError(f"expected CLASS:NUMBER, such as SAT.SAT:3, not {instance!r}")
        return cls(class_name, int(number), classpath=classpath, jvm_options=jvm_options)

    def heuristic_table(self) -> tuple[Heuristic, ...]:
        return self._table

    def evaluate(self, solution: JavaSolution) -> float:
        """Return Java's own cost. Nothing here can work it out again."""
        return solution.cost

    def read_solution(self, path: files.FilePath) -> Any:
        raise hyflex.InputError(f"{path}: Java HyFlex has no way to read a solution")

    def write_solution(self, solution: JavaSolution, path: files.FilePath) -> None:
        files.write_text(path, solution.text + "\n")


def _read_table(java: Any) -> tuple[Heuristic, ...]:
    """Return the heuristics by their Java numbers. The type OTHER counts as a mutation."""
    types = {
        int(number): kind
        for kind in HeuristicType
        for number in java.getHeuristicsOfType(type(java).HeuristicType.valueOf(kind.name)) or ()
    }
    intensity = set(java.getHeuristicsThatUseIntensityOfMutation() or ())
    depth = set(java.getHeuristicsThatUseDepthOfSearch() or ())
    return tuple(
        Heuristic(
            f"h{number}",
            types.get(number, HeuristicType.MUTATION),
            _in_java,
            number in intensity,
            number in depth,
        )
        for number in range(java.getNumberOfHeuristics())
    )


def _in_java() -> None:
    """A heuristic of the Java class."""
