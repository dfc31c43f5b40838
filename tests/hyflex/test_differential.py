"""Generated programs do the same compiled as in Python, however their arrays and parts alias."""

import random
import subprocess
import sys
import textwrap

import numpy as np
import pytest

import hyflex
from hyflex import arrays, jit

ARRAYS = [
    *("self.first", "self.alias", "self.grid[1]", "self.grid[-1]", "self.first[2:]", "given"),
    *(
        "self.part.cells",
        "self.same_part.cells",
        "self.row(turn % 2)",
        "local",
        "self.grid[0][-5:9]",
    ),
]
SOLUTION_ARRAYS = ["plan.left.cells", "plan.again.cells", "plan.right.cells", "side.cells"]
NUMBERS = [
    *("self.count", "self.part.count", "self.same_part.count", "total"),
    *("plan.left.count", "plan.again.count", "side.count"),
]
LOCALS = [
    "self.first[1:]",
    "given",
    "self.first.copy()",
    "np.arange(5) + given[:5]",
    "self.grid[:, 1]",
]


class Part(hyflex.Compiled):
    def __init__(self, cells):
        self.cells, self.count = cells, 1


class Side(hyflex.Solution):
    def __init__(self):
        self.cells, self.count = np.arange(6), 2


class Plan(hyflex.Solution):
    def __init__(self):
        self.left = self.again = Side()
        self.right = Side()
        self.sides = (self.left, self.right)


class Machine(hyflex.Compiled):
    def __init__(self):
        self.grid = np.arange(32).reshape(4, 8)
        self.first, self.alias = self.grid[1], self.grid.reshape(-1)[6:14]
        self.part = self.same_part = Part(self.grid[3])
        self.flags, self.small = np.zeros(4, bool), np.arange(4, dtype=np.uint8)
        self.count = 3

    def row(self, number):
        self.count += 1
        return self.grid[number]


def element(draw, names):
    return f"{draw.choice(names)}[{draw.choice(['0', '-1', 'turn', 'total % 4', '-1 - turn'])}]"


def value(draw, depth=2):
    if depth == 0:
        simple = [element(draw, ARRAYS + SOLUTION_ARRAYS), draw.choice(NUMBERS)]
        others = [f"len({draw.choice(ARRAYS)})", "int(self.small[turn])", "int(self.flags[turn])"]
        return draw.choice(3 * simple + others)
    form = draw.choice(["({} + {})", "({} - 3 * {})", "min({}, {})", "max({}, {})"])
    return form.format(value(draw, depth - 1), value(draw, draw.randrange(depth)))


def statement(draw, is_nested=False):
    forms = [
        f"{element(draw, ARRAYS + SOLUTION_ARRAYS)} = {value(draw)} % 97",
        f"{element(draw, ARRAYS + SOLUTION_ARRAYS)} += {value(draw, 1)} % 7",
        f"{draw.choice(NUMBERS)} = {value(draw)} % 89",
        f"self.grid[turn, -2], self.flags[turn] = {value(draw, 1)} % 50, {value(draw, 0)} > 9",
        f"for each in {draw.choice(ARRAYS + SOLUTION_ARRAYS)}: total = (total + each) % 83",
        f"for at in range(total % 3, 4): {draw.choice(ARRAYS)}[at] = {value(draw, 0)} + at",
        f"arrays.fill({draw.choice(SOLUTION_ARRAYS)}, {value(draw, 0)})",
    ]
    if not is_nested and draw.random() < 0.25:
        return f"if {value(draw, 0)} % 2:\n            {statement(draw, True)}"
    return draw.choice(forms)


def generate(seed):
    draw = random.Random(seed)
    lines = [
        "def program(self, plan, given):",
        f"    total, local = 0, {LOCALS[seed % len(LOCALS)]}",
        "    for turn in range(4):",
        "        side = plan.sides[turn % 2]",
        *(f"        {statement(draw)}" for _ in range(14)),
        "    return total, local",
    ]
    exec("\n".join(lines), scope := {"np": np, "arrays": arrays})
    return scope["program"]


def outcome(run, program):
    machine, plan = Machine(), Plan()
    result = run(program, machine, plan, machine.grid.reshape(-1)[10:18])
    numbers = machine.count, machine.part.count, machine.grid, machine.flags
    return result, numbers, vars(plan.left), vars(plan.right)


@pytest.mark.parametrize("seed", range(10))
def test_a_generated_program_matches_python(seed, monkeypatch):
    monkeypatch.setenv("HYFLEX_BOUNDS_CHECK", "01"[seed // 5])
    program = generate(seed)
    expected = outcome(lambda function, *arguments: function(*arguments), program)
    np.testing.assert_equal(outcome(jit.call, program), expected)


def test_users_own_numba_code_is_compiled_as_before(tmp_path):
    script = """
        import re, numba, numpy as np

        def behaviour():
            found = []
            sources = ["a[9] // n", "n // 0", "f'{n:3}'", "plain(n)", "min(a[-1], len(a[1:]))"]
            for source in sources:
                scope = {"plain": lambda n: n}
                function = numba.njit(boundscheck=True)(eval(f"lambda a, n: {source}", scope))
                try:
                    found.append(function(np.arange(3), 2))
                    found.append("hyflex" in function.inspect_llvm(function.signatures[0]))
                except Exception as error:
                    found.append((type(error), str(error)[:60]))
            return found

        before = behaviour()
        import hyflex
        from hyflex import jit
        assert jit.call(lambda a: min(a[-1], len(a[1:])), np.arange(3)) == 2
        assert behaviour() == before, (before, behaviour())
        print("same")
    """
    command = [sys.executable, "-c", textwrap.dedent(script)]
    environment = {"HYFLEX_CACHE": str(tmp_path), "PYTHONPATH": ":".join(sys.path)}
    assert subprocess.check_output(command, text=True, env=environment).strip() == "same"
