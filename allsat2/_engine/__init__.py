"""Answers a question with the chosen backend: in one job or many, whole, sharded or resumed."""
