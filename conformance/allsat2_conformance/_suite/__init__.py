"""`conformance`: runs the cases with known answers, from the command line or from pytest."""
