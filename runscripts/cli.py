"""The entry point of `capdr-bench`."""

import signal
import sys

from runscripts._common.errors import BenchError, require_extra
from witness import InputError
from witness.text import printable


def main(arguments: list[str] | None = None) -> None:
    # Both clean up as after Ctrl-C, although a shell starts background jobs with SIGINT ignored.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, signal.default_int_handler)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # If it is ignored, exit statuses are lost.
    try:
        require_extra("bench", "benchexec", "docker", "jinja2", "msgspec", "psutil", "tqdm")
        from runscripts._commands.bench import bench

        bench.main(arguments, prog_name="capdr-bench")
    except (BenchError, InputError) as error:
        message = str(error)
    except OSError as error:
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    sys.exit(f"capdr-bench: {printable(message)}")


if __name__ == "__main__":
    main()
