"""Getting one benchmark file, whole and unchanged or not at all."""

import email.utils
import http.client
import io
import time
import urllib.error
import urllib.parse
import urllib.request
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from experiments.catalogue.entries import Entry
from hyflex.errors import HyflexError
from hyflex.files import atomic_write, limits

TIMEOUT_SECONDS = 30
ATTEMPTS = 5
FIRST_WAIT_SECONDS = 1.0
_LONGEST_WAIT_SECONDS = 120
# Too many requests, and a gateway's or server's passing troubles.
_WORTH_RETRYING = (429, 502, 503, 504)
_ARCHIVE_BYTES = 16 * limits.MEBIBYTE


class DownloadError(HyflexError):
    """One file did not arrive intact. Others still may."""


class UnreachableError(DownloadError):
    """The server cannot be reached or has had enough, so there is no use in asking for more."""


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
        with _open(url) as reply:
            while len(content) <= limit and (block := reply.read(2**16)):
                content += block
                advance(len(block))
    except urllib.error.HTTPError as error:
        error.close()
        if error.code == http.HTTPStatus.TOO_MANY_REQUESTS:
            raise UnreachableError(f"{url} answered 429 {error.reason}: try later") from None
        raise DownloadError(f"{url} answered {error.code} {error.reason}") from None
    except urllib.error.URLError as error:
        raise UnreachableError(f"cannot reach {url} ({error.reason})") from None
    except TimeoutError:
        raise UnreachableError(f"{url} sent nothing for {TIMEOUT_SECONDS} s") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise DownloadError(f"{url} was cut short ({error})") from None
    return bytes(content)


def _open(url: str) -> http.client.HTTPResponse:
    """Ask again while the server is busy, after as long as it says, or else ever longer."""
    for attempt in range(ATTEMPTS - 1):
        try:
            return urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS)
        except urllib.error.HTTPError as error:
            asked = _seconds_until(error.headers.get("Retry-After", ""))
            wait = FIRST_WAIT_SECONDS * 2**attempt if asked is None else asked
            if error.code not in _WORTH_RETRYING or wait > _LONGEST_WAIT_SECONDS:
                raise
            error.close()
        time.sleep(wait)
    return urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS)


def _seconds_until(retry_after: str) -> float | None:
    """Read a Retry-After header, which is a number of seconds or a date."""
    if retry_after.strip().isdecimal():
        return float(retry_after)
    with suppress(ValueError, OverflowError):
        return max(0.0, email.utils.parsedate_to_datetime(retry_after).timestamp() - time.time())
    return None


def _unpack(url: str, archive: bytes, member: str, size: int) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as files:
            # The archive may keep its files in a folder.
            names = [name for name in files.namelist() if f"/{name}".endswith(f"/{member}")]
            with files.open(names[0] if names else member) as stream:
                return stream.read(size + 1)
    except (zipfile.BadZipFile, KeyError, EOFError, RuntimeError, zlib.error):
        raise DownloadError(f"{url} is damaged or does not hold {member}") from None
