"""The evidence on guides, bushings and support units: their proportions, their relatives and the trade's sizes."""
