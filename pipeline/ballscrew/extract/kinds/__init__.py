"""A module and a data file for each kind of product. README.md says what they hold."""
