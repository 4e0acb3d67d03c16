"""One module for each command: `declare` adds its arguments and `run` returns its `Outcome`."""
