"""An instance in the form that the search reads."""

import numpy as np

import hyflex
from domains.qap.instance import Instance, largest_product

_LANES = 16  # Rows are padded to a multiple of this, so that vector loops leave no remainder.


class Matrices(hyflex.Constant):
    """The matrices without their diagonals, as *layers* that are only ever read along rows.

    What two facilities cost together, in both directions, is the sum over the layers of flow times
    distance. In general the layers are the matrices and their transposes. If either matrix is
    symmetric, the two add up to one, and the search does half the work.

    Attributes
    ----------
    flows, distances
        By layer, row and padded column. They have 32 bits if every swap's delta fits in those.
        Sums along the way may then wrap around, and still end up right.
    own_flows, own_distances
        The diagonals.
    mutual_flows, mutual_distances
        Each matrix plus its transpose.
    """

    def __init__(self, instance: Instance) -> None:
        self.size = instance.size
        self.width = -(-self.size // _LANES) * _LANES
        self.own_flows = instance.flows.diagonal().copy()
        self.own_distances = instance.distances.diagonal().copy()
        flows = instance.flows - np.diag(self.own_flows)
        distances = instance.distances - np.diag(self.own_distances)
        if np.array_equal(distances, distances.T):
            layers = [flows + flows.T], [distances]
        elif np.array_equal(flows, flows.T):
            layers = [flows], [distances + distances.T]
        else:
            layers = [flows, flows.T], [distances, distances.T]
        dtype = np.int32 if _largest_delta(instance) < 2**31 - 1 else np.int64
        padding = (0, 0), (0, 0), (0, self.width - self.size)
        self.flows, self.distances = (np.pad(part, padding).astype(dtype) for part in layers)
        self.mutual_flows = (flows + flows.T).astype(dtype)
        self.mutual_distances = (distances + distances.T).astype(dtype)

    def narrow(self, number: int) -> int:
        """Return `number` in the width of the matrices, since numba computes in 64 bits."""
        return self.flows.dtype.type(number)  # type: ignore[return-value]


def _largest_delta(instance: Instance) -> float:
    """Bound a swap's delta: it changes two rows and two columns of either matrix."""
    bounds = []
    for first, second in (instance.flows, instance.distances), (instance.distances, instance.flows):
        spread = np.ptp(second)
        bounds.append(2 * (largest_product(first, spread) + largest_product(first.T, spread)))
    return min(bounds)
