"""`tiernet batch`: many jobs, one table."""
