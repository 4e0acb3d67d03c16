"""From a system of recurrences to closed forms. It may guess: the checker has the last word."""
