"""What can be told about a typed function's variables, so that less code is written for them."""

from typing import Any

from numba import types
from numba.core import analysis, ir

from hyflex.jit.adapter.calls import routines_of, specialise
from hyflex.jit.adapter.inheritance import statements
from hyflex.jit.adapter.kinds import Callee, Sequence, Struct

# Expressions that only pass on what they are given.
_PASSING = frozenset(
    {"getiter", "iternext", "pair_first", "exhaust_iter", "build_tuple", "cast", "null", "undef"}
)
_CONTAINERS = (
    *(types.Array, types.ArrayIterator, types.NumpyFlatType, types.BaseTuple, types.Pair),
    *(types.UniTupleIter, types.EnumerateType, types.ZipType, types.BoundFunction),
)


class Variables:
    """The facts for one function.

    Attributes
    ----------
    in_registers
        The variables that are set once, before every use. They need no place on the stack.
    only_borrows
        Whether every array is part of an argument or an attribute, which outlive the call. Then no
        reference need be counted.
    traced_iterators
        The `id` of each expression that starts a loop, where the loop's steps lead back to it.
    """

    def __init__(self, state: Any, *, is_plain: bool) -> None:
        self.kinds, self.signatures = state.typemap, state.calltypes
        self._models = state.targetctx.data_model_manager
        self.definitions: dict[str, list[Any]] = {}
        for statement in statements(state.func_ir, ir.Assign):
            self.definitions.setdefault(statement.target.name, []).append(statement.value)
        counted = [name for name in self.definitions if self.is_counted(self.kinds[name])]
        self.only_borrows = is_plain and all(map(self._is_borrowed, counted))
        self.in_registers = _set_once(state.func_ir, self.definitions) if is_plain else set()
        if not self.only_borrows:
            self.in_registers -= {name for name in counted if not self._is_field(name)}
        self.traced_iterators = {
            id(self.definition(value.value.name))
            for values in self.definitions.values()
            for value in values
            if isinstance(value, ir.Expr) and value.op == "iternext"
        }

    def is_counted(self, kind: Any) -> bool:
        """Tell whether numba counts references for values of a type."""
        return self._models[kind].contains_nrt_meminfo()

    def definition(self, name: str) -> Any:
        """Return the expression that gives a variable its one value, or None."""
        while name in self.in_registers:
            (value,) = self.definitions[name]
            if not isinstance(value, ir.Var):
                return value
            name = value.name
        return None

    def called(self, expression: Any) -> Any:
        """Return the built-in function that an expression calls, or None."""
        if not isinstance(expression, ir.Expr) or expression.op != "call":
            return None
        kind = self.kinds[expression.func.name]
        is_simple = isinstance(kind, types.Function) and not (expression.kws or expression.vararg)
        return kind.typing_key if is_simple else None

    def _is_field(self, name: str) -> bool:
        value = self.definitions[name][0]
        if not isinstance(value, ir.Expr) or value.op != "getattr":
            return False
        owner = self.kinds[value.value.name]
        return isinstance(owner, Struct) and value.attr in owner.fields

    def _is_borrowed(self, name: str) -> bool:
        is_container = isinstance(self.kinds[name], _CONTAINERS)
        return is_container and all(self._borrows(name, value) for value in self.definitions[name])

    def _borrows(self, name: str, value: Any) -> bool:
        if not isinstance(value, ir.Expr) or value.op in _PASSING:
            return True
        if value.op == "getattr":
            if isinstance(owner := self.kinds[value.value.name], Struct):
                return value.attr in owner.fields
            is_method = isinstance(self.kinds[name], types.BoundFunction)
            return isinstance(owner, types.Array) and (is_method or value.attr in ("flat", "T"))
        if value.op in ("getitem", "static_getitem"):
            index = value.index if value.op == "getitem" else value.index_var
            owner = self.kinds[value.value.name]
            if isinstance(owner, Sequence) and not hasattr(owner.cls, "_numbers"):
                # Its rows may be copies, and its slices are lists of rows.
                is_row = isinstance(self.kinds[name], types.Array)
                return is_row and specialise(owner.cls._row, (owner, types.int64)).only_borrows  # type: ignore[attr-defined]
            return index is None or _is_basic_index(self.kinds[index.name])
        if value.op == "call" and isinstance(callee := self.kinds[value.func.name], Callee):
            routines = routines_of(callee, self.signatures[value].args)
            return all(routine.only_borrows for routine in routines)
        return self.called(value) in (enumerate, zip)


def _is_basic_index(kind: Any) -> bool:
    """Tell whether indexing gives a view. An array or a tuple among the indices makes a copy."""
    parts = kind if isinstance(kind, types.BaseTuple) else (kind,)
    return all(isinstance(part, types.Integer | types.SliceType) for part in parts)


def _set_once(function_ir: Any, definitions: dict[str, list[Any]]) -> set[str]:
    blocks = function_ir.blocks
    uses = analysis.compute_use_defs(blocks)
    dominators = analysis.compute_cfg_from_blocks(blocks).dominators()
    homes = {
        name: label
        for label, names in uses.defmap.items()
        for name in names
        if len(definitions.get(name, ())) == 1
    }
    for label, names in uses.usemap.items():
        for name in names & homes.keys():
            # Blocks are lowered in the order of their labels.
            if homes[name] >= label or homes[name] not in dominators.get(label, ()):
                del homes[name]
    return set(homes)
