"""Announces the server to a manager."""

import sys
import threading
from typing import Optional

import grpc

from ._address import Address
from ._settings import Settings
from ._wire import RegisterRequest

_REPEAT_SECONDS = 5
_RETRY_SECONDS = 1
_DEADLINE_SECONDS = 30
_REFUSALS = (
    grpc.StatusCode.UNAUTHENTICATED,
    grpc.StatusCode.FAILED_PRECONDITION,
    grpc.StatusCode.RESOURCE_EXHAUSTED,
    grpc.StatusCode.INVALID_ARGUMENT,
    grpc.StatusCode.UNIMPLEMENTED,
)
_TLS_FAULTS = ("certificate", "SSL routines")
# A site's web proxy must not divert cluster traffic. A shared pool would back off between attempts.
_OPTIONS = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]


def _register(settings: Settings, address: Address) -> None:
    target, token, tls = f"dns:///{settings.access.manager}", settings.access.token, settings.tls
    if tls is None:
        channel = grpc.insecure_channel(target, _OPTIONS)
    else:
        credentials = grpc.ssl_channel_credentials(tls.ca, tls.key, tls.cert)
        channel = grpc.secure_channel(target, credentials, _OPTIONS)
    with channel:
        channel.unary_unary("/fitzroy.v1.Manager/Register")(
            RegisterRequest(address=str(address)).SerializeToString(),
            timeout=_DEADLINE_SECONDS,
            metadata=[("authorization", f"Bearer {token}")] if token else [],
        )


def keep_registered(settings: Settings, address: Address, stopping: threading.Event) -> Optional[str]:
    """Returns the reason if the manager refuses this server, and None once it is stopping."""
    registered = None
    while not stopping.is_set():
        settings.access.refresh()
        manager = f"manager at {settings.access.manager}"
        try:
            _register(settings, address)
            answered, news = True, f"Registered with the {manager}"
        except grpc.RpcError as error:
            reason = error.details() or error.code().name
            if error.code() in _REFUSALS:
                return f"The {manager} refused this server: {reason}"
            if any(fault in reason for fault in _TLS_FAULTS):
                return f"TLS failed with the {manager}. Check the --tls flags on both sides: {reason}"
            answered, news = False, f"Waiting for the {manager}: {reason}"
        if answered != registered:
            print(news, file=sys.stderr)
        registered = answered
        stopping.wait(_REPEAT_SECONDS if registered else _RETRY_SECONDS)
    return None
