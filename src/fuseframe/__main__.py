from fuseframe.cli import main

main()
