"""The prover for the systems that users write. It guesses freely, and keeps what the checker's tests confirm."""
