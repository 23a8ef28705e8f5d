"""What the workbench shows: a table's rows to edit, its page, and the form that teaches it."""
