"""Reads the cover that each day needs."""

from domains.nurse_rostering.instance import MINUTES_A_DAY, WORD_BITS, CoverBound, Post
from domains.nurse_rostering.reading import values
from domains.nurse_rostering.reading.values import Names
from hyflex import files
from hyflex.files import Element

_BOUNDS = (
    ("Min", "MinUnderStaffing"),
    ("Max", "MaxOverStaffing"),
    ("Preferred", "PrefUnderStaffing"),
    ("Preferred", "PrefOverStaffing"),
)


def read_cover(root: Element, names: Names) -> list[CoverBound]:
    """Return every day's bounds. A line for a date replaces the like line for its weekday."""
    weekly = root.children("CoverRequirements/DayOfWeekCover")
    dated = root.children("CoverRequirements/DateSpecificCover")
    lines = _lines([(block, names.weekdays(block.child("Day"))) for block in weekly], names)
    lines |= _lines([(block, (names.day(block.child("Date")),)) for block in dated], names)
    posts = {post for _, post in lines}
    files.check_size(root.path, "kinds of cover (skill and shift or period)", len(posts), WORD_BITS)
    return [
        CoverBound(name, day, post, values.count(line.child(tag)))
        for (day, post), line in lines.items()
        for tag, name in _BOUNDS
        if line.optional(tag) is not None
    ]


def _lines(
    blocks: list[tuple[Element, tuple[int, ...]]], names: Names
) -> dict[tuple[int, Post], Element]:
    lines: dict[tuple[int, Post], Element] = {}
    for block, days in blocks:
        for line in block.children("Cover"):
            post = _post(line, names)
            for day in days:
                if lines.setdefault((day, post), line) is not line:
                    raise line.error(f"a second <Cover> for {post.label} on {names.ward.date(day)}")
    return lines


def _post(line: Element, names: Names) -> Post:
    skills, suffix = None, ""
    if (qualifier := values.one_of(line, "Skill", "SkillGroup")) is not None:
        skills, suffix = frozenset([qualifier.content]), f" with skill {qualifier.content}"
        if qualifier.tag == "SkillGroup":
            skills = values.look_up(qualifier, names.skill_groups, "a skill group")
    if (target := values.one_of(line, "Shift", "TimePeriod")) is None:
        raise line.error("expected <Shift> or <TimePeriod> in <Cover>")
    if target.tag == "Shift":
        return Post(f"shift {target.content}{suffix}", skills, names.cell([target]))
    start, end = values.time_span(target.child("Start"), target.child("End"))
    today, day_before = (
        frozenset(shift for shift in names.ward.shifts if shift.spans(start, end, days_later))
        for days_later in (0, -1)
    )
    return Post(f"{_clock(start)} to {_clock(end)}{suffix}", skills, today, day_before)


def _clock(minutes: int) -> str:
    return "{:02}:{:02}".format(*divmod(minutes % MINUTES_A_DAY, 60))
