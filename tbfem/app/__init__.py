"""The page that `tbfem app` serves. Like the command line, it computes nothing of its own."""
