"""The LLVM code of one function, kept apart until a pack is linked."""

import io
import pickle
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from llvmlite import binding
from numba.core.codegen import CodeLibrary
from numba.core.environment import Environment
from numba.core.runtime import rtsys

from hyflex.jit.adapter.kinds import Callee, Struct, shape_of
from hyflex.jit.adapter.support import SUPPORT

_ENVIRONMENT_PREFIX = "_ZN08NumbaEnv"
# numba keeps addresses that hold in this process only under these names.
PROCESS_BOUND_PREFIXES = ("numba.dynamic.globals", ".numba.unresolved$")


@dataclass(eq=False)
class Fragment:
    """One function for given argument types.

    Attributes
    ----------
    result
        The type of what it returns.
    can_raise, only_borrows
        Whether it can fail, and whether it works without memory of its own. Calls are cheaper then.
    constants
        The Python objects that it reads, by the name of the variable that is to hold them.
    needs
        The fragments that it calls, by their keys.
    """

    symbol: str
    result: Any
    text: str
    can_raise: bool = True
    only_borrows: bool = False
    is_portable: bool = True
    constants: dict[str, list[object]] = field(default_factory=dict)
    needs: dict[str, Any] = field(default_factory=dict)


def pack_kind(kind: Any, arguments: tuple[Any, ...]) -> bytes:
    """Pickle a result's type. Objects' types in it are named by their place in the arguments."""
    parts = shape_of(arguments).parts

    class Pickler(pickle.Pickler):
        def persistent_id(self, value: Any) -> int | None:
            if isinstance(value, Struct | Callee) and value not in parts:
                raise pickle.PicklingError("this type does not come from the arguments")
            return parts.index(value) if isinstance(value, Struct | Callee) else None

    Pickler(stream := io.BytesIO()).dump(kind)
    return stream.getvalue()


def unpack_kind(packed: bytes, arguments: tuple[Any, ...]) -> Any:
    """Return the type that `pack_kind` has pickled, in terms of today's classes."""

    class Unpickler(pickle.Unpickler):
        def persistent_load(self, place: int) -> Any:
            return shape_of(arguments).parts[place]

    return Unpickler(io.BytesIO(packed)).load()


class Collector(CodeLibrary):
    """Stands in for numba's code library, which would optimise and emit each function by itself."""

    def __init__(self, codegen: Any, symbol: str) -> None:
        super().__init__(codegen, symbol)
        self.needs: dict[str, Fragment] = {}
        self._libraries: dict[Any, None] = {}
        self._modules: list[Any] = []

    def add_linking_library(self, library: Any) -> None:
        if isinstance(library, Lent):
            self.needs[library.lent.symbol] = library.lent
        elif library is not rtsys.library:
            self._libraries[library] = None

    def add_ir_module(self, module: Any) -> None:
        self._modules.append(module)

    def fragment(self, result: Any) -> Fragment:
        """Return the code as text, which takes little memory and can be cached."""
        fragment = Fragment(self.name, result, str(self._modules[0]), needs=self.needs)
        fragment.is_portable = all(need.is_portable for need in self.needs.values())
        names = self._modules[0].globals
        is_alone = not any(getattr(names[name], "blocks", 0) for name in names if name != self.name)
        has_state = any(
            name.startswith((_ENVIRONMENT_PREFIX, *PROCESS_BOUND_PREFIXES)) for name in names
        )
        if self._libraries or self._modules[1:] or has_state or not is_alone:
            self._absorb_libraries(fragment)
        return fragment

    def _absorb_libraries(self, fragment: Fragment) -> None:
        """Take in private copies of numba's code, whose names mean nothing to another process."""
        module = binding.parse_assembly(fragment.text)
        for other in self._modules[1:]:
            module.link_in(binding.parse_assembly(str(other)))
        for library in self._libraries:
            module.link_in(library._get_module_for_linking(), preserve=True)
        for function in module.functions:
            if not function.is_declaration and function.name != self.name:
                function.linkage = "internal"
        for variable in module.global_variables:
            if variable.name.startswith(_ENVIRONMENT_PREFIX):
                environment = Environment._memo.get(variable.name)
                variable.name = f"{self.name}_environment_{len(fragment.constants)}"
                fragment.constants[variable.name] = list(environment.consts) if environment else []
            elif variable.name.startswith(PROCESS_BOUND_PREFIXES):
                fragment.is_portable = False
            elif not variable.is_declaration:
                variable.linkage = "internal"
        fragment.text = str(module)

    def finalize(self) -> None:
        self._finalized = True

    def get_function(self, name: str) -> Any:
        return next(module.globals[name] for module in self._modules if name in module.globals)

    def get_llvm_str(self) -> str:
        return "\n".join(map(str, self._modules))

    def get_asm_str(self) -> str:
        raise NotImplementedError("only a linked pack has machine code")


class Lent(Collector):
    """A fragment in the form of a library, for the function that calls it, even one of numba's."""

    def __init__(self, codegen: Any, fragment: Fragment) -> None:
        super().__init__(codegen, fragment.symbol)
        self.lent = fragment

    def _get_module_for_linking(self) -> Any:
        module = merge([self.lent])
        for function in module.functions:
            if not function.is_declaration and function.linkage == binding.Linkage.external:
                function.linkage = "weak_odr"
        return module


def with_callees(fragments: Iterable[Fragment]) -> list[Fragment]:
    """Return the fragments and all that they call, each once."""
    found = {fragment.symbol: fragment for fragment in fragments}
    waiting = list(found.values())
    while waiting:
        for symbol, need in waiting.pop().needs.items():
            if symbol not in found:
                found[symbol] = need
                waiting.append(need)
    return list(found.values())


def merge(fragments: Iterable[Fragment]) -> Any:
    """Return one module with the fragments and all that they call."""
    modules = [binding.parse_assembly(fragment.text) for fragment in with_callees(fragments)]
    support = binding.parse_assembly(SUPPORT)
    support.triple, support.data_layout = modules[0].triple, modules[0].data_layout
    modules.append(support)
    # Linking takes time by the size of the receiving module, so halves are joined.
    while len(modules) > 1:
        for first, second in zip(modules[::2], modules[1::2], strict=False):
            first.link_in(second)
        modules = modules[::2]
    modules[0].link_in(rtsys.library._get_module_for_linking(), preserve=True)
    return modules[0]
