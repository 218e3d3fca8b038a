"""A hash of the user's code that is the same wherever the code lies."""

import ast
import hashlib
import os
import sys
import sysconfig
from importlib.machinery import all_suffixes
from pathlib import Path
from typing import Iterable, Iterator

from ._errors import read_file


def _is_installed(path: Path) -> bool:
    libraries = (Path(sysconfig.get_path("stdlib")).resolve(), Path(__file__).resolve().parent)
    in_packages = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return in_packages or any(path.is_relative_to(library) for library in libraries)


def _module_files(folder: Path, name: str) -> Iterator[Path]:
    for part in name.split("."):
        folder = folder / part
        stems = (folder, folder / "__init__")
        paths = (f"{stem}{suffix}" for stem in stems for suffix in all_suffixes() if suffix != ".pyc")
        yield from (Path(path) for path in paths if os.path.isfile(path))


def _imports(path: Path, source: bytes, roots: list[Path]) -> Iterator[Path]:
    """Read from the source, since an import inside a function has not yet run."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            folders, names = roots, [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            folders = list(path.parents)[node.level - 1:node.level] if node.level else roots
            names = [f"{node.module or ''}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (file for folder in folders for name in names for file in _module_files(folder, name))


def default_fingerprint(scripts: Iterable[Path], files: Iterable[Path]) -> str:
    """Covers the scripts, all they import from outside the installed libraries, and the data files."""
    roots = [root for root in (Path(entry).resolve() for entry in sys.path) if not _is_installed(root)]
    digests: dict[Path, bytes] = {}
    pending = list(scripts)
    while pending:
        path = pending.pop().resolve()
        if path in digests:
            continue
        # Git may check the same source out with either line ending.
        source = read_file(path, "fingerprint").replace(b"\r\n", b"\n")
        digests[path] = hashlib.sha256(source).digest()
        pending += (file for file in _imports(path, source, roots) if not _is_installed(file))
    data = [hashlib.sha256(read_file(file, "files")).digest() for file in files]
    return hashlib.sha256(b"".join(sorted(digests.values()) + data)).hexdigest()
