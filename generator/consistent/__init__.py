"""What only consistent play needs: its worst case for one size, and its equations in pieces for four pegs."""
