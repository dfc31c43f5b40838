"""Small pieces of LLVM code that the lowering rules share."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils, imputils

from hyflex.jit.adapter.kinds import POINTER, TAG_SHIFT, WORD, Variant


def set_alias_class(instruction: Any, module: Any, name: str) -> None:
    """Tell LLVM that only accesses of the same name, or of none, can touch this memory.

    Without it, every write to an array would make LLVM read all attributes again.
    """
    root = module.add_metadata(["hyflex"])
    node = module.add_metadata([name, root, WORD(0)])
    instruction.set_metadata("tbaa", module.add_metadata([node, node, WORD(0)]))


def word_pointer(builder: Any, address: Any, word: int, element: Any = WORD) -> Any:
    """Return a pointer to an `element`, so many words from `address`."""
    pointer = builder.gep(builder.bitcast(address, POINTER), [WORD(word)], inbounds=True)
    return builder.bitcast(pointer, element.as_pointer())


def load_fixed(builder: Any, address: Any, word: int, element: Any = WORD) -> Any:
    """Load a word that never changes, which LLVM may then move out of any loop."""
    value = builder.load(word_pointer(builder, address, word, element), align=8)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def load_named(builder: Any, pointer: Any, name: str) -> Any:
    """Load a word of the alias class `name`."""
    value = builder.load(pointer, align=8)
    set_alias_class(value, builder.module, name)
    return value


def store_named(builder: Any, value: Any, pointer: Any, name: str) -> None:
    """Store a word of the alias class `name`."""
    set_alias_class(builder.store(value, pointer, align=8), builder.module, name)


def promise_readable(builder: Any, loaded_address: Any, words: int) -> Any:
    """Let LLVM read words behind a loaded address early, even from inside a branch."""
    for key, value in (("dereferenceable", 8 * words), ("align", 8)):
        if words:
            loaded_address.set_metadata(key, builder.module.add_metadata([WORD(value)]))
    return loaded_address


def for_each_option(builder: Any, kind: Any, value: Any, emit: Callable[[int, Any], Any]) -> Any:
    """Return `emit(number of the option, address)` for the option that `value` turns out to be."""
    if not isinstance(kind, Variant):
        return emit(0, value)
    tagged = builder.ptrtoint(value, WORD)
    address = builder.inttoptr(builder.and_(tagged, WORD((1 << TAG_SHIFT) - 1)), POINTER)
    blocks = [builder.append_basic_block("option") for _ in kind.options]
    switch = builder.switch(builder.lshr(tagged, WORD(TAG_SHIFT)), blocks[0])
    joined = builder.append_basic_block("joined")
    outcomes = []
    for number, block in enumerate(blocks):
        switch.add_case(WORD(number), block)
        builder.position_at_end(block)
        outcomes.append((emit(number, address), builder.block))
        builder.branch(joined)
    builder.position_at_end(joined)
    result = builder.phi(outcomes[0][0].type)
    for outcome, block in outcomes:
        result.add_incoming(outcome, block)
    return result


def call_symbol(builder: Any, name: str, result: Any, arguments: list[Any]) -> Any:
    """Call a C function or an LLVM intrinsic by its name."""
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), arguments)


def call_function(
    context: Any,
    builder: Any,
    callee: Any,
    result: Any,
    kinds: tuple[Any, ...],
    arguments: list[Any],
    *,
    can_raise: bool = True,
) -> Any:
    """Call a function that follows numba's convention, and pass on its exceptions."""
    convention = context.call_conv
    if isinstance(result, types.Optional) or not getattr(context, "never_catches", False):
        status, value = convention.call_function(builder, callee, result, kinds, arguments)
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return imputils.fix_returning_optional(context, builder, result(*kinds), status, value)
    # With no `try` around it, the callee may write its exception where our caller will look.
    place = cgutils.alloca_once(builder, convention.get_return_type(result).pointee)
    packed = context.get_arg_packer(kinds).as_arguments(builder, arguments)
    code = builder.call(callee, [place, builder.function.args[1], *packed])
    if can_raise:
        with cgutils.if_unlikely(builder, builder.icmp_signed("!=", code, code.type(0))):
            builder.ret(code)
    if isinstance(result, types.Boolean):
        return builder.trunc(builder.load(place), ir.IntType(1))
    return context.get_returned_value(builder, result, builder.load(place))
