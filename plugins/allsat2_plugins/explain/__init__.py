"""The command `allsat2 explain`, which describes a formula in the paper's terms."""
