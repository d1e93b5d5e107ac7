"""The `tiernet` command: `batch` runs here, and everything else in the compiled program."""

import os
import signal
import sys

from tiernet._program import PROGRAM


def main() -> int:
    if sys.argv[1:2] == ["batch"]:
        from tiernet._batch.command import run_command

        return run_command(sys.argv[2:])
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that.
    os.execv(PROGRAM, [str(PROGRAM), *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
