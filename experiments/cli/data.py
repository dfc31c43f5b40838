"""`hyflex data`: the benchmark instances."""

from argparse import Namespace
from collections.abc import Callable

from experiments.catalogue import fetch_data, list_data, verify_data
from hyflex.validation import check_choice

_ACTIONS: dict[str, Callable[..., int]] = {
    "list": list_data,
    "fetch": fetch_data,
    "verify": verify_data,
}


def execute(arguments: Namespace) -> int:
    """List, fetch or verify."""
    action = _ACTIONS[check_choice("action", arguments.action, _ACTIONS)]
    return action(arguments.names, arguments.data_dir)
