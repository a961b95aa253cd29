"""The user's language, for everything that people read. What programs read never passes through here."""

import datetime as dt
import errno
import functools
import numbers
import os
import string
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

LANGUAGES = ("en", "pt")
_SWAPPED_MARKS = str.maketrans(".,", ",.")
_PORTUGUESE_WINDOWS = 0x16


def _of(name: str | None) -> str | None:
    return None if not name else "pt" if name.lower().startswith(("pt", "portug")) else "en"


@functools.cache
def _windows_language() -> str | None:
    if sys.platform != "win32":
        return None
    import ctypes

    return "pt" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0xFF == _PORTUGUESE_WINDOWS else "en"


_CHOSEN: ContextVar[str | None] = ContextVar("language", default=None)


def language() -> str:
    """XLPRICING_LANG, else the system's."""
    if chosen := _CHOSEN.get() or _of(os.environ.get("XLPRICING_LANG")):
        return chosen
    system = next(filter(None, map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))), None)
    return _of(system) or _windows_language() or "en"


@contextmanager
def speaking(chosen: str | None) -> Iterator[None]:
    token = _CHOSEN.set(chosen or language())
    try:
        yield
    finally:
        _CHOSEN.reset(token)


@functools.cache
def _catalogue(chosen: str) -> dict[str, str]:
    """Read from the .po file itself, so that a translator's edit needs no compiling."""
    path = Path(__file__).with_name(f"{chosen}.po")
    if not path.exists():
        return {}
    import polib

    return {entry.msgid: entry.msgstr for entry in polib.pofile(path.read_text("utf-8")) if entry.translated()}


def translated(text: str) -> str:
    """For text that was marked with `N_`, or declared as help."""
    return _catalogue(language()).get(text, text)


def local_number(value: Any, spec: str) -> str:
    text = format(value, spec)
    return text.translate(_SWAPPED_MARKS) if language() == "pt" else text


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if "|" in format_spec:  # A translation's plural: {count:célula|células}
            return format_spec.split("|")[bool(value != 1)]
        if isinstance(value, dt.date):
            return f"{value:{format_spec or '%d/%m/%Y'}}"
        return local_number(value, format_spec) if isinstance(value, numbers.Number) else format(value, format_spec)


def _(message: str, /, **fields: object) -> str:
    """A message in the user's language, with its fields filled in."""
    if language() == "en":
        return message.format(**fields) if fields else message
    return naming_argument(_Formatter().format(translated(message), **fields) if fields else translated(message))


def word_for(name: str) -> str:
    """What people call an argument or a column. The name itself is the same in every language."""
    return _catalogue(language()).get(f"argument {name}", name)


def argument(name: str) -> str:
    """As in "liquidação (settlement)"."""
    return name if (word := word_for(name)) == name else f"{word} ({name})"


def naming_argument(message: str) -> str:
    """For a message that may open with an argument and a colon."""
    name, colon, rest = message.partition(": ")
    return argument(name) + colon + rest if colon else message


def system_error(error: OSError) -> str:
    """Python gives most of these in English, whatever the system's language."""
    is_ssls = type(error).__module__ == "ssl"  # It numbers its own errors.
    is_windows_own = error.errno == errno.EINVAL and getattr(error, "winerror", None)  # Its text says more.
    own = error.strerror or str(error)
    return translated(own if is_ssls or is_windows_own else _SYSTEM_ERRORS.get(error.errno or 0, own))


def library_error(error: Exception) -> str:
    """A parser speaks only English. In another language, all that helps is where it stopped."""
    if language() == "en":
        return error.msg if isinstance(error, SyntaxError) else str(error)
    line = getattr(error, "lineno", None)
    return _("invalid content in line {line}", line=line) if line else _("invalid content")


def N_(message: str) -> str:
    """Marks a constant for the catalogue; `translated` or `_` gives it when it is shown."""
    return message


_SYSTEM_ERRORS = {
    errno.ENOENT: N_("No such file or directory"),
    errno.EACCES: N_("Permission denied"),
    errno.EPERM: N_("Operation not permitted"),
    errno.EISDIR: N_("Is a directory"),
    errno.ENOTDIR: N_("Not a directory"),
    errno.EEXIST: N_("File exists"),
    errno.ENOSPC: N_("No space left on device"),
    errno.EROFS: N_("Read-only file system"),
    errno.ENAMETOOLONG: N_("File name too long"),
    errno.EINVAL: N_("Invalid argument"),
    errno.ECONNREFUSED: N_("Connection refused"),
}
