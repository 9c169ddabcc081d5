"""The main program of the Nuitka binary."""

import os
import sys

from capdr._kernel import die_with_parent
from capdr.cli import main

# The one-file binary unpacks this program and runs it as a child, and cannot pass SIGKILL on.
if unpacker := os.environ.get("NUITKA_ONEFILE_PARENT"):
    die_with_parent()
    if os.getppid() != int(unpacker):
        sys.exit(1)

main()
