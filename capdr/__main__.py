from capdr.cli import main

main()
