"""The `mudline` command."""
