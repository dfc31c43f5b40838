"""Small XHSTT archives for the tests: one written out, and untidy random ones."""

import random

FUNCTIONS = ["Linear", "Quadratic", "Step", "Sum", "SquareSum", "StepSum", "SumSquares", "SumSteps"]


def fields(**values):
    return "".join(f"<{tag}>{value}</{tag}>" for tag, value in values.items())


def refer(tag, name, inner=""):
    return f'<{tag} Reference="{name}">{inner}</{tag}>'


def refer_all(tag, names):
    return f"<{tag}s>{''.join(refer(tag, name) for name in names)}</{tag}s>"


def define(tag, name, inner=""):
    return f'<{tag} Id="{name}"><Name>{name}</Name>{inner}</{tag}>\n'


def constraint(kind, applies_to, inner="", required=False, weight=1, function="Linear", name=None):
    common = fields(
        Required=str(required).lower(), Weight=weight, CostFunction=function, AppliesTo=applies_to
    )
    return define(f"{kind}Constraint", name or kind, common + inner)


def open_slot(role, kind, inner=""):
    return f"<Resource>{fields(Role=role)}{refer('ResourceType', kind)}{inner}</Resource>"


def instance(times="", resources="", events="", constraints="", name="School"):
    parts = fields(Times=times, Resources=resources, Events=events, Constraints=constraints)
    return f'<Instance Id="{name}">\n{parts}</Instance>'


def archive(*instances, solution_groups=""):
    inner = fields(Instances="".join(instances), SolutionGroups=solution_groups)
    return f"<HighSchoolTimetableArchive>\n{inner}\n</HighSchoolTimetableArchive>\n"


def small_school(constraints="", name="School"):
    """Two days of three periods. Ann teaches 7a maths (3) and art (2); assembly is at Mo1."""
    times = fields(TimeGroups=define("Day", "Mo") + define("Day", "Tu")) + "".join(
        define("Time", f"{day}{period}", refer("Day", day))
        for day in ("Mo", "Tu")
        for period in (1, 2, 3)
    )
    kinds = {"Ann": "Teacher", "7a": "Class", "Lab": "Room", "Aula": "Room"}
    resources = fields(
        ResourceTypes="".join(define("ResourceType", kind) for kind in ("Class", "Teacher", "Room"))
    ) + "".join(define("Resource", who, refer("ResourceType", kind)) for who, kind in kinds.items())
    slots = refer("Resource", "Ann", fields(Role="Teacher")) + refer("Resource", "7a")
    lesson = fields(Resources=slots + open_slot("Room", "Room")) + refer_all("EventGroup", ["Both"])
    events = (
        fields(EventGroups=define("EventGroup", "Both"))
        + define("Event", "Maths", fields(Duration=3) + lesson)
        + define("Event", "Art", fields(Duration=2) + lesson)
        + define(
            "Event",
            "Assembly",
            fields(Duration=1) + refer("Time", "Mo1") + refer_all("Resource", ["7a"]),
        )
    )
    return instance(times, resources, events, constraints, name)


