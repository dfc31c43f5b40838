"""What each slot of the solution memory holds. A method asks only for as many as it uses."""

__all__ = ["BEST", "CURRENT", "STAGE_BEST"]

CURRENT = 0
CANDIDATE = 1
TRIAL = 2  # one of several tries, of which the best becomes the candidate
BEST = 3  # the best of the run, and the second parent of a crossover
STAGE_BEST = 4
STEP_INPUT = 5  # where every move of a dominance step starts
FRONT_BEST = 6  # the best that a dominance stage has produced
ROUND_START = 7  # where HySST's round began
