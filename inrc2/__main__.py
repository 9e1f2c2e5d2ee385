from inrc2.cli import main

main()
