"""Which benchmark each built-in instance of a Java HyFlex class is."""

from hyflex.catalogue.entries import Entry, instances

JAVA_CLASSES = {
    "max_sat": "SAT.SAT",
    "bin_packing": "BinPacking.BinPacking",
    "nurse_rostering": "PersonnelScheduling.PersonnelScheduling",
    "flow_shop": "FlowShop.FlowShop",
    "tsp": "travelingSalesmanProblem.TSP",
    "vrp": "VRP.VRP",
    "knapsack": "KP.KnapsackProblem",
    "qap": "QAP.QAP",
    "max_cut": "MAC.MaxCut",
}
# The catalogue does not number these. They are in the order of Adriaensen, Ochoa and Nowé (2015).
_QAP_INSTANCES = (
    "sko100a", "sko100b", "sko100c", "sko100d", "tai100a",
    "tai100b", "tai150b", "tai256c", "tho150", "wil100",
)  # fmt: skip


def numbered(domain: str) -> dict[int, Entry]:
    """Return a domain's benchmarks by their numbers in Java HyFlex."""
    entries = instances(domain)
    if domain == "qap":
        return {_QAP_INSTANCES.index(x.name): x for x in entries if x.name in _QAP_INSTANCES}
    return {int(entry.hyflex_id): entry for entry in entries if entry.hyflex_id}


def java_entry(text: str) -> Entry | None:
    """Return the benchmark for an instance of the `java` domain, such as SAT.SAT:3."""
    class_name, _, number = (part.strip() for part in text.partition(":"))
    for domain, known in JAVA_CLASSES.items():
        if known == class_name and number.isdecimal():
            return numbered(domain).get(int(number))
    return None


def java_instance(entry: Entry) -> str | None:
    """Return what the `java` domain calls a benchmark, or None if Java HyFlex lacks it."""
    numbers = [number for number, each in numbered(entry.domain).items() if each == entry]
    return f"{JAVA_CLASSES[entry.domain]}:{numbers[0]}" if numbers else None


def hyflex_options(entry: Entry) -> dict[str, object]:
    """Return the options with which our domain costs a benchmark as Java HyFlex does."""
    return {"distance": "exact"} if entry.domain == "tsp" else {}
