"""A build in an interpreter of its own. A build forks, which is not safe among the threads of a notebook."""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress

from ballscrew.assets.build import run_build
from ballscrew.errors import InputError
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.summary import BuildSummary


def build_apart(settings: Settings, progress: Callable[[str], None]) -> BuildSummary:
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
    variables = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=variables) as child:
        assert child.stdin and child.stdout
        try:
            pickle.dump(settings, child.stdin)
            child.stdin.close()
            with suppress(EOFError):
                while isinstance(message := pickle.load(child.stdout), str):
                    progress(message)
                if isinstance(message, InputError):
                    raise message
                summary: BuildSummary = message
                return summary
        except BaseException:
            child.kill()
            raise
    raise InputError(settings.out, f"the build's process ended with status {child.returncode} before it had finished")


def serve() -> None:
    """Sends lines of progress, and then the summary or the error."""
    gc.set_threshold(100_000)
    with os.fdopen(os.dup(1), "wb") as channel:
        # What a library prints must not get among the messages.
        os.dup2(2, 1)

        def send(message: object) -> None:
            channel.write(pickle.dumps(message))
            channel.flush()

        settings = pickle.load(sys.stdin.buffer)
        try:
            send(run_build(settings, send))
        except InputError as error:
            send(error)
        except OSError as error:
            send(InputError(error.filename or settings.out, error.strerror or str(error)))
        except KeyboardInterrupt:
            sys.exit(1)
    gc.freeze()
