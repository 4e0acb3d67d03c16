"""From the rules of a game to its system of recurrences, and the search of finite sets."""
