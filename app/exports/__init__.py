"""A built exam in the formats of other systems, one module a system."""
