"""Where a grid has its headings, its rows and its models, and which grids belong together."""
