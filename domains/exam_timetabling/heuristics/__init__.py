"""The low-level heuristics. Each takes the domain, a timetable and the random number generator."""
