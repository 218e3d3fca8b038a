"""The child process that speaks gRPC for the user's process. _link.py says why there are two."""

import os
import queue
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, NoReturn

import grpc

from ._address import Address
from ._description import Fields
from ._errors import BAD_INPUT, RUN_FAILED
from ._link import Drain, Link, inherited_link
from ._registration import keep_registered
from ._service import FitnessService
from ._settings import Settings
from ._signals import on_stop_signals
from ._wire import MESSAGE_BYTES

_ORPHAN_SECONDS = 2
_DELIVERY_SECONDS = 10
# Threads start on demand. Each call that waits its turn holds one, and Describe must still find another.
_THREADS = 1024
_OPTIONS = [
    ("grpc.so_reuseport", 0),
    ("grpc.max_receive_message_length", MESSAGE_BYTES),
    ("grpc.max_send_message_length", MESSAGE_BYTES),
]


def _listen(server: Any, settings: Settings) -> Address:
    listen, tls = settings.listen, settings.tls
    try:
        if tls is None:
            port = server.add_insecure_port(str(listen))
        else:
            credentials = grpc.ssl_server_credentials([(tls.key, tls.cert)], tls.ca, tls.ca is not None)
            port = server.add_secure_port(str(listen), credentials)
    except RuntimeError:
        reason = "the port is in use, or the address is not this machine's"
        print(f"Cannot listen on {listen}: {reason}. Give another with --listen.", file=sys.stderr)
        os._exit(BAD_INPUT)
    return replace(listen, port=port)


class _Gateway:
    def __init__(self, link: Link, settings: Settings, description: Fields) -> None:
        self._link, self._settings = link, settings
        self._parent = os.getppid()
        self._answers: "queue.SimpleQueue[object]" = queue.SimpleQueue()
        self._service = FitnessService(description, settings.access, self._ask)
        self._status = 0

    def run(self) -> int:
        stopping = self._service.stopping
        on_stop_signals(self._settings.supervised, drain=stopping.set, force=self._kill_parent)
        server = grpc.server(ThreadPoolExecutor(_THREADS), handlers=[self._service], options=_OPTIONS)
        address = _listen(server, self._settings)
        server.start()
        threading.Thread(target=self._read_link).start()
        if self._settings.supervised:
            threading.Thread(target=self._watch_supervisor).start()
        else:
            print(f"Listening on {address}", file=sys.stderr)
        if self._settings.access.manager:
            threading.Thread(target=self._register, args=[address]).start()
        while not stopping.wait(1):
            pass  # Windows delivers no signal during a wait without a limit.
        # The server stays up through the last evaluation, or the manager would take it for dead.
        with self._service.turn:
            stopped = server.stop(_DELIVERY_SECONDS)
        stopped.wait()
        return self._status

    def _ask(self, request: object) -> object:
        self._link.send(request)
        return self._answers.get()

    def _read_link(self) -> None:
        while (message := self._link.receive()) is not None:
            if isinstance(message, Drain):
                self._service.stopping.set()
            else:
                self._answers.put(message)
        os._exit(RUN_FAILED)

    def _register(self, address: Address) -> None:
        if refusal := keep_registered(self._settings, address, self._service.stopping):
            print(refusal, file=sys.stderr)
            self._status = RUN_FAILED
            self._service.stopping.set()

    def _watch_supervisor(self) -> None:
        sys.stdin.buffer.read()
        self._service.stopping.set()
        if not self._service.turn.acquire(timeout=_ORPHAN_SECONDS):
            self._kill_parent()
        self._service.turn.release()

    def _kill_parent(self) -> NoReturn:
        """For when the user's code will not return, and may not even let a signal handler run."""
        if sys.platform == "win32":
            os.kill(self._parent, signal.SIGTERM)
        elif self._settings.supervised and os.getpgrp() == self._parent:
            os.killpg(self._parent, signal.SIGKILL)  # The group is the slot: the simulators go too.
        elif os.getppid() == self._parent:
            os.kill(self._parent, signal.SIGKILL)
        os._exit(RUN_FAILED)


def main() -> NoReturn:
    link = inherited_link()
    start = link.receive()
    # os._exit does not wait for the threads, which block on pipes for good.
    os._exit(_Gateway(link, *start).run() if isinstance(start, tuple) else RUN_FAILED)
