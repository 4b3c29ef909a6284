from colex_verify.cli import main

main()
