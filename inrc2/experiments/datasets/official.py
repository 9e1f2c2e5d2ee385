"""Downloads the organisers' datasets, which we may not ship, from a pinned commit."""

import hashlib
import time
import urllib.error
from collections.abc import Callable, Collection, Iterable
from datetime import UTC
from pathlib import Path

from inrc2._support import late
from inrc2._support.files import MAX_FILE_BYTES, make_folder, read_bytes, reading, write_whole
from inrc2.errors import InputError
from inrc2.experiments.datasets.names import bundled

SOURCE = (
    "https://raw.githubusercontent.com/wssuite/NurseScheduler/"
    "aef751362239e9ade6448f3731a625c29c9a9f0f/datasets/INRC2"
)
_TIMEOUT = 20
_PAUSES = (0.0, 0.5, 2.0)  # Before each attempt.
_LONGEST_WAIT = 60  # That we grant a server which asks for one.


def checksums() -> dict[str, str]:
    """Each file's SHA-256, by its path under the source."""
    lines = bundled("official.sha256").read_text().splitlines()
    return {path: digest for digest, path in map(str.split, lines)}


def all_datasets() -> set[str]:
    return {path.partition("/")[0] for path in checksums()}


def are_official(dataset: str, files: Iterable[Path]) -> bool:
    """Whether each file has the checksum of its name, with the line ends of any system."""
    known = checksums()
    for file in files:
        content = read_bytes(file)
        unix = content.replace(b"\r\n", b"\n")
        forms = content, unix, unix.replace(b"\n", b"\r\n")
        if known.get(f"{dataset}/{file.name}") not in [_digest(form) for form in forms]:
            return False
    return True


def missing(folder: Path, datasets: Collection[str]) -> dict[str, str]:
    """The checksums of the files that are absent or damaged."""

    def intact(path: str, digest: str) -> bool:
        return (folder / path).is_file() and _digest(read_bytes(folder / path)) == digest

    with reading(folder):
        return {
            path: digest
            for path, digest in checksums().items()
            if path.partition("/")[0] in datasets and not intact(path, digest)
        }


def fetch(files: dict[str, str], folder: Path, source: str, on_file: Callable[[], object]) -> None:
    if not source.startswith(("https://", "http://")):
        raise InputError(f"the source {source!r} must start with https:// or http://")
    for path, digest in files.items():
        content = _download(f"{source.rstrip('/')}/{path}", digest)
        make_folder((folder / path).parent)
        write_whole(folder / path, content)
        on_file()


def _download(url: str, digest: str) -> bytes:
    asked = 0.0
    for pause in _PAUSES:
        time.sleep(max(pause, asked))
        asked = 0.0
        try:
            with late.urllib_request.urlopen(url, timeout=_TIMEOUT) as response:
                content: bytes = response.read(MAX_FILE_BYTES)
        except (OSError, ValueError, late.http_client.HTTPException) as error:
            problem = str(error)
            if isinstance(error, urllib.error.HTTPError):
                asked = _retry_after(error.headers.get("Retry-After", ""))
                if asked > _LONGEST_WAIT:
                    problem += f"; the server asks to try again in {asked:.0f} seconds"
                    break
                if not asked and error.code in (401, 403, 404):
                    break
        else:
            if _digest(content) == digest:
                return content
            problem = "its checksum is wrong"
    raise InputError(f"cannot download {url}: {problem}. Files fetched so far are kept")


def _retry_after(header: str) -> float:
    """The header holds seconds or a date."""
    if header.strip().isdecimal():
        return float(header)
    try:
        when = late.email_utils.parsedate_to_datetime(header)
    except ValueError:
        return 0.0
    return max(when.replace(tzinfo=when.tzinfo or UTC).timestamp() - time.time(), 0.0)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
