"""`python -m gridlife`."""

from gridlife.cli import main

if __name__ == "__main__":
    main(prog_name="gridlife")
