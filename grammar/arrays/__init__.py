"""A system as arrays, and the way in which loops over arrays are compiled."""
