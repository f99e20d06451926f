#!/usr/bin/env python
"""Django's management commands, for a checkout. An installed copy has `anthroweb manage`."""

import sys

from anthroweb.cli import main

if __name__ == "__main__":
    sys.exit(main(["manage", *sys.argv[1:]]))
