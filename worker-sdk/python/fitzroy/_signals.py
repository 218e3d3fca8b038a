"""The first Ctrl-C or SIGTERM drains, and the second forces."""

import os
import signal
import sys
import threading
from typing import Any, Callable

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def on_stop_signals(supervised: bool, drain: Callable[[], object], force: Callable[[], object]) -> None:
    """A supervised process leaves both to its supervisor: a scheduler signals every process of a job."""
    received = 0

    def handle(_number: int, _frame: object) -> None:
        nonlocal received
        if supervised:
            return
        received += 1
        if received > 1:
            force()
        else:
            # On a thread, because the code that the signal interrupted may hold a lock that drain needs.
            threading.Thread(target=drain, daemon=True).start()

    _restore_in_forks({number: signal.signal(number, handle) for number in _STOP_SIGNALS})


def _restore_in_forks(handlers: dict[signal.Signals, Any]) -> None:
    """multiprocessing ends its workers with SIGTERM, and would wait for ever on one that only drained."""
    if sys.platform == "win32":
        return

    def restore() -> None:
        for number, handler in handlers.items():
            signal.signal(number, handler or signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)

    # Held back across the fork, because Python forgets a signal that reaches a child before its hooks run.
    os.register_at_fork(
        before=lambda: signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS),
        after_in_parent=lambda: signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS),
        after_in_child=restore,
    )
