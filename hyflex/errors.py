"""The errors that hyflex raises on purpose."""


class HyflexError(Exception):
    """A mistake that the message explains in full, so the command line shows no traceback."""


class InputError(HyflexError, ValueError):
    """A bad name, parameter, file, slot or cost. The message names it and what is allowed."""


class CompileError(HyflexError, TypeError):
    """A compiled class uses Python that does not compile. The message points at the line."""


class ContractError(HyflexError, AssertionError):
    """A domain broke a rule that `check_domain` holds it to."""


class Stop(Exception):
    """Raise it in a `progress` or `on_best` callback to end the run. The result is kept."""


class RunEndedError(Exception):
    """Unwinds a hyper-heuristic that goes on long after `should_stop` became true."""
