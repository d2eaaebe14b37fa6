"""`verify`: proves that rows hold only models, share none, and miss none. Start at `proof.py`.

What runs for each row is in `conformance/native/`.
"""
