"""Reading text however it was saved, and writing files whole or not at all."""

import codecs
import os
import re
import stat
import unicodedata
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import orjson

from inrc2._support import system
from inrc2.errors import InputError, warn

StrPath = str | os.PathLike[str]

MAX_FILE_BYTES = 16 * 2**20

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# No Western word has four accents in a row, or a letter spelled as UTF-8 spells one.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}|\xc3[\x80-\x9f\xa1-\xbf]")
_DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)[\"']", re.IGNORECASE)


@contextmanager
def reading(path: StrPath) -> Iterator[None]:
    """Turns the system's refusal to read into our error."""
    try:
        yield
    except OSError as error:
        hint = "; check the name and the folder" if isinstance(error, FileNotFoundError) else ""
        raise InputError(f"cannot be read: {error.strerror}{hint}", path) from None


def read_bytes(path: StrPath, most: int | None = None) -> bytes:
    most = most or MAX_FILE_BYTES
    with reading(path), open(path, "rb") as file:
        data = file.read(most + 1)
    if len(data) > most:
        raise InputError(f"is larger than the limit of {most >> 20} MB", path)
    return data


def read_text(path: StrPath, most: int | None = None) -> str:
    """The file's text, with LF line ends and no byte-order mark."""
    data = read_bytes(path, most)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(
            "is a binary workbook or archive, where text belongs; save it as such", path, 1
        )
    encoding = _encoding(data)
    if encoding is None and (foreign := _NOT_WESTERN.search(data)):
        cause = "is in neither UTF-8 nor Windows-1252, or mixes them; save it as UTF-8"
        raise InputError(cause, path, data.count(b"\n", 0, foreign.start()) + 1)
    encoding = encoding or "windows-1252"
    try:
        text = data.decode(encoding)
    except (LookupError, ValueError) as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"is not {encoding} text; save it as UTF-8", path, line) from None
    text = re.sub("\r{0,2}\n|[\r\x85\u2028]", "\n", text.replace("\ufeff", "")).rstrip("\x1a")
    if stray := re.search("[\x00-\x08\x0e-\x1f\ud800-\udfff]", text):
        line = text.count("\n", 0, stray.start()) + 1
        raise InputError("holds binary data; save it as UTF-8 text", path, line)
    return text


def _encoding(data: bytes) -> str | None:
    """The encoding that the bytes prove or declare."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Every format starts with an ASCII character, whose zero byte gives unmarked UTF-16 away.
    if b"\0" in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return "utf-8"
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def comparable(name: str) -> str:
    """One spelling for names that look the same: composed accents and plain spaces."""
    return " ".join(unicodedata.normalize("NFC", name).split())


@contextmanager
def writing(path: StrPath) -> Iterator[None]:
    """Turns the system's refusal to write into our error."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", path) from None


def make_folder(path: Path) -> None:
    with writing(path):
        path.mkdir(parents=True, exist_ok=True)


def write_whole(path: StrPath, content: str | bytes) -> None:
    """Writes beside the target and renames, so a kill or a full disk leaves the old file."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(path)
    with writing(path):
        if target.is_char_device() or target.is_fifo():
            target.write_bytes(data)  # Renaming would replace the device itself.
            return
        with _draft(target) as draft:
            with open(draft, "wb") as file:
                inherit_access(draft, target)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, target.resolve())


def inherit_access(new: Path, old: Path) -> None:
    """Gives a file the owner and mode of the one it replaces, so that private stays private."""
    try:
        before = old.stat()
    except FileNotFoundError:
        return
    mode = stat.S_IMODE(before.st_mode)
    if not system.give_to(new, before.st_uid, before.st_gid):
        mode &= ~0o070  # These rights were another group's.
    with suppress(OSError):  # Some file systems have no modes.
        new.chmod(mode)


def check_writable(path: StrPath) -> None:
    """Fails now, rather than after the work whose result belongs there."""
    target = Path(path)
    with writing(path):
        if target.is_dir():
            raise InputError("cannot be written: it is a folder", path)
        if lock := _spreadsheet_lock(target):
            cause = "is open in a spreadsheet program; close it there, or choose another name"
            raise InputError(f"{cause}. If it is closed, delete {lock.name} beside it", path)
        if not (target.is_char_device() or target.is_fifo()):
            with _draft(target) as draft:
                draft.write_bytes(b"\n")


def _spreadsheet_lock(target: Path) -> Path | None:
    """Excel and LibreOffice each keep such a file beside one that they have open."""
    locks = (target.with_name(f"~${target.name}"), target.with_name(f".~lock.{target.name}#"))
    return next(filter(os.path.exists, locks), None) if target.exists() else None


@contextmanager
def _draft(target: Path) -> Iterator[Path]:
    draft = target.resolve().with_name(f".inrc2-{os.urandom(6).hex()}.tmp")
    try:
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def json_text(value: Any) -> str:
    return orjson.dumps(value, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE).decode()


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Makes the folder, and keeps other inrc2 commands out of it."""
    make_folder(folder)
    with writing(folder):
        file = (folder / ".lock").open("a")
    with file:
        holds_lock = system.try_lock(file)
        if holds_lock is None:
            warn("cannot be locked, so make sure that no other inrc2 command uses it", folder)
        elif not holds_lock:
            raise InputError("is in use by another inrc2 command", folder)
        yield


@contextmanager
def held_alone(path: Path, refusal: str) -> Iterator[None]:
    """Refuses a second holder of that file. Where no lock can be made beside it, nobody is."""
    lock = path.with_name(f".{path.name}.inrc2-open")
    with ExitStack() as stack:
        with suppress(OSError):
            file = stack.enter_context(lock.open("a"))
            if system.try_lock(file) is False:
                raise InputError(refusal, path)
            stack.callback(_remove_lock, file, lock)
        yield


def _remove_lock(file: IO[str], lock: Path) -> None:
    file.close()  # Windows removes no file that is open.
    with suppress(OSError):
        lock.unlink()
