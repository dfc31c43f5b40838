"""From a file as someone saved it to clean text."""

import codecs
import gzip
import io
import os
import re
import warnings
import zlib
from pathlib import Path

from hyflex.errors import InputError
from hyflex.files import limits

FilePath = str | os.PathLike[str]

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or a workbook; unpack it, or end a workbook's name in .xlsx",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as CSV or plain text",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a rich text document; save it as plain text",
    b"\xfd7zXZ": "an xz archive; unpack it first",
    b"BZh91AY": "a bzip2 archive; unpack it first",
}
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]{1,40})[\"']")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1f]")


class CodePageWarning(UserWarning):
    """A file does not say its encoding, so letters outside ASCII may have been misread."""


def read_text(path: FilePath, limit: int = limits.FILE_BYTES) -> str:
    """Return a file's text with "\\n" for line ends, whatever its encoding or compression."""
    data = read_bytes(path, limit)
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"{path}: expected text, but this is {kind}")
    # DOS programs end a file with Ctrl-Z, and joined files keep their byte-order marks.
    text = _decode(path, data).replace("\ufeff", "").rstrip("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROLS.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{path}, line {line}: expected text, but found binary data")
    return text


def read_bytes(path: FilePath, limit: int = limits.FILE_BYTES) -> bytes:
    """Return a file's content, unpacked if it is gzip, and refuse more than `limit` bytes."""
    try:
        with open(os.path.expanduser(path), "rb") as stream:
            _check_length(path, os.fstat(stream.fileno()).st_size, limit)
            data = _read_at_most(path, stream, limit)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {_explain_failure(path, error)}") from None
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _read_at_most(path, gzip.GzipFile(fileobj=io.BytesIO(data)), limit)
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data is damaged or cut short") from None


def suffix(path: FilePath) -> str:
    """Return a file's ending in lower case, looking past ".gz": ".csv" for "A.CSV.gz"."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def _read_at_most(path: FilePath, stream: io.BufferedIOBase, limit: int) -> bytes:
    content = io.BytesIO()
    while block := stream.read(limits.MEBIBYTE):
        content.write(block)
        _check_length(path, content.tell(), limit)
    return content.getvalue()


def _check_length(path: FilePath, length: int, limit: int) -> None:
    if length > limit:
        raise InputError(f"{path}: larger than the limit of {limits.describe_bytes(limit)}")


def _explain_failure(path: FilePath, error: Exception) -> str:
    if os.path.isdir(path):
        return "expected a file, but this is a folder"
    if isinstance(error, FileNotFoundError):
        return "no such file"
    return f"cannot be read ({getattr(error, 'strerror', None) or error})"


def _decode(path: FilePath, data: bytes) -> str:
    encoding = _marked_encoding(data)
    if encoding is None:
        return _decode_unmarked(path, data)
    try:
        return data.decode(encoding)
    except UnicodeError:
        raise InputError(f"{path}: not valid {encoding} text; it is damaged or cut short") from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    even, odd = data[0:4096:2], data[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 3 and low.count(0) < len(low) / 10:
            return encoding
    return None


def _decode_unmarked(path: FilePath, data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if declared := _XML_ENCODING.match(data):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, UnicodeError):
            pass  # Editors change a file's encoding and leave its declaration.
    text = data.decode("cp1252", errors="replace")
    if not _CONTROLS.search(text.rstrip("\x1a")):
        warnings.warn(
            f"{path}, line {line}: not UTF-8, so read as Windows-1252 (Western European); "
            "if names look wrong, save the file as UTF-8",
            CodePageWarning,
            stacklevel=1,
        )
    return text
