"""Errors as the user reads them."""

import traceback
from pathlib import Path
from typing import Union

RUN_FAILED = 1
BAD_INPUT = 2


class BadInput(Exception):
    """The user can fix it before trying again. The message is complete, and is shown without a traceback."""


def read_file(path: Union[str, Path], source: str) -> bytes:
    """source names the flag or option in the error."""
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise BadInput(f"{source}: cannot read {path}: {error.strerror}.") from None


def explain(error: BaseException) -> str:
    """The user's error, then their own frames: the end is what a length limit cuts off."""
    package = Path(__file__).parent
    frames = [f for f in traceback.extract_tb(error.__traceback__) if Path(f.filename).parent != package]
    lines = traceback.format_exception_only(type(error), error) + traceback.format_list(frames[::-1])
    # A file name that is not UTF-8 would make the whole reply unsendable.
    return "".join(lines).rstrip().encode(errors="backslashreplace").decode()
