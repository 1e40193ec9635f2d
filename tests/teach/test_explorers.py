import gc
import json
import re
import weakref

import pytest

from reliabook.teach import Slider, axes, explore
from reliabook.teach.explorers import Explorer


def explorer(ax, **sliders):
    def draw(ax, a, b):
        ax.plot([0, 1], [b / 100, a + b])
        return f"sum {a + b}"

    sliders = sliders or {"a": Slider("A", [1, 2, 50], 1), "b": Slider("B", [0, 10], 0, "m")}
    return Explorer(draw, ax, sliders, "Caption.", "A line.")


def test_frames_follow_the_sliders_and_the_axes_stay_put():
    ax = axes()
    made = explorer(ax)
    limits = ax.get_ylim()
    data = json.loads(re.search("<script.*?>(.*)</script>", made.page())[1])
    assert [text for text, _ in data["frames"]] == [f"sum {n}" for n in (1, 11, 2, 12, 50, 60)]
    assert len(data["shapes"]) == 6
    assert ax.get_ylim() == limits
    assert not ax.lines


def test_the_live_widget_redraws():
    a, _, view = explorer(axes()).widget().children
    before = view.value
    a.index = 1
    assert "sum 2" in view.value
    assert view.value.split("</svg>")[0] != before.split("</svg>")[0]


def test_author_mistakes_are_refused():
    with pytest.raises(ValueError, match="start at one of its values"):
        Slider("A", [1, 2], start=3)
    with pytest.raises(ValueError, match="combinations"):
        explorer(axes(), a=Slider("A", range(30)), b=Slider("B", range(30))).page()
    with pytest.raises(ValueError, match="must return the readout"):
        explore(lambda ax, a: None, axes(), a=Slider("A", [1, 2]), caption="c", alt="a")


def test_a_frame_is_drawn_once():
    ax, draws = axes(), []
    a, _, _ = explorer(ax).widget().children
    ax.figure.canvas.mpl_connect("draw_event", draws.append)
    a.index = 1
    assert len(draws) == 1


def test_collections_skip_what_a_live_explorer_found_alive_until_the_next():
    def shown():
        explore(lambda ax, a: "Text.", axes(), a=Slider("A", [1, 2]), caption="c", alt="a")

    cycle = Slider("A", [1, 2])
    cycle.itself, alive = cycle, weakref.ref(cycle)
    try:
        shown()
        assert not any(found is alive() for found in gc.get_objects())
        del cycle
        shown()
        assert alive() is None
    finally:
        gc.unfreeze()
