"""Certificates of large systems: the kind `system` in format version 2, whose equations are columns of numbers."""
