"""Runs the command line as `python -m pegproof`."""

import sys

from pegproof.cli import main

sys.exit(main())
