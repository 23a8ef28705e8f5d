"""Tables that go with products. Each is known by its form as the file is walked, and read once the products are."""
