"""The built-in backends, each registered by an entry point. Nothing in here is public."""
