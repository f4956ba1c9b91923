"""Draw pictures on a second core. They are closures, which only a forked process can share."""

import multiprocessing
import os
import sys
from collections.abc import Generator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ...solvers.threads import thread_count
from .outcome import Picture
from .pictures import png_of

# A fork can inherit a held lock. One that hangs costs this long, and no result.
_PATIENCE_S = 10


def _draw(folder: Path, pictures: Sequence[Picture]) -> None:
    with suppress(BaseException):  # The parent draws what is missing, and meets any fault itself.
        for picture in pictures:
            (folder / f"{picture.name}.part").write_bytes(png_of(picture))
            os.replace(folder / f"{picture.name}.part", folder / f"{picture.name}.png")
    os._exit(0)


@contextmanager
def drawing_meanwhile(folder: Path, pictures: Sequence[Picture]) -> Generator[None]:
    """Try to write these pictures while the block runs. The caller draws any that are then missing."""
    helper = None
    if pictures and sys.platform == "linux" and thread_count() > 1 and not multiprocessing.current_process().daemon:
        with suppress(OSError):
            process = multiprocessing.get_context("fork").Process(target=_draw, args=(folder, pictures))
            process.start()
            helper = process
    try:
        yield
        if helper:
            helper.join(_PATIENCE_S)
    finally:
        if helper:
            helper.kill()
            helper.join()
            for picture in pictures:
                (folder / f"{picture.name}.part").unlink(missing_ok=True)
