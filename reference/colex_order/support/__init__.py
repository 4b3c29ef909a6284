"""What knows nothing of automata: atomic files and lazy exports."""
