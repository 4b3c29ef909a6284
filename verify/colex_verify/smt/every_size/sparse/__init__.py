"""The proof of the checker `sparse`. It supposes nothing of the tables but that the checks have passed."""
