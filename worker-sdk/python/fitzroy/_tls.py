"""The files behind the TLS flags, checked here because gRPC reports a bad one only as a failure to listen."""

from dataclasses import dataclass
from typing import Optional

from ._errors import BadInput, read_file


@dataclass(frozen=True)
class Tls:
    cert: bytes
    key: bytes
    ca: Optional[bytes]


def load_tls(cert: Optional[str], key: Optional[str], ca: Optional[str]) -> Optional[Tls]:
    if cert is None and key is None and ca is None:
        return None
    if cert is None or key is None:
        raise BadInput("A server needs both --tls-cert and --tls-key to use TLS.")
    tls = Tls(
        read_file(cert, "--tls-cert"),
        read_file(key, "--tls-key"),
        None if ca is None else read_file(ca, "--tls-ca"),
    )
    import ssl  # Some builds of Python lack it, and need it for nothing else.

    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    try:
        context.load_cert_chain(cert, key, password="")
    except OSError:
        raise BadInput(f"{cert} and {key} are not a PEM certificate and its unencrypted key.") from None
    if ca is not None:
        try:
            context.load_verify_locations(ca)
        except OSError:
            raise BadInput(f"--tls-ca: {ca} holds no PEM certificate.") from None
    return tls
