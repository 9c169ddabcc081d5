"""The main program of the Nuitka binary."""

from capdr.cli import main

main()
