"""The compiled timetable: flat tables, incremental costs, and edits that can be undone."""
