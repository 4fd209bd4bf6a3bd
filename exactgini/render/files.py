"""This module writes a file whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError, quoted


def write_atomically(path: Path, parts: Iterable[bytes]) -> None:
    """Write a file whole or not at all."""
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as out:  # a pipe or a device cannot be replaced
                out.writelines(parts)
            return
        target = Path(os.path.realpath(path))
        if target.is_symlink():
            raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))
        draft = target.with_name(f".{secrets.token_hex(8)}.part")
        try:
            with draft.open("xb") as out:
                out.writelines(parts)
                out.flush()
                os.fsync(out.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {quoted(path, 200)}: {error.strerror}") from None
