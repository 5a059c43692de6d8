"""`python -m gridlife`."""

from gridlife.server.cli import main

if __name__ == "__main__":
    main(prog_name="gridlife")
