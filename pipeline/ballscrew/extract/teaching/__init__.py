"""Tables that are read as a reviewer has taught, in place of the scored reading."""
