"""What all plots share: the Matplotlib axes, legends and colour bars, and a layout that fits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypedDict

from ordgroups._support.lazy import require
from ordgroups._support.text import clip

POINTS_PER_INCH = 72  # Fonts are measured in points, and boxes in pixels.
RESIDUAL_COLOUR = "#d62728"
_MAX_TICK_DIGITS = (
    10  # Longer whole numbers are left to Matplotlib, which takes out a power of ten.
)
# The ways to set a legend, tried in turn until one fits: (font size, most characters in a line).
_LEGEND_SIZES = ((9, 48), (8, 48), (7, 44), (7, 32), (6, 28), (6, 20), (5, 18), (4, 14))


class _TextOptions(TypedDict):
    """The keywords with which Matplotlib decides whether to read text as TeX."""

    parse_math: bool
    usetex: bool


# Pass these with any text that may hold a user's label, so that "$" and "_" show as they are.
PLAIN_TEXT: _TextOptions = {"parse_math": False, "usetex": False}


def matplotlib(module: str) -> Any:
    """Import a submodule of Matplotlib, or say how to install it."""
    return require(f"matplotlib.{module}", extra="plot")


class _DeferredMatplotlib:
    """Stands for the package `matplotlib`, and imports each submodule when it is first used."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # Introspection must not set off an import.
            raise AttributeError(name)
        return matplotlib(name)


# To a type checker, `mpl` is Matplotlib itself, so calls such as `mpl.patches.Circle` are checked.
if TYPE_CHECKING:
    import matplotlib as _matplotlib
    from matplotlib import pyplot  # noqa: F401  # This makes `mpl.pyplot` known.
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.colors import Colormap
    from matplotlib.transforms import BboxBase
    from matplotlib.typing import ColorType

    mpl = _matplotlib
else:
    mpl = _DeferredMatplotlib()


def terms_title(shown: int, total: str) -> str:
    """Write the title of a plot that has `shown` terms out of a total such as "30 circuits"."""
    shows_all = total.startswith(f"{shown} ")
    return total if shows_all else f"The heaviest {shown} of {total}"


def axes_or_new(ax: Axes | None, size: tuple[float, float] = (7.5, 4.5)) -> Axes:
    """Return the caller's axes, or for `None` the axes of a new figure of this size in inches."""
    if ax is None:
        _, ax = mpl.pyplot.subplots(figsize=size, layout="compressed")
    return ax


def height_in_points(ax: Axes) -> float:
    """Return the height of the axes in the unit of font sizes."""
    return ax.bbox.height * POINTS_PER_INCH / ax.figure.dpi


def use_whole_ticks(axis: Axis) -> None:
    """Put the ticks of an axis at whole numbers, written in full unless they are very long.

    Call this once the limits of the axis are set.
    """
    digits = len(str(round(max(map(abs, axis.get_view_interval())))))
    # Long numbers get fewer ticks, so that they do not run together.
    locator = mpl.ticker.MaxNLocator(
        "auto" if digits <= 4 else 4, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1
    )
    axis.set_major_locator(locator)
    if digits <= _MAX_TICK_DIGITS:
        axis.set_major_formatter(lambda x, _: f"{round(x):,}".replace("-", "−"))


def swatch(colour: ColorType) -> Artist:
    """Make a patch of one colour, for a legend."""
    return mpl.patches.Patch(color=colour)


