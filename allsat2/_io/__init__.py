"""The way in and out: files and callers' objects become formulas, and rows become text."""
