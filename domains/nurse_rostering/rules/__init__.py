"""The compiled rules, a module for each subject.

A cell is a word with a bit for each of its *members*: `OFF`, or its shift types by number. A row is
also held as *masks*, a word for each member or group with a bit for each day, so that most rules
take a few shifts and bit counts whatever the number of days.
"""
