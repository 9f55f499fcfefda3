"""The long steps of an analysis, in pieces. A run may store the pieces, and may share them among machines."""

from collections.abc import Callable, Iterable, Iterator

from fretlife._util.arrays import Array

Calculation = Callable[[], Array]


class Work:
    """Does each piece of work in this process, and stores nothing. A run can give a study a subclass that does more."""

    uses_cluster = False  # whether shared pieces run at the same time

    def share(self, pieces: Iterable[Calculation]) -> Iterator[Array]:
        """Yield the values of independent pieces, in order. Each must be picklable, with all that it depends on."""
        return (piece() for piece in pieces)

    def keep(self, inputs: object, calculate: Calculation) -> Array:
        """Return the value of a piece that must run in this process.

        `inputs` must be picklable, and must hold everything that the value depends on.
        """
        return calculate()
