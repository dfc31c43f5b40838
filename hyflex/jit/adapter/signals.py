"""Ending a process whose compiled code never lets Python handle a signal.

Python's handlers run only when compiled code polls, which an endless loop does not. So a native
handler stands in front of them. It passes each signal on, and ends the process if Python has not
had its turn by the second Ctrl-C, or three seconds after a request to terminate.
"""

import contextlib
import ctypes
import functools
import signal
import sys
import threading
from collections.abc import Iterator

import numpy as np
from llvmlite import binding

from hyflex.jit.adapter import loader

MESSAGE_SIZE = 256

# When the first unanswered signal came; whether the alarm is set; the address of the
# number of the message to print; and the address of the messages.
_SINCE, _IS_ALARMED, _NUMBER, _MESSAGES = range(4)
_state = np.zeros(4, np.int64)

# A Ctrl-C may arrive twice at once, from a terminal and from a parent. That is not a second one.
_HANDLER = """
@hyflex_signal_state = external global [4 x i64]
declare i32 @PyErr_SetInterruptEx(i32)
declare i32 @clock_gettime(i32, ptr)
declare ptr @signal(i32, ptr)
declare i32 @alarm(i32)
declare i64 @strlen(ptr)
declare i64 @write(i32, ptr, i64)
declare void @_exit(i32)

define void @hyflex_give_up(i32 %signal) {{
  %number.at = load ptr, ptr getelementptr (i64, ptr @hyflex_signal_state, i64 2)
  %number = load i64, ptr %number.at
  %messages = load ptr, ptr getelementptr (i64, ptr @hyflex_signal_state, i64 3)
  %message = getelementptr [{size} x i8], ptr %messages, i64 %number
  %length = call i64 @strlen(ptr %message)
  call i64 @write(i32 2, ptr %message, i64 %length)
  %is.interrupt = icmp eq i32 %signal, {interrupt}
  %status = select i1 %is.interrupt, i32 130, i32 143
  call void @_exit(i32 %status)
  unreachable
}}

define void @hyflex_on_signal(i32 %signal) {{
  %time = alloca [2 x i64]
  call i32 @PyErr_SetInterruptEx(i32 %signal)
  %is.interrupt = icmp eq i32 %signal, {interrupt}
  br i1 %is.interrupt, label %interrupt, label %terminate
terminate:
  store i64 1, ptr getelementptr (i64, ptr @hyflex_signal_state, i64 1)
  call ptr @signal(i32 {alarm}, ptr @hyflex_give_up)
  call i32 @alarm(i32 3)
  ret void
interrupt:
  call i32 @clock_gettime(i32 0, ptr %time)
  %seconds = load i64, ptr %time
  %nanoseconds.at = getelementptr i64, ptr %time, i64 1
  %nanoseconds = load i64, ptr %nanoseconds.at
  %whole = mul i64 %seconds, 1000000000
  %now = add i64 %whole, %nanoseconds
  %since = load i64, ptr @hyflex_signal_state
  %is.first = icmp eq i64 %since, 0
  br i1 %is.first, label %first, label %again
first:
  store i64 %now, ptr @hyflex_signal_state
  ret void
again:
  %waited = sub i64 %now, %since
  %is.stuck = icmp sgt i64 %waited, 200000000
  br i1 %is.stuck, label %stuck, label %done
stuck:
  call void @hyflex_give_up(i32 %signal)
  unreachable
done:
  ret void
}}
"""


@functools.cache
def _handler() -> int:
    binding.add_symbol("hyflex_signal_state", _state.ctypes.data)
    numbers = {"interrupt": int(signal.SIGINT), "alarm": int(signal.SIGALRM)}
    loader.install_assembly(_HANDLER.format(size=MESSAGE_SIZE, **numbers))
    return loader.address_of("hyflex_on_signal")


def _set_handler(number: int, address: int) -> int:
    prototype = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)
    return prototype(("PyOS_setsig", ctypes.pythonapi))(number, address)


@contextlib.contextmanager
def guarded(messages: list[str], number_address: int) -> Iterator[None]:
    """Guard the block. The word at `number_address` says which message is true at each moment."""
    is_outermost = not _state[_MESSAGES]
    if (
        sys.platform == "win32"
        or threading.current_thread() is not threading.main_thread()
        or not is_outermost
    ):
        yield
        return
    table = np.array([text.encode()[: MESSAGE_SIZE - 1] for text in messages], f"S{MESSAGE_SIZE}")
    _state[:] = 0, 0, number_address, table.ctypes.data
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    replaced = {}
    try:
        for number in filter(lambda number: callable(handlers[number]), handlers):
            replaced[number] = _set_handler(number, _handler())
        yield
    finally:
        for number, address in replaced.items():
            if signal.getsignal(number) is handlers[number]:
                _set_handler(number, address)
        acknowledge()
        _state[_MESSAGES] = 0


def acknowledge() -> None:
    """Take note that Python has had its turn."""
    if threading.current_thread() is threading.main_thread():
        _state[_SINCE] = 0
        if _state[_IS_ALARMED]:
            _state[_IS_ALARMED] = 0
            signal.alarm(0)
