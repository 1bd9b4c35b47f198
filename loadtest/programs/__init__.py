"""The programs that scenarios start, a class each."""
