"""`python -m allsat2`."""

from allsat2.cli import main

main(prog_name="allsat2")
