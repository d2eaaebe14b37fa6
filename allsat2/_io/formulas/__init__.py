"""Formulas from DIMACS, from expressions, and from the objects of other libraries."""
