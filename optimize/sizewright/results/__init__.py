"""What a run found: the `Result`, and its forms as JSON and as a table."""
