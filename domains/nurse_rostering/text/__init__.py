"""Wards in the text format of Curtois and Qu (2014), with a search of their own.

Their rules are few and hard, and their rosters may be a year long. The .ros rules are many and
soft, and need a whole row to fit in one word.
"""
