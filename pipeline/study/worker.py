"""A process that runs variants one after another, so that a crash costs only one of them.

It reads a line of JSON for each, with the case and the results directory, and answers with the reason for a failure or
null.
"""

import json
import os
import queue
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")


class Worker:
    """The parent's side. The process starts on first use, and again after it has died."""

    def __init__(self, threads: int) -> None:
        self._environment = os.environ | dict.fromkeys(_THREAD_LIMITS, str(threads))
        self._process: subprocess.Popen[str] | None = None

    def run(self, case: Path, out: Path) -> str | None:
        if self._process is None or self._process.poll() is not None:
            self.close()
            command = [sys.executable, "-P", "-m", __name__]
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=self._environment
            )
        process = self._process
        assert process.stdin is not None
        assert process.stdout is not None
        with suppress(OSError, ValueError):
            print(json.dumps([str(case.resolve()), str(out.resolve())]), file=process.stdin, flush=True)
            if answer := process.stdout.readline():
                return json.loads(answer)
        status = process.wait()
        cause = f"signal {-status}, {signal.strsignal(-status)}" if status < 0 else f"exit status {status}"
        return f"its process died ({cause})." + (" It may have run out of memory." if status == -9 else "")

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()
            for pipe in (self._process.stdin, self._process.stdout):
                with suppress(OSError):
                    pipe.close()  # pyright: ignore[reportOptionalMemberAccess]


def _serve() -> None:
    from ..errors import BAD_INPUT, NOT_SOLVED
    from ..run import run_case

    # Libraries may print, so the answers get a channel of their own.
    answers, jobs = os.fdopen(os.dup(1), "w"), queue.SimpleQueue[str]()
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def listen() -> None:
        for line in sys.stdin:
            jobs.put(line)
        os._exit(0)  # The study has ended, or was killed.

    threading.Thread(target=listen, daemon=True).start()
    while True:
        case, out = json.loads(jobs.get())
        try:
            run_case(case, out)
            reason = None
        except (*BAD_INPUT, *NOT_SOLVED, OSError) as error:
            reason = str(error).replace(f"{Path(case) / 'case.toml'}: ", "") or "out of memory."
        except Exception as error:  # A fault of ours in one variant must not end the others.
            reason = f"internal error: {error!r}"
        print(json.dumps(reason), file=answers, flush=True)


if __name__ == "__main__":
    _serve()
