"""Sections that list products: their readings as each kind, and the tables that continue them."""
