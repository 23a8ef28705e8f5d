"""The tables that hold for a vendor's screws at large: lead accuracy, clearance, greatest lengths and weights."""
