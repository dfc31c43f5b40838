"""The only package that imports numba and llvmlite, whose compiler classes are private to them.

A start from the cache needs `kinds`, `extensions`, `loader` and `signals`. The rest is the
compiler. Nothing here changes how numba compiles other code: it registers rules for types of our
own, and derives from numba's classes.
"""
