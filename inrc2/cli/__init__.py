"""The command line: parse, call, print. A command imports what it needs only when it runs."""

import signal
import sys


def main() -> None:
    """Imports nothing before it is ready for Ctrl-C."""
    interrupts = []

    def interrupt(*_: object) -> None:
        interrupts.append(True)
        raise KeyboardInterrupt

    try:
        signal.signal(signal.SIGINT, interrupt)
        from inrc2.cli.app import run

        run()
    except (KeyboardInterrupt, Exception) as error:
        # An interrupted import of a compiled module ends in some other error.
        if not interrupts and not isinstance(error, KeyboardInterrupt):
            raise
        sys.exit(130)