def add_legend(
    ax: Axes,
    title: str,
    handles: Sequence[Artist],
    names: Sequence[str],
    notes: Sequence[str] = (),
    max_width: float = 0.46,
) -> None:
    """Add a legend to the right of the axes, with the font and the names shrunk until it fits.

    Args:
        ax: The axes.
        title: The heading of the legend.
        handles: The line or swatch beside each name.
        names: The entries. If there are none, no legend is added.
        notes: A second column with a note for each name, or empty for no such column.
        max_width: The fraction of the subplot's width that the legend may take.
    """
    if not names:
        return
    width, height = _subplot_box(ax).size
    handles = [*handles, *(swatch("none") for _ in notes)]
    for font_size, max_length in _LEGEND_SIZES:
        # The names go in afterwards, since Matplotlib drops any that start with an underscore.
        legend = ax.legend(
            handles,
            ["-"] * len(handles),
            loc="center left",
            bbox_to_anchor=(1.01, 0.5),
            frameon=False,
            ncols=2 if notes else 1,
            columnspacing=-1.2,
            handlelength=1.4,
            handletextpad=0.5,
            fontsize=font_size,
            title=title,
            title_fontsize=font_size + 1,
        )
        for entry, name in zip(legend.get_texts(), [*names, *notes]):
            clipped = "\n".join(clip(line, max_length) for line in name.split("\n"))
            entry.set(text=clipped, **PLAIN_TEXT)
        extent = legend.get_window_extent()
        if extent.width <= max_width * width and extent.height <= 0.8 * height:
            return


def add_colour_bar(ax: Axes, title: str, colour_map: Colormap, ticks: Mapping[float, str]) -> None:
    """Add a colour bar to the right of the axes. `ticks` maps positions in [0, 1] to labels."""
    scale = mpl.cm.ScalarMappable(mpl.colors.Normalize(0, 1), colour_map)
    bar = ax.figure.colorbar(scale, cax=ax.inset_axes((1.03, 0.08, 0.03, 0.8)))
    bar.set_ticks(list(ticks), labels=list(ticks.values()), size="small", **PLAIN_TEXT)
    bar.ax.set_title(title, size="small", loc="left")


def _subplot_box(ax: Axes) -> BboxBase:
    """Return the part of the figure that these axes and their text may fill, in pixels.

    That is their place in the grid of subplots, or the whole figure if they are in no grid.
    """
    figure_box, spec = ax.figure.bbox, ax.get_subplotspec()
    if spec is None:
        return figure_box
    n_rows, n_columns = spec.get_gridspec().get_geometry()
    left, right = spec.colspan.start / n_columns, spec.colspan.stop / n_columns
    bottom, top = 1 - spec.rowspan.stop / n_rows, 1 - spec.rowspan.start / n_rows
    to_pixels = mpl.transforms.BboxTransformTo(figure_box)
    return mpl.transforms.Bbox.from_extents(left, bottom, right, top).transformed(to_pixels)


def fit_to_figure(ax: Axes) -> Axes:
    """Shrink the axes until their labels and legend lie inside the figure, and return them.

    If the figure has a layout engine, the engine does the work.
    """
    root_figure = ax.figure.figure  # `ax.figure` may be a subfigure.
    if (engine := root_figure.get_layout_engine()) is not None:
        for _ in range(2):  # One pass is too few where the aspect ratio is fixed.
            engine.execute(root_figure)
        return ax
    allowed, to_pixels = _subplot_box(ax).padded(-4), ax.figure.transSubfigure
    for _ in range(8):  # The text moves with the axes, so it is measured again after each change.
        with_text = ax.get_tightbbox() or allowed
        frame = ax.get_position().transformed(to_pixels)
        # How far the text sticks out on each side.
        left, bottom = (max(edge - x, 0) for edge, x in zip(allowed.min, with_text.min))
        right, top = (max(x - edge, 0) for edge, x in zip(allowed.max, with_text.max))
        fits = left + right + bottom + top < 1
        cannot_fit = left + right >= frame.width or bottom + top >= frame.height
        if fits or cannot_fit:
            break
        smaller = frame.from_extents(
            frame.x0 + left, frame.y0 + bottom, frame.x1 - right, frame.y1 - top
        )
        ax.set_position(smaller.transformed(to_pixels.inverted()))
        ax.set_in_layout(True)  # `set_position` turns this off, but `tight_layout` may follow.
    return ax
