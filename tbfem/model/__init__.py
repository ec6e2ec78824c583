"""What the user describes, as frozen entries; and a member in numbers."""
