"""The meaning of a file as it is written: its exact values, and the start values that it leaves out."""
