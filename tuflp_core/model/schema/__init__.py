"""Every table, column and setting, declared once."""
