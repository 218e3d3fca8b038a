"""The first Ctrl-C or SIGTERM drains, and the second forces."""

import signal
import threading
from typing import Callable


def on_stop_signals(drain: Callable[[], object], force: Callable[[], object]) -> None:
    received = 0

    def handle(_number: int, _frame: object) -> None:
        nonlocal received
        received += 1
        if received > 1:
            force()
        else:
            # On a thread, because the code that the signal interrupted may hold a lock that drain needs.
            threading.Thread(target=drain, daemon=True).start()

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, handle)
