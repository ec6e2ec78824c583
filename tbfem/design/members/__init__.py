"""What the checks of buckling and of member strength share."""
