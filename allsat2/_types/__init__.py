"""The values that all layers pass around: formulas, rows, blocks, streams and diagrams."""
