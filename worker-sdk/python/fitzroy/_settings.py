"""How to serve, from the flags, the environment and the join file."""

import argparse
import json
import os
from dataclasses import dataclass, replace
from typing import NoReturn, Optional, Sequence

from ._address import Address, parse_address
from ._errors import BadInput
from ._tls import Tls, load_tls, read_file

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
    manager: Optional[Address]
    token: str
    tls: Optional[Tls]
    supervised: bool


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{self.prog}: {message}. See --help.")


def _read_join_file(path: str) -> tuple[Address, str]:
    try:
        content = json.loads(read_file(path, "--join-file"))
        version, address, token = content["version"], content["address"], content["token"]
    except (ValueError, KeyError, TypeError):
        version = address = token = None
    if version != 1 or not isinstance(address, str) or not isinstance(token, str):
        raise BadInput(f"{path} is not a version 1 join file. Use the one that the manager writes.")
    return parse_address(address, path), token


def read_settings(argv: Optional[Sequence[str]]) -> Settings:
    parser = _Parser(
        description="Serves a fitness function to Fitzroy.",
        epilog="The token comes from the join file, or else from FITZROY_TOKEN.",
        allow_abbrev=False,
    )
    for flag, value, purpose in _FLAGS:
        parser.add_argument(flag, metavar=value, help=purpose)
    flags = parser.parse_args(argv)

    manager, token = None, os.environ.get("FITZROY_TOKEN", "")
    if flags.join_file is not None:
        manager, token = _read_join_file(flags.join_file)
    if flags.register is not None:
        manager = parse_address(flags.register, "--register")
    if not all("!" <= character <= "~" for character in token):
        raise BadInput("The token may hold only printable ASCII characters, and no spaces.")

    if flags.listen is not None:
        listen = parse_address(flags.listen, "--listen")
    else:
        listen = parse_address(os.environ.get("FITZROY_LISTEN") or "127.0.0.1:0", "FITZROY_LISTEN")
    if listen.host == "localhost":
        # It names two addresses, and gRPC would settle for one if the other were in use.
        listen = replace(listen, host="127.0.0.1")
    if not listen.is_loopback and not token:
        raise BadInput(f"Listening on {listen} needs a token. Set FITZROY_TOKEN, or give --join-file.")

    tls = load_tls(flags.tls_cert, flags.tls_key, flags.tls_ca)
    return Settings(listen, manager, token, tls, os.environ.get("FITZROY_SUPERVISED") == "1")
