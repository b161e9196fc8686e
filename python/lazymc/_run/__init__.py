"""One search from start to end: its question, its slices, its checkpoint and its executor."""
