"""Two engines behind `concurrent.futures.Executor`: local processes, and a Dask cluster."""

from experiments.executors.base import ProcessExecutor
from experiments.executors.local import LocalExecutor
from hyflex.errors import InputError
from hyflex.resources import available_cores
from hyflex.validation import check_integer

MAX_WORKERS = 1024


def create_executor(workers: int | None = None, scheduler: str | None = None) -> ProcessExecutor:
    """Return an executor for `hyflex.solve`, to use in a `with` block.

    Parameters
    ----------
    workers
        How many local processes to use. The default is one per core.
    scheduler
        The address of a Dask scheduler, whose workers are used instead.
    """
    check_engine(workers, scheduler)
    if scheduler is None:
        return LocalExecutor(available_cores() if workers is None else int(workers))
    try:
        from experiments.executors.cluster import DaskExecutor
    except ModuleNotFoundError as error:
        raise InputError("a scheduler needs Dask: pip install 'hyflex[dask]'") from error
    return DaskExecutor(scheduler)


def check_engine(workers: int | None, scheduler: str | None) -> None:
    """Refuse a choice of engine that cannot be met."""
    if workers is not None:
        check_integer("workers", workers, 1, MAX_WORKERS)
        if scheduler is not None:
            raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
    if scheduler is not None and not scheduler.strip():
        raise InputError("the scheduler's address is empty: give one such as tcp://HOST:8786")
