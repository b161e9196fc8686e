"""What the data types are made of: rows, labels, argument checks, and the limits of one call."""
