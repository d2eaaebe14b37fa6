"""The command `allsat2 explain`, which describes a formula with the classes of `aii_paper`."""
