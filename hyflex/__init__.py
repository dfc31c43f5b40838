"""A cross-domain hyper-heuristic framework."""

from hyflex.errors import CompileError, HyflexError, InputError

__all__ = ["CompileError", "HyflexError", "InputError"]
