"""Other ways in than the command: the NetworkX backend, and plots."""
