"""The worst case, by asking on demand whether a position can be won with so many questions left."""
