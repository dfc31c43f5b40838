"""Timetables for people: a picture, a page and a table."""
