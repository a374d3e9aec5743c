"""The `fence-jump` command, one module for each subcommand."""
