"""Reads a long `.rec` file into columns. lark parses each shape of line once, and the numbers go in as arrays."""
