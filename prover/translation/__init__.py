"""From a file to a plain system with the same functions, which the checker can take."""
