"""How to serve, from the flags, the environment and the join file."""

import argparse
import os
from dataclasses import dataclass, replace
from typing import NoReturn, Optional, Sequence

from ._access import Access
from ._address import Address, parse_address
from ._errors import BadInput
from ._tls import Tls, load_tls

_FLAGS = [
    ("--listen", "host:port", "where to serve (default: 127.0.0.1 and a free port)"),
    ("--register", "host:port", "a manager to announce this server to"),
    ("--join-file", "path", "a manager's join file, which gives its address and token"),
    ("--tls-cert", "path", "this server's certificate"),
    ("--tls-key", "path", "its private key"),
    ("--tls-ca", "path", "whom to trust; callers must then show a certificate"),
]


@dataclass(frozen=True)
class Settings:
    listen: Address
    access: Access
    tls: Optional[Tls]
    supervised: bool


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{self.prog}: {message}. See --help.")


def read_settings(argv: Optional[Sequence[str]]) -> Settings:
    parser = _Parser(
        description="Serves a fitness function to Fitzroy.",
        epilog="The token comes from the join file, or else from FITZROY_TOKEN.",
        allow_abbrev=False,
    )
    for flag, value, purpose in _FLAGS:
        parser.add_argument(flag, metavar=value, help=purpose)
    flags = parser.parse_args(argv)

    if flags.listen is not None:
        listen = parse_address(flags.listen, "--listen")
    else:
        listen = parse_address(os.environ.get("FITZROY_LISTEN") or "127.0.0.1:0", "FITZROY_LISTEN")
    if listen.host == "localhost":
        # It names two addresses, and gRPC would settle for one if the other were in use.
        listen = replace(listen, host="127.0.0.1")
    tls = load_tls(flags.tls_cert, flags.tls_key, flags.tls_ca)
    manager = None if flags.register is None else parse_address(flags.register, "--register")
    access = Access(manager, flags.join_file)
    if not listen.is_loopback and not access.token:
        raise BadInput(f"Listening on {listen} needs a token. Set FITZROY_TOKEN, or give --join-file.")
    return Settings(listen, access, tls, os.environ.get("FITZROY_SUPERVISED") == "1")
