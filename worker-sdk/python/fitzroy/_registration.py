"""Announces the server to a manager."""

import sys
import threading
from typing import Any, Optional

import grpc

from ._address import Address
from ._settings import Settings
from ._wire import RegisterRequest

_REPEAT_SECONDS = 5
_DEADLINE_SECONDS = 30
_REFUSALS = (
    grpc.StatusCode.UNAUTHENTICATED,
    grpc.StatusCode.FAILED_PRECONDITION,
    grpc.StatusCode.RESOURCE_EXHAUSTED,
    grpc.StatusCode.INVALID_ARGUMENT,
    grpc.StatusCode.UNIMPLEMENTED,
)
_OPTIONS = [("grpc.enable_http_proxy", 0), ("grpc.max_reconnect_backoff_ms", 2000)]


def _open_channel(settings: Settings) -> Any:
    target, tls = f"dns:///{settings.manager}", settings.tls
    if tls is None:
        return grpc.insecure_channel(target, _OPTIONS)
    return grpc.secure_channel(target, grpc.ssl_channel_credentials(tls.ca, tls.key, tls.cert), _OPTIONS)


def keep_registered(settings: Settings, address: Address, stopping: threading.Event) -> Optional[str]:
    """Returns the reason if the manager refuses this server, and None once it is stopping."""
    request = RegisterRequest(address=str(address)).SerializeToString()
    metadata = [("authorization", f"Bearer {settings.token}")] if settings.token else []
    register = _open_channel(settings).unary_unary("/fitzroy.v1.Manager/Register")
    registered = None
    while not stopping.is_set():
        try:
            register(request, timeout=_DEADLINE_SECONDS, metadata=metadata)
            answered, news = True, f"Registered with the manager at {settings.manager}"
        except grpc.RpcError as error:
            reason = error.details() or error.code().name
            if error.code() in _REFUSALS:
                return f"The manager at {settings.manager} refused this server: {reason}"
            answered, news = False, f"Waiting for the manager at {settings.manager}: {reason}"
        if answered != registered:
            print(news, file=sys.stderr)
        registered = answered
        stopping.wait(_REPEAT_SECONDS)
    return None
