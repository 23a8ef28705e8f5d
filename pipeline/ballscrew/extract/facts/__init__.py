"""What is stated outside the product tables: in titles, and in the sidecar."""
