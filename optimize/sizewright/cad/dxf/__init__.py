"""Geometry as DXF entities."""
