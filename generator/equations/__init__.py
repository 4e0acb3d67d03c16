"""The paper's equations of a game: finding them, writing them out, and making one system of them."""
