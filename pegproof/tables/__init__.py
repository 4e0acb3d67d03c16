"""A strategy as a table, and that table in each format. Each kind of certificate fills it in its `table.py`."""
