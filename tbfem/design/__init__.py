"""The plan of what is checked, each check, and the verdict."""
