"""Timetables for people: a picture and a page."""
