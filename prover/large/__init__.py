"""Takes a file's system to the array prover, and its solution to a certificate."""
