"""The public API of pegproof."""
