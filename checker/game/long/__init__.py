"""Checks the long certificate of consistent play, whose pieces hold the lower bound."""
