"""The contents of a path, a buffer or an upload."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from simlab._core import checks
from simlab.files import limits


def load(file: Any) -> bytes | str:
    """Bytes, or text if the caller has decoded them already."""
    if isinstance(file, str | os.PathLike):
        return _from_path(file)
    if hasattr(file, "read"):
        return _from_buffer(file)
    content = _from_upload(file)
    if not isinstance(content, bytes | bytearray | memoryview):
        rule = "be a path, an open file, bytes or an ipywidgets upload"
        raise TypeError(checks.message("file", rule, file))
    limits.check_bytes(len(content))
    return bytes(content)


def _from_path(file: str | os.PathLike[str]) -> bytes | str:
    if "\n" in str(file):
        rule = "be a path (for the text itself, pass io.StringIO(text))"
        raise ValueError(checks.message("file", rule, file))
    path = Path(file).expanduser()
    if not path.exists():
        where = "" if path.is_absolute() else f" in the working folder, {Path.cwd()}"
        raise FileNotFoundError(f"There is no file {str(file)!r}{where}")
    if path.is_dir():
        raise IsADirectoryError(checks.message("file", "be a file, not a folder", str(file)))
    limits.check_bytes(path.stat().st_size)
    with path.open("rb") as buffer:
        return _from_buffer(buffer)


def _from_buffer(buffer: Any) -> bytes | str:
    if hasattr(buffer, "seekable") and buffer.seekable():
        buffer.seek(0)  # A second call, with the option that an error suggested, must see it all.
    try:
        content = buffer.read(limits.MAX_BYTES + 1)
    except UnicodeDecodeError as error:
        raise ValueError(
            f"The file was opened as {error.encoding} text, which it is not. Pass its path, or "
            'open it with "rb".'
        ) from None
    limits.check_bytes(len(content))
    return content


def _from_upload(file: Any) -> Any:
    """A FileUpload widget has a tuple as its value, with a dict for each file."""
    value = getattr(file, "value", file)
    if isinstance(value, tuple) and all(isinstance(item, Mapping) for item in value):
        if len(value) != 1:
            raise ValueError(f"file must be an upload of one file; got {len(value)} files")
        value = value[0]
    return value.get("content") if isinstance(value, Mapping) else value
