"""Getting one benchmark file, whole and unchanged or not at all."""

import http.client
import io
import urllib.error
import urllib.parse
import urllib.request
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path

from experiments.catalogue.entries import Entry
from hyflex.errors import HyflexError
from hyflex.files import atomic_write, limits

TIMEOUT_SECONDS = 30
_ARCHIVE_BYTES = 16 * limits.MEBIBYTE


class DownloadError(HyflexError):
    """One file did not arrive intact. Others still may."""


class UnreachableError(DownloadError):
    """The server cannot be reached, so there is no use in asking it for more."""


def download(entry: Entry, folder: Path, base_url: str, advance: Callable[[int], None]) -> None:
    """Fetch a file into the data folder, telling `advance` of each block's size."""
    # "archive.zip!member" is a file inside an archive.
    source, _, member = entry.source.partition("!")
    url = f"{base_url.rstrip('/')}/{urllib.parse.quote(source)}"
    if member:
        content = _unpack(url, _get(url, _ARCHIVE_BYTES, advance), member, entry.size)
    else:
        content = _get(url, entry.size, advance)
    if len(content) < entry.size:
        raise DownloadError(f"{url} was cut short at {len(content):,} of {entry.size:,} bytes")
    if not entry.matches(content):
        raise DownloadError(f"{url} has the wrong checksum, so it was not kept")
    with atomic_write(folder / entry.file) as stream:
        stream.write(content)


def _get(url: str, limit: int, advance: Callable[[int], None]) -> bytes:
    """Return the reply, but stop reading once it is longer than `limit`."""
    content = bytearray()
    try:
        with urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS) as reply:
            while len(content) <= limit and (block := reply.read(2**16)):
                content += block
                advance(len(block))
    except urllib.error.HTTPError as error:
        error.close()
        raise DownloadError(f"{url} answered {error.code} {error.reason}") from None
    except urllib.error.URLError as error:
        raise UnreachableError(f"cannot reach {url} ({error.reason})") from None
    except TimeoutError:
        raise UnreachableError(f"{url} sent nothing for {TIMEOUT_SECONDS} s") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise DownloadError(f"{url} was cut short ({error})") from None
    return bytes(content)


def _unpack(url: str, archive: bytes, member: str, size: int) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as files:
            # The archive may keep its files in a folder.
            names = [name for name in files.namelist() if f"/{name}".endswith(f"/{member}")]
            with files.open(names[0] if names else member) as stream:
                return stream.read(size + 1)
    except (zipfile.BadZipFile, KeyError, EOFError, RuntimeError, zlib.error):
        raise DownloadError(f"{url} is damaged or does not hold {member}") from None
