"""Run one command under limits, and measure its whole process tree.

Each command gets a supervisor process whose standard input is a lifeline: when the caller ends,
even by SIGKILL, the pipe closes and the supervisor ends the command and deletes its files.
"""

import pickle
import subprocess
import sys
from contextlib import suppress

from runscripts._common.errors import BenchError
from runscripts._common.records import Measurement
from runscripts._measure.request import Request


def measure(request: Request) -> Measurement:
    """Run the command, leaving its output in the scratch folder and no process behind."""
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "runscripts._measure.supervisor"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,  # It must outlive a signal to the caller's process group.
    ) as supervisor:
        assert supervisor.stdin and supervisor.stdout
        try:
            supervisor.stdin.write(pickle.dumps(request))
            supervisor.stdin.flush()
            reply = supervisor.stdout.read()
        finally:
            with suppress(BrokenPipeError):
                supervisor.stdin.close()
            supervisor.wait()
    if not reply:
        raise BenchError(f"the supervisor of a run ended with status {supervisor.returncode}")
    result: Measurement | BenchError = pickle.loads(reply)
    if isinstance(result, BenchError):
        raise result
    return result