class Untidy:
    """A school with every constraint type, cost function and oddity, and no sense."""

    def __init__(self, seed, times):
        self.random = random.Random(seed)
        self.times = [f"t{number}" for number in range(times)]
        self.time_groups = ["d0", "d1", "d2", "odd0", "odd1", "no-times"]
        self.resources = [f"r{number}" for number in range(8)]
        self.events = [f"e{number}" for number in range(10)]
        self.event_groups = ["g0", "g1", "g2", "g3", "no-events"]

    def text(self):
        constraints = "".join(
            constraint(
                kind,
                applies_to,
                inner,
                self.random.random() < 0.4,
                self.random.choice([0, 1, 1, 2, 7, 1000]),
                self.random.choice(FUNCTIONS),
                f"{kind}{copy}",
            )
            for copy in range(2)
            for kind, (applies_to, inner) in self.constraints().items()
        )
        return archive(instance(self.time_list(), self.people(), self.event_list(), constraints))

    def some(self, tag, names, most=3):
        return refer_all(tag, self.random.choices(names, k=self.random.randint(0, most)))

    def limits(self, low="Minimum", high="Maximum"):
        least = self.random.randint(0, 2)
        return fields(**{low: least, high: least + self.random.choice([0, 1, 2, 2**31])})

    def time_list(self):
        groups = (define("Day" if g[0] == "d" else "TimeGroup", g) for g in self.time_groups)
        return fields(TimeGroups="".join(groups)) + "".join(
            define(
                "Time",
                name,
                refer("Day", f"d{3 * number // len(self.times)}")
                + self.some("TimeGroup", ["odd0", "odd1"], 2),
            )
            for number, name in enumerate(self.times)
        )

    def people(self):
        types = "".join(define("ResourceType", kind) for kind in ("A", "B", "Nobody"))
        groups = "".join(define("ResourceGroup", k, refer("ResourceType", k)) for k in "AB")
        return fields(ResourceTypes=types, ResourceGroups=groups) + "".join(
            define("Resource", name, refer("ResourceType", kind) + refer_all("ResourceGroup", kind))
            for name, kind in zip(self.resources, "AAAAABBB", strict=True)
        )

    def event_list(self):
        groups = "".join(define("EventGroup", name) for name in self.event_groups)
        return fields(EventGroups=groups) + "".join(map(self.event, self.events))

    def event(self, name):
        choice = self.random.choice
        duration = choice([1, 2, 2, 3, 3, 4, 7, 17])
        inner = fields(Duration=duration) + choice(["", fields(Workload=choice([0, 1, 5]))])
        if duration < 3 and self.random.random() < 0.3:
            inner += refer("Time", choice(self.times[:-1]))
        slots = "".join(refer("Resource", choice(self.resources)) for _ in range(choice([0, 1, 2])))
        slots += choice([open_slot("x", "A"), refer("Resource", "r0", fields(Role="x")), ""])
        slots += choice([open_slot("y", choice(["A", "B", "Nobody"]), fields(Workload=2)), ""])
        inner += fields(Resources=slots) + choice(["", "", "", refer_all("ResourceGroup", "B")])
        return define("Event", name, inner + self.some("EventGroup", self.event_groups[:-1], 2))

    def constraints(self):
        choice, limits, some = self.random.choice, self.limits, self.some

        def groups():
            return some("EventGroup", self.event_groups)

        def events():
            return groups() + some("Event", self.events, 8)

        def resources():
            return some("ResourceGroup", "AB", 2) + some("Resource", self.resources)

        def time_groups():
            return some("TimeGroup", self.time_groups, 4)

        def role():
            return fields(Role=choice("xxy"))

        times = time_groups() + some("Time", self.times)
        sizes = limits("MinimumDuration", "MaximumDuration")
        spread = "".join(
            refer("TimeGroup", g, limits()) for g in self.time_groups[choice([0, 2]) :]
        )
        pair = refer("FirstEvent", choice(self.events)) + refer("SecondEvent", choice(self.events))
        pair += choice(["", limits("MinSeparation", "MaxSeparation")])
        return {
            "AssignTime": (events(), ""),
            "PreferTimes": (events(), times + choice(["", fields(Duration=2)])),
            "SplitEvents": (events(), sizes + limits("MinimumAmount", "MaximumAmount")),
            "DistributeSplitEvents": (events(), fields(Duration=choice([1, 2])) + limits()),
            "AssignResource": (events(), role()),
            "PreferResources": (events(), resources() + role()),
            "AvoidSplitAssignments": (groups(), role()),
            "SpreadEvents": (groups(), fields(TimeGroups=spread)),
            "LinkEvents": (groups(), ""),
            "OrderEvents": (fields(EventPairs=fields(EventPair=pair)), ""),
            "AvoidClashes": (resources(), ""),
            "AvoidUnavailableTimes": (resources(), some("TimeGroup", self.time_groups, 1)),
            "LimitIdleTimes": (resources(), time_groups() + limits()),
            "ClusterBusyTimes": (resources(), time_groups() + limits()),
            "LimitBusyTimes": (resources(), time_groups() + limits()),
            "LimitWorkload": (resources(), limits()),
        }
