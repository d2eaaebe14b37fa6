"""`verify`: proves that rows hold only models, share none, and miss none. Start at `proof.py`."""
