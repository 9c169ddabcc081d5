"""The main program of the Nuitka binary."""

import os
import sys

from capdr.cli import main
from capdr.internals import die_with_parent

# The one-file binary unpacks this program and runs it as a child, and cannot pass SIGKILL on.
if unpacker := os.environ.get("NUITKA_ONEFILE_PARENT"):
    die_with_parent()
    if os.getppid() != int(unpacker):
        sys.exit(1)

main()
