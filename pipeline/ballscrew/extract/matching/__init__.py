"""What a table is about and what its columns hold: readings are proposed, scored on evidence and compared."""
