"""Reading a solution from an archive, and writing an archive with one."""

import datetime
from xml.etree import ElementTree

from domains.school_timetabling.instance import Instance
from domains.school_timetabling.timetable import Collector, SubEvent, to_sub_events
from domains.school_timetabling.xhstt.instances import ARCHIVE, check_root, choose
from domains.school_timetabling.xhstt.references import listed, only
from hyflex import InputError, files
from hyflex.files import Element


def read_solution(
    instance: Instance, path: files.FilePath, group: str | None, index: int | None
) -> list[SubEvent]:
    """Read a solution of the instance. `index` counts those in its group, from 0."""
    groups = _solutions_by_group(instance, files.read_xml(path))
    solutions = groups[choose(path, "solution_group", list(groups), group)]
    indices = [str(number) for number in range(len(solutions))]
    chosen = choose(path, "solution_index", indices, None if index is None else str(index))
    solution = solutions[int(chosen)]
    only(solution, ("Description", "RunningTime", "Events", "Report"))
    collector = Collector(instance)
    for element in listed(solution, "Events/Event"):
        sub_event = _sub_event(element)
        try:
            collector.add(sub_event)
        except InputError as error:
            raise element.error(str(error)) from None
    return to_sub_events(instance, collector.finish())


def _solutions_by_group(instance: Instance, root: Element) -> dict[str, list[Element]]:
    if root.tag == "html":  # Our own pages carry their solution along.
        root = root.child("head").child("script")
    else:
        check_root(root)
    groups: dict[str, list[Element]] = {}
    others = set()
    for group in root.children("SolutionGroups/SolutionGroup"):
        for solution in group.children("Solution"):
            if (reference := solution.attribute("Reference")) == instance.id:
                groups.setdefault(group.attribute("Id"), []).append(solution)
            else:
                others.add(repr(reference))
    if not groups:
        only_of = f", only of {', '.join(sorted(others))}" if others else ""
        raise InputError(f"{root.path}: there is no solution of {instance.id!r}{only_of}")
    return groups


def _sub_event(element: Element) -> SubEvent:
    only(element, ("Duration", "Time", "Resources"))
    duration, time = element.optional("Duration"), element.optional("Time")
    resources: dict[str, str] = {}
    for resource in listed(element, "Resources/Resource"):
        role = resource.child("Role").content
        if role in resources:
            raise resource.error(f"the role {role!r} is assigned twice")
        resources[role] = resource.attribute("Reference")
    return SubEvent(
        element.attribute("Reference"),
        None if duration is None else duration.integer(low=1),
        None if time is None else time.attribute("Reference"),
        resources,
    )


def archive_text(instance: Instance, solution: list[SubEvent]) -> str:
    """Return an archive of the instance and a complete solution."""
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<{ARCHIVE}>\n'
        f"<Instances>\n{instance.xml}\n</Instances>\n"
        f"{solution_groups_text(instance, solution)}\n</{ARCHIVE}>\n"
    )


def solution_groups_text(instance: Instance, solution: list[SubEvent]) -> str:
    """Return the SolutionGroups element, with its children in the order that HSEval demands."""
    add = ElementTree.SubElement
    groups = ElementTree.Element("SolutionGroups")
    group = add(groups, "SolutionGroup", Id="hyflex")
    about = add(group, "MetaData")
    add(about, "Contributor").text = "hyflex"
    add(about, "Date").text = datetime.date.today().isoformat()
    add(about, "Description").text = "Written by hyflex"
    events = add(add(group, "Solution", Reference=instance.id), "Events")
    for sub_event in solution:
        event = add(events, "Event", Reference=sub_event.event)
        add(event, "Duration").text = str(sub_event.duration)
        if sub_event.time is not None:
            add(event, "Time", Reference=sub_event.time)
        if sub_event.resources:
            resources = add(event, "Resources")
            for role, resource in sub_event.resources.items():
                add(add(resources, "Resource", Reference=resource), "Role").text = role
    ElementTree.indent(groups)
    return ElementTree.tostring(groups, encoding="unicode")
