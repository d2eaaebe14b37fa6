"""What `d4` and `ganak` share: a counter of other people runs in a child process."""
