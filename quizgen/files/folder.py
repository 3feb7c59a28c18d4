"""Writing many files into a folder so that either all of them arrive or none does."""

import filecmp
import itertools
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from quizgen.errors import QuizgenError


class Delivery:
    """Files are built in a hidden folder, then moved into place together."""

    def __init__(self, folder: Path, staging: Path) -> None:
        self.folder = folder
        self._staging = staging
        self._names: dict[str, None] = {}

    def add(self, name: str, content: bytes) -> None:
        with self.open(name) as stream:
            stream.write(content)

    def open(self, name: str) -> BinaryIO:
        path = self._staging / "new" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        self._names[name] = None
        return path.open("wb")

    def commit(self, retire: Iterable[str] = ()) -> Path | None:
        """Put the files in place and take away those in `retire`.

        A file that would be lost goes under ``previous/``. Returns that folder.
        """
        new = self._staging / "new"
        changed = [name for name in self._names if not _same(new / name, self.folder / name)]
        leaving = [*changed, *sorted(set(retire) - set(self._names))]
        old = self._unused_backup()
        moves = [(self.folder / n, old / n) for n in leaving if (self.folder / n).is_file()]
        _move_all(moves + [(new / name, self.folder / name) for name in changed])
        return old if moves else None

    def _unused_backup(self) -> Path:
        folders = (self.folder / "previous" / str(number) for number in itertools.count(1))
        return next(folder for folder in folders if not folder.exists())


@contextmanager
def delivery(folder: Path) -> Iterator[Delivery]:
    made: list[Path] = []
    staging = None
    try:
        _make_folders(folder, made)
        staging = Path(tempfile.mkdtemp(prefix=".unfinished-", dir=folder))
        yield Delivery(folder, staging)
    except OSError as error:
        at_fault = [Path(name) for name in (error.filename, error.filename2) if name]
        culprit = next((path for path in at_fault if staging not in path.parents), folder)
        raise _unwritable(error, culprit) from None
    finally:
        if staging:
            shutil.rmtree(staging, ignore_errors=True)
        _remove_if_empty(made)


def replace_file(file: Path, content: bytes) -> None:
    """Rewrite one file so that a crash leaves the old content or the new."""
    draft = file.with_name(f".{file.name}.new")
    try:
        with draft.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(file)
    except OSError as error:
        raise _unwritable(error, file) from None


def _unwritable(error: OSError, file: Path) -> QuizgenError:
    hint = "; is it open in another program?" if isinstance(error, PermissionError) else ""
    return QuizgenError(f"cannot be written ({error.strerror}){hint}", file)


def _same(a: Path, b: Path) -> bool:
    return b.is_file() and filecmp.cmp(a, b, shallow=False)


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    made: list[Path] = []
    begun = []
    try:
        for source, destination in moves:
            _make_folders(destination.parent, made)
            begun.append((source, destination))
            source.replace(destination)
    except BaseException:  # Ctrl-C too
        for source, destination in reversed(begun):
            if not source.exists():
                destination.replace(source)
        _remove_if_empty(made)
        raise


def _make_folders(folder: Path, made: list[Path]) -> None:
    for each in reversed([folder, *folder.parents]):
        if not each.is_dir():
            each.mkdir()
            made.append(each)


def _remove_if_empty(folders: list[Path]) -> None:
    for folder in reversed(folders):
        with suppress(OSError):
            folder.rmdir()
