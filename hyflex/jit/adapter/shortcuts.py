"""Short LLVM code for the commonest statements. Every later stage takes time by the instruction."""

import operator
from typing import Any

from numba import types
from numba.core import cgutils, ir

from hyflex.jit import places
from hyflex.jit.adapter import attributes, calls, emitting, tracking
from hyflex.jit.adapter.arrays import View
from hyflex.jit.adapter.kinds import POINTER, WORD, Callee, Role, Struct, Tracked, Variant
from hyflex.jit.adapter.support import RAISE_INDEX_ERROR

_ELEMENTS = (types.Integer, types.Float, types.Boolean, Struct, Variant)
_NUMBERS = (types.Integer, types.Float, types.Boolean)
_SHORTENED = frozenset(
    {"getattr", "getitem", "static_getitem", "binop", "inplace_binop", "call"}
    | {"getiter", "iternext", "pair_first", "pair_second"}
)
_POWERS = (operator.pow, operator.ipow)


class Shortcuts:
    """Each method returns None, having written nothing that matters, if numba must do the work."""

    def __init__(self, lower: Any) -> None:
        self.lower = lower
        self.context = lower.context
        self.variables = lower.variables
        self.kinds = lower.variables.kinds
        self.signatures = lower.variables.signatures
        self.counters: dict[int, tuple[Any, Any]] = {}

    @property
    def builder(self) -> Any:
        return self.lower.builder

    def statement(self, statement: Any) -> bool:
        """Lower the assignment of an element, and tell whether that is what it was."""
        if not isinstance(statement, ir.SetItem | ir.StaticSetItem):
            return False
        index = statement.index if isinstance(statement, ir.SetItem) else statement.index_var
        kind, given = self.kinds[statement.target.name], self.kinds[statement.value.name]
        indices = self._indices(kind, index)
        if indices is None or len(indices) != kind.ndim or not isinstance(given, _NUMBERS):
            return False
        view = self._view(statement.target)
        pointer = view.pointer(self.builder, indices, self._check())
        view.store(self.builder, self._load(statement.value, kind.dtype), pointer)
        if isinstance(kind, Tracked):
            tracking.note_write(self.builder, view.data, pointer)
        return True

    def expression(self, kind: Any, value: Any) -> Any:
        """Return a value, or a `View`, that holds no reference of its own."""
        if isinstance(value, ir.Expr):
            return getattr(self, f"_{value.op}")(kind, value) if value.op in _SHORTENED else None
        if isinstance(kind, Callee) and isinstance(value, ir.Global | ir.FreeVar):
            return POINTER(None)
        if not self.variables.only_borrows:
            return None
        if isinstance(value, ir.Var) and self.kinds[value.name] == kind:
            known = self.lower.registers.get(value.name)
            return self.lower.loadvar(value.name) if known is None else known
        if isinstance(value, ir.Arg) and self.kinds[f"arg.{value.name}"] == kind:
            return self.lower.fnargs[value.index]
        return None

    def _getattr(self, kind: Any, expression: Any) -> Any:
        owner, name = self.kinds[expression.value.name], expression.attr
        if isinstance(owner, Struct):
            field = owner.fields.get(name)
            if field and field.kind == kind and field.role is Role.ARRAY:
                address = self.lower.loadvar(expression.value.name)
                return attributes.load_view(self.context, self.builder, field, address)
            if isinstance(kind, Callee) or (field and field.kind == kind):
                address = self.lower.loadvar(expression.value.name)
                return attributes.get_attribute(self.context, self.builder, owner, address, name)
        elif _is_contiguous(owner) and name == "size" and kind == types.int64:
            return self._view(expression.value).size(self.builder)
        elif (
            _is_contiguous(owner)
            and name == "shape"
            and kind == types.UniTuple(types.int64, owner.ndim)
        ):
            return cgutils.pack_array(self.builder, self._view(expression.value).shape)
        return None

    def _getitem(self, kind: Any, expression: Any) -> Any:
        index = expression.index if expression.op == "getitem" else expression.index_var
        owner = self.kinds[expression.value.name]
        gives_view = _is_contiguous(kind) and self.variables.only_borrows
        if gives_view and _is_contiguous(owner) and (bounds := self._slice_bounds(index)):
            return self._view(expression.value).part(self.builder, kind, *bounds)
        indices = self._indices(owner, index)
        if indices is None or not (len(indices) == owner.ndim or gives_view):
            return None
        view = self._view(expression.value)
        pointer = view.pointer(self.builder, indices, self._check())
        if gives_view:
            return View(self.context, kind, pointer, view.shape[len(indices) :])
        return self._convert(view.load(self.builder, pointer), owner.dtype, kind)

    _static_getitem = _getitem

    def _binop(self, kind: Any, expression: Any) -> Any:
        signature = self.signatures[expression]
        if expression.fn in _POWERS or not all(isinstance(k, _NUMBERS) for k in signature.args):
            return None
        function = expression.fn if expression.op == "binop" else expression.immutable_fn
        typing = self.context.typing_context
        operation = typing.resolve_value_type(function)
        emit = self.context.get_function(
            operation, typing.resolve_function_type(operation, signature.args, {})
        )
        operands = map(self._load, (expression.lhs, expression.rhs), signature.args)
        return self._convert(emit(self.builder, tuple(operands)), signature.return_type, kind)

    _inplace_binop = _binop

    def _call(self, kind: Any, expression: Any) -> Any:
        callee, signature = self.kinds[expression.func.name], self.signatures[expression]
        if isinstance(callee, Callee) and not self.variables.is_counted(kind):
            arguments = self.lower.fold_call_args(
                callee, signature, expression.args, expression.vararg, expression.kws
            )
            arguments = [self.lower.loadvar(expression.func.name), *arguments]
            result = calls.lower_call(
                self.context, self.builder, signature.as_function(), arguments
            )
            return self._convert(result, signature.return_type, kind)
        function = self.variables.called(expression)
        given = [self.kinds[argument.name] for argument in expression.args]
        if function is bool and given == [types.boolean] == [kind]:
            return self.lower.loadvar(expression.args[0].name)
        if function is len and _is_contiguous(given[0]):
            return self._convert(self._view(expression.args[0]).shape[0], types.int64, kind)
        if function in (min, max) and len(given) == 2 and signature.return_type == types.int64:
            return self._extreme(kind, expression, "<" if function is min else ">")
        return None

    def _extreme(self, kind: Any, expression: Any, comparison: str) -> Any:
        if not all(isinstance(self.kinds[each.name], types.Integer) for each in expression.args):
            return None
        first, second = (self._load(argument, types.int64) for argument in expression.args)
        takes_second = self.builder.icmp_signed(comparison, second, first)
        return self._convert(self.builder.select(takes_second, second, first), types.int64, kind)

    def _getiter(self, kind: Any, expression: Any) -> Any:
        """Start a loop over a range whose step is 1, which needs only a counter and an end."""
        call = self.variables.definition(expression.value.name)
        is_simple = self.variables.called(call) is range and len(call.args) <= 2
        if not is_simple or kind.yield_type != types.int64:
            return None
        if id(expression) not in self.variables.traced_iterators:
            return None
        builder, span = self.builder, self.lower.loadvar(expression.value.name)
        start, stop = (builder.extract_value(span, part) for part in (0, 1))
        counter = cgutils.alloca_once(builder, WORD)
        builder.store(start, counter)
        self.counters[id(expression)] = counter, stop
        return cgutils.get_null_value(self.context.get_value_type(kind))

    def _iternext(self, kind: Any, expression: Any) -> Any:
        iterator = self.variables.definition(expression.value.name)
        if id(iterator) not in self.counters:
            return None
        builder, (counter, stop) = self.builder, self.counters[id(iterator)]
        value = builder.load(counter)
        builder.store(builder.add(value, WORD(1), flags=["nsw"]), counter)
        pair = cgutils.get_null_value(self.context.get_value_type(kind))
        pair = builder.insert_value(pair, value, 0)
        return builder.insert_value(pair, builder.icmp_signed("<", value, stop), 1)

    def _pair_first(self, kind: Any, expression: Any) -> Any:
        pair = self.kinds[expression.value.name]
        if self.variables.is_counted(kind) or pair.first_type != kind:
            return None
        return self.builder.extract_value(self.lower.loadvar(expression.value.name), 0)

    def _pair_second(self, kind: Any, expression: Any) -> Any:
        return self.builder.extract_value(self.lower.loadvar(expression.value.name), 1)

    def _slice_bounds(self, index: Any) -> list[Any] | None:
        kind = index and self.kinds[index.name]
        if not isinstance(kind, types.SliceType) or kind.has_step:
            return None
        # numba fills in a bound that is left out, with 0 or the largest integer.
        value = self.lower.loadvar(index.name)
        return [self.builder.extract_value(value, part) for part in (0, 1)]

    def _indices(self, array: Any, index: Any) -> list[tuple[Any, bool]] | None:
        """Return the words of a plain index, each with whether it may be negative."""
        if index is None or not _is_contiguous(array) or not self.context.never_catches:
            return None
        kind = self.kinds[index.name]
        parts = tuple(kind) if isinstance(kind, types.BaseTuple) else (kind,)
        if not parts or not all(isinstance(part, types.Integer) for part in parts):
            return None
        value = self.lower.loadvar(index.name)
        values = cgutils.unpack_tuple(self.builder, value) if kind is not parts[0] else [value]
        return [
            (self._convert(each, part, types.int64), part.signed)
            for each, part in zip(values, parts, strict=True)
        ]

    def _check(self) -> Any:
        return self._refuse_index if self.context.enable_boundscheck else None

    def _refuse_index(self, is_outside: Any, index: Any, size: Any, axis: int) -> None:
        builder = self.builder
        with cgutils.if_unlikely(builder, is_outside):
            place = places.place_of(self.context.code, self.context.line)
            code = self.context.insert_const_string(builder.module, place.code)
            facts = [code, WORD(place.instruction), index, size, WORD(axis)]
            emitting.call_symbol(builder, RAISE_INDEX_ERROR, cgutils.ir.VoidType(), facts)
            self.context.call_conv.return_exc(builder)

    def _view(self, variable: Any) -> View:
        if isinstance(known := self.lower.registers.get(variable.name), View):
            return known
        value = self.lower.loadvar(variable.name)
        return View.of(self.context, self.builder, self.kinds[variable.name], value)

    def _load(self, variable: Any, kind: Any) -> Any:
        return self._convert(self.lower.loadvar(variable.name), self.kinds[variable.name], kind)

    def _convert(self, value: Any, given: Any, wanted: Any) -> Any:
        return value if given is wanted else self.context.cast(self.builder, value, given, wanted)


def _is_contiguous(kind: Any) -> bool:
    is_array = isinstance(kind, types.Array) and kind.layout == "C" and kind.aligned
    return is_array and kind.ndim > 0 and isinstance(kind.dtype, _ELEMENTS)
