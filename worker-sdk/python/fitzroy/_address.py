"""host:port, with an IPv6 host in brackets."""

import ipaddress
import re
from dataclasses import dataclass

from ._errors import BadInput


@dataclass(frozen=True)
class Address:
    host: str
    port: int

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"

    @property
    def is_loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.host.strip("[]")).is_loopback
        except ValueError:
            return self.host == "localhost"


def parse_address(text: str, source: str) -> Address:
    """A port alone is on loopback."""
    match = re.fullmatch(r"(?:(\[[\w:.%-]+\]|[\w.-]*):)?([0-9]{1,5})", text)
    if not match or int(match[2]) > 65535:
        raise BadInput(f'{source}: "{text}" is not host:port. Write it like 127.0.0.1:5000 or [::1]:5000.')
    return Address(match[1] or "127.0.0.1", int(match[2]))
