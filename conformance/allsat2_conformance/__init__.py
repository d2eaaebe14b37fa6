"""Proves a list of rows right or wrong, and tests backends against cases with known answers.

The checker shares no search code with any backend. See docs/checking.md.
"""

from allsat2_conformance._fault import Fault
from allsat2_conformance._suite.cases import conformance_test
from allsat2_conformance._verify.proof import verify

__all__ = ["Fault", "conformance_test", "verify"]
