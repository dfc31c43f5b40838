"""`hyflex --version`: what a bug report needs."""

import json
from argparse import Namespace

from experiments.cli.output import Status
from experiments.running.machine import describe_versions


def execute(arguments: Namespace) -> Status:
    """Print the versions of hyflex and of the software that its results depend on."""
    for name, version in json.loads(describe_versions()).items():
        print(name, version)
    return Status.DONE
