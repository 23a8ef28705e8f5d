"""Fits the weights of evidence with one vendor left out, and compares them with the set ones on that vendor."""
