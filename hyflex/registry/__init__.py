"""From the names that users type to classes, and from their keywords to objects.

`Registry.find` gives the class, `call_with` makes the object, `describe` documents the class, and
`source_files` lists the user's own files behind it.
"""

from hyflex.registry.names import Registry
from hyflex.registry.signatures import Description, ParameterDescription, call_with, describe
from hyflex.registry.user_files import source_files

__all__ = [
    "Description",
    "ParameterDescription",
    "Registry",
    "call_with",
    "describe",
    "source_files",
]
