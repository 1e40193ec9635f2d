"""A fixed backdrop on which an explorer's frames are drawn."""

from collections.abc import Callable, Sequence
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes

from . import _svg
from .figures import figure_of, listed


class Stage:
    """Holds the axes still, and renders only what ``draw`` adds to them.

    Limits and layout are those of the starting frame.
    """

    def __init__(
        self,
        draw: Callable[..., str],
        where: Axes | Sequence[Axes],
        start: dict[str, Any],
        prefix: str,
    ) -> None:
        self._draw, self._where, self._prefix = draw, where, prefix
        self._axes, self.figure = listed(where), figure_of(where)
        self._fixed = {artist for ax in self._axes for artist in ax.get_children()}
        self._paint(start)
        self.figure.draw_without_rendering()
        # With any engine, even "none", matplotlib draws each frame twice.
        with rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
            self.figure.set_layout_engine(None)
        self._limits = [(ax.get_xlim(), ax.get_ylim()) for ax in self._axes]
        self._wipe()
        self._hold_limits()
        self.backdrop = _svg.render(self.figure, prefix)
        self._shown = [a for a in (self.figure.patch, *self._fixed) if a.get_visible()]

    def frame(self, values: dict[str, Any]) -> tuple[_svg.Drawing, str]:
        """What ``draw`` adds at these slider values, and its readout."""
        try:
            readout = self._paint(values)
            self._hold_limits()
            for artist in self._shown:
                artist.set_visible(False)
            return _svg.render(self.figure, self._prefix), readout
        finally:
            for artist in self._shown:
                artist.set_visible(True)
            self._wipe()

    def _paint(self, values: dict[str, Any]) -> str:
        for ax in self._axes:
            ax.set_prop_cycle(None)
        readout = self._draw(self._where, **values)
        if not isinstance(readout, str) or not readout:
            raise ValueError(
                "draw must return the readout: a sentence with the number that matters"
            )
        return readout

    def _hold_limits(self) -> None:
        for ax, (xlim, ylim) in zip(self._axes, self._limits, strict=True):
            ax.set(xlim=xlim, ylim=ylim)

    def _wipe(self) -> None:
        for ax in self._axes:
            ax.containers.clear()
            for artist in ax.get_children():
                if artist not in self._fixed:
                    artist.remove()
