"""Digests of files and values. An ephemeris may hold gigabytes, so a file is read once."""

import hashlib
import json
from functools import lru_cache
from pathlib import Path


def sha256(content: bytes) -> str:
    """Return the SHA-256 of some bytes, in hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def json_sha256(value: object) -> str:
    """Return the SHA-256 of plain data, whatever the order of its keys."""
    return sha256(json.dumps(value, default=repr, sort_keys=True).encode())


def file_sha256(path: Path) -> str:
    """Return a file's SHA-256 in hexadecimal, reading it again only if it has changed."""
    status = path.stat()
    version = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    return _sha256(path.resolve(), version)


@lru_cache
def _sha256(path: Path, version: tuple[int, ...]) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
