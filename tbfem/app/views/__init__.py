"""The results, each of which follows the draft."""
