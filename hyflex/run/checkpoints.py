"""Finding a compiled domain's checkpoints, and connecting each to a hidden slot."""

from hyflex import jit
from hyflex.compiling import Compiled
from hyflex.kit.checkpoint import Checkpoint
from hyflex.run.slots import Slots


def find_checkpoints(*owners: Compiled) -> list[Checkpoint]:
    """Return the checkpoints that compiled code can reach from these objects."""
    seen: dict[int, Compiled] = {}
    waiting = list(owners)
    while waiting:
        part = waiting.pop()
        if id(part) in seen:
            continue
        seen[id(part)] = part
        for value in vars(part).values():
            members = value if isinstance(value, tuple | list) else (value,)
            if members and isinstance(members[0], Compiled):
                waiting += [member for member in members if isinstance(member, Compiled)]
    return [part for part in seen.values() if isinstance(part, Checkpoint)]


def checkpoint_program(checkpoints: list[jit.Placed], slots: jit.Placed) -> jit.Program:
    """Return the code that checkpoints call, which is compiled once for all domains."""
    names = ("save", "roll_back") if checkpoints else ()
    kinds = (slots.kind, jit.INTEGER)
    return jit.Program({name: jit.Entry(getattr(Slots, name), kinds, True) for name in names})


def connect_checkpoints(
    checkpoints: list[jit.Placed], slots: jit.Placed, code: jit.Program
) -> None:
    """Tell placed checkpoints what to call."""
    addresses = code.addresses
    for number, checkpoint in enumerate(checkpoints):
        checkpoint["_slots"], checkpoint["_number"] = slots.address, number
        checkpoint["_save"], checkpoint["_roll_back"] = addresses["save"], addresses["roll_back"]
