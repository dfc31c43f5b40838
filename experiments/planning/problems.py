"""From a domain's name and an instance's text to a loaded domain."""

import inspect
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import domains
from experiments.catalogue import best_known, resolve_instance
from experiments.config.limits import BEST_KNOWN
from experiments.planning.paths import from_folder
from experiments.provenance.digests import files_checksum, fingerprint
from hyflex.errors import InputError
from hyflex.files import limits
from hyflex.registry import ParameterDescription, call_with, describe
from hyflex.validation import suggest

if TYPE_CHECKING:
    from hyflex import ProblemDomain

# How Python refuses a keyword that the constructor lacks, and one that `load` has filled itself.
_NOT_AN_OPTION = ("unexpected keyword", "multiple values for")


class Instance:
    """An instance that has been found, and can be loaded.

    Attributes
    ----------
    source
        What the domain's `load` gets: a file's full path, or the text as it was given.
    """

    def __init__(
        self, domain: Any, text: str, base_dir: Path = Path(), data_dir: str | Path | None = None
    ) -> None:
        self.domain = domains.REGISTRY.canonical(domain)
        self.domain_class = cast("type[ProblemDomain]", domains.REGISTRY.find(domain, base_dir))
        self.text = text
        self.base_dir = base_dir
        self.source = resolve_instance(domain, text, base_dir, data_dir)

    @property
    def identity(self) -> str:
        """The instance's name, however the way to its file is spelt."""
        return (Path(self.source).name if os.path.isfile(self.source) else self.source).lower()

    def files(self) -> list[Path]:
        """Return the files that the instance is read from."""
        if not os.path.isfile(self.source):
            return []
        return [Path(path) for path in self.domain_class.instance_files(Path(self.source))]

    def checksum(self) -> str:
        """Return a hash of the instance's files, or of its text if it has none."""
        paths = self.files()
        return files_checksum(paths) if paths else fingerprint(self.source)

    def target(self, given: float | str, options: Mapping[str, Any]) -> float:
        """Return the cost that a user's target stands for."""
        if given != BEST_KNOWN:
            return float(given)
        known = best_known(self.domain, self.text, options)
        if known is None:
            under = " with these options" if options else ""
            raise InputError(
                f"the target is {BEST_KNOWN}, but no single cost is known for {self.text!r}{under}"
            )
        if known.cost is not None:
            return known.cost
        # Only the domain knows how it weighs two objectives, which may depend on the instance.
        return float(cast("Any", self.load(options)).cost_of_pair(*known.parts))

    def with_paths(self, options: Mapping[str, Any]) -> Mapping[str, Any]:
        """Return the options as `load` gets them: in its spelling, and with full paths."""
        allowed = [option.name for option in options_of(self.domain_class)]
        respelt = {key.lower() if key.lower() in allowed else key: options[key] for key in options}
        options = respelt if len(respelt) == len(options) else options
        for key in options.keys() & getattr(self.domain_class, "path_options", ()):
            options = {**options, key: from_folder(self.base_dir, options[key])}
        return options

    def load(self, options: Mapping[str, Any]) -> "ProblemDomain":
        """Return the domain for this instance."""
        allowed = [option.name for option in options_of(self.domain_class)]
        options = self.with_paths(options)
        load = self.domain_class.load
        try:
            return call_with(load, options, self.source, name=self.domain, noun="option")
        except (TypeError, InputError) as error:
            # A `load` that takes any keyword may use it or pass it on, so only trying tells.
            for key in options:
                if any(f"{words} argument {key!r}" in str(error) for words in _NOT_AN_OPTION):
                    raise InputError(
                        f"{self.domain} has no option {key!r}{suggest(key, allowed)} "
                        f"(allowed: {', '.join(allowed) or 'none'})"
                    ) from None
            raise


def options_of(domain: "type[ProblemDomain]") -> tuple[ParameterDescription, ...]:
    """Return what `load` takes after the instance, and what it passes on to the constructor."""
    options = describe(domain.load).parameters[1:]
    kinds = {parameter.kind for parameter in inspect.signature(domain.load).parameters.values()}
    if inspect.Parameter.VAR_KEYWORD in kinds:
        named = {option.name for option in options}
        options += tuple(each for each in _constructor_options(domain) if each.name not in named)
    return options


def _constructor_options(domain: "type[ProblemDomain]") -> tuple[ParameterDescription, ...]:
    """Return the parameters after the data, which a domain's own `load` fills up to the `*`."""
    parameters = describe(domain).parameters
    signature = inspect.signature(domain.__init__).parameters
    keywords = {name for name, each in signature.items() if each.kind is each.KEYWORD_ONLY}
    if keywords and _has_own_load(domain):
        return tuple(each for each in parameters if each.name in keywords)
    return parameters[1:]


def describe_instances(domain: "type[ProblemDomain]") -> str:
    """Return what an instance's text may be, in the words of the code that gets it."""
    if _has_own_load(domain):
        return (
            describe(domain.load)
            .summary.removeprefix("Return the domain for ")
            .replace(" or for ", " or ")
        )
    parameters = describe(domain).parameters
    return (parameters[0].text or parameters[0].name) if parameters else "none"


def _has_own_load(domain: "type[ProblemDomain]") -> bool:
    return domain.load.__qualname__ != "ProblemDomain.load"


def solution_bytes(domain: "ProblemDomain", solution: object) -> bytes:
    """Return the content of the solution's file."""
    limits.check_size("it", "bytes", getattr(solution, "nbytes", 0), limits.FILE_BYTES)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, f"solution{domain.solution_suffix}")
        domain.write_solution(solution, path)
        limits.check_size("its file", "bytes", path.stat().st_size, limits.FILE_BYTES)
        return path.read_bytes()


def reload_domain(
    domain: str, source: str, base_dir: Path, options: Mapping[str, Any], checksum: str
) -> "ProblemDomain":
    """Load a recorded instance again, provided that it is still the same."""
    instance = Instance(domain, source, base_dir)
    if instance.checksum() != checksum:
        raise InputError(f"{source} has changed or moved since the experiment ran")
    return instance.load(options)
