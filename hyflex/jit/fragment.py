"""The LLVM code of one function, kept apart until a program is linked."""

from collections.abc import Iterable
from typing import Any

from llvmlite import binding
from numba.core.codegen import CodeLibrary

# Attributes' arrays have no owner to count references on. Testing for that in line lets LLVM drop
# the counting altogether, where a call would stay in the loop.
_GUARD = """
declare void @NRT_{name}(ptr)
define weak_odr void @hyflex_{name}(ptr %owner) alwaysinline {{
  %absent = icmp eq ptr %owner, null
  br i1 %absent, label %done, label %count
count:
  call void @NRT_{name}(ptr %owner)
  br label %done
done:
  ret void
}}
"""
_COUNTERS = ("incref", "decref")


class Fragment(CodeLibrary):
    """Stands in for numba's code library, and only stores what it is given."""

    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.needs: dict[Any, None] = {}
        self._modules: list[Any] = []
        self._texts: list[str] = []

    def add_linking_library(self, library: Any) -> None:
        self.needs[library] = None

    def add_ir_module(self, module: Any) -> None:
        self._modules.append(module)

    def finalize(self) -> None:
        """Keep the code as text, which takes far less memory."""
        for module in self._modules:
            text = str(module)
            for name in _COUNTERS:
                text = text.replace(f'@"NRT_{name}"', f'@"hyflex_{name}"')
            self._texts.append(text)
        self._modules.clear()
        self._finalized = True

    def complete(self, result: Any, inline: bool | None) -> None:
        """Take note of what numba compiled into this fragment."""
        self.signature = result.signature
        self.description = result.fndesc
        self.environment = result.environment
        self.call_helper = result.call_helper
        if inline is not None:
            self.get_function(self.description.mangled_name).attributes.add(
                "alwaysinline" if inline else "noinline"
            )
        self.finalize()

    def emit_call(self, context: Any, builder: Any, arguments: list[Any]) -> Any:
        """Write a call to this function."""
        context.add_linking_libs([self])
        return context.call_internal(builder, self.description, self.signature, arguments)

    def get_function(self, name: str) -> Any:
        return next(module.globals[name] for module in self._modules if name in module.globals)

    def get_llvm_str(self) -> str:
        return "\n".join(self._texts)

    def get_asm_str(self) -> str:
        raise NotImplementedError("only a linked program has machine code")

    def parsed(self) -> list[Any]:
        """Return new LLVM modules with this fragment's code."""
        return [binding.parse_assembly(text) for text in self._texts]

    def _get_module_for_linking(self) -> Any:
        """Serve a numba function that calls a marked one."""
        return merge([self])


def merge(fragments: Iterable[Fragment]) -> Any:
    """Return one module with the fragments and all that they call."""
    libraries = list(fragments)
    for library in libraries:
        libraries += [need for need in getattr(library, "needs", ()) if need not in libraries]
    merged = binding.parse_assembly("".join(_GUARD.format(name=name) for name in _COUNTERS))
    for library in libraries:
        for module in library.parsed() if isinstance(library, Fragment) else ():
            merged.triple, merged.data_layout = module.triple, module.data_layout
            for function in module.functions:
                if not function.is_declaration and function.linkage == binding.Linkage.external:
                    function.linkage = "weak_odr"
            merged.link_in(module)
    # numba's own modules give only what is already called for, so they come last.
    for library in libraries:
        if not isinstance(library, Fragment):
            merged.link_in(library._get_module_for_linking(), preserve=True)
    return merged
