"""A staff rota from CSV files, which is then planned again with as few changes as will do."""

from pathlib import Path

import numpy as np
import pandas as pd

import hyflex

SHIFTS = pd.Index(["off", "early", "late", "night"])
OFF, EARLY, LATE, NIGHT = range(4)


class Rota(hyflex.Model):
    def __init__(self, staff, demand, wishes):
        self.people, self.days, self.shifts = staff.index, demand.index, SHIFTS
        self.most_shifts = staff["most_shifts"]
        self.needed = demand.reindex(columns=SHIFTS, fill_value=0)
        axes = {"name": self.people, "day": self.days, "shift": SHIFTS}
        self.wishes = np.column_stack([axes[key].get_indexer(wishes[key]) for key in axes])
        self.shift = hyflex.Choices((self.people, self.days), among=SHIFTS)
        self.works_nights = staff["works_nights"] == "yes"

    @hyflex.total(over=("people", "days"), groups=("days", "shifts"))
    def on_duty(self, plan, person, day):
        return day, plan.shift[person, day], 1

    @hyflex.hard(over=("days", "shifts"))
    def understaffed(self, plan, day, shift):
        return max(0, self.needed[day, shift] - plan.on_duty[day, shift])

    @hyflex.hard(over="people")
    def contract(self, plan, person):
        row = plan.shift[person]
        nights = 0 if self.works_nights[person] else np.sum(row == NIGHT)
        return nights + max(0, np.sum(row != OFF) - self.most_shifts[person])

    @hyflex.hard(over=("people", "days"))
    def short_rest(self, plan, person, day):
        return day > 0 and OFF < plan.shift[person, day] < plan.shift[person, day - 1]

    @hyflex.minimise(over=("people", "days"))
    def lone_day(self, plan, person, day):
        works = plan.shift[person, max(0, day - 1) : day + 2] != OFF
        return len(works) == 3 and works[0] != works[1] != works[2]

    @hyflex.maximise(over="wishes", weight=3)
    def granted(self, plan, wish):
        person, day, shift = self.wishes[wish]
        return plan.shift[person, day] == shift


class RevisedRota(Rota):
    """The days before `today` are past, and each change to a later one has a price."""

    def __init__(self, staff, demand, wishes, published, today):
        super().__init__(staff, demand, wishes)
        self.published = published.shift
        for cell in np.ndindex(len(self.people), self.days.get_loc(today)):
            self.shift.pin(cell, self.published[cell])

    @hyflex.minimise(over=("people", "days"), weight=5)
    def changed(self, plan, person, day):
        return plan.shift[person, day] != self.published[person, day]


def show(model, answer):
    print(answer.to_frame("shift").replace("off", ".").to_string())
    print("feasible:", model.is_feasible(answer), model.objectives(answer), end="\n\n")


if __name__ == "__main__":
    folder = Path(__file__).with_name("rota")
    staff = pd.read_csv(folder / "staff.csv", index_col="name")
    demand = pd.read_csv(folder / "demand.csv", index_col="day")
    wishes = pd.read_csv(folder / "wishes.csv")

    model = Rota(staff, demand, wishes)
    published = hyflex.solve(model, seconds=1).solution
    show(model, published)

    # On the second Monday, Bruno calls in sick for three days.
    revised = RevisedRota(staff, demand, wishes, published, today="Mon 8")
    for day in ("Mon 8", "Tue 9", "Wed 10"):
        revised.shift.pin(("Bruno", day), "off")
    show(revised, hyflex.solve(revised, seconds=1, start=published).solution)
