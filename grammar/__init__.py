"""The recurrence language: its values, its parser and its printer."""
