"""Standard output and error that never raise, so that a command always reaches its own exit code."""

from __future__ import annotations

import errno
import io
import os
import sys
from contextlib import suppress
from typing import TextIO

from tbfem.writers.plain_letters import escaped, plain_letters

# Windows reports a closed pipe as an invalid argument.
_NOBODY_READS = {errno.EPIPE, errno.ECONNRESET, *([errno.EINVAL] if os.name == "nt" else [])}


class Stream(io.TextIOBase):
    """Spells what the encoding lacks, and drops all output after a failure. A closed pipe is no `loss`."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream
        self._encoding: str = getattr(stream, "encoding", None) or "utf-8"
        self.loss: OSError | None = None
        self.is_toml = False

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self._encoding

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno() if self._stream else super().fileno()

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError("This stream takes text.")
        try:
            if self._stream and text:
                self._stream.write(self._spelled(text))
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            if self._stream and not self._stream.closed:
                self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def _spelled(self, text: str) -> str:
        if self.is_toml and not self._encoding.lower().startswith("utf"):
            # TOML is read as UTF-8, which shares only ASCII with a code page. Escapes keep a name exact.
            lines = text.splitlines(keepends=True)
            return "".join(escaped(line) if line.startswith("[") else plain_letters(line, "ascii") for line in lines)
        return plain_letters(text, self._encoding)

    def _give_up(self, error: OSError) -> None:
        self.loss = None if error.errno in _NOBODY_READS else error
        # Python flushes the stream again as it exits, and a failure then would change the exit code.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self.fileno())
        self._stream = None


def expect_toml() -> None:
    if isinstance(sys.stdout, Stream):
        sys.stdout.is_toml = True
