"""Units, typed values and their arithmetic, and numbers that stand for one beam or for many."""
