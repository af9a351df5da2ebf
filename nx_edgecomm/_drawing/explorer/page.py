"""The HTML page: an empty Bokeh plot, the data, and the script that fills one with the other."""

import json
from importlib.resources import files
from string import Template
from typing import Any

_FORWARD = 'window.dispatchEvent(new CustomEvent("plot:" + cb_obj.event_name, {detail: cb_obj}))'


def page_html(content: dict[str, Any]) -> str:
    """Return a page that needs no other file. The user's text is only in its JSON."""
    from bokeh.embed import json_item
    from bokeh.resources import Resources

    return Template(_read("page.html")).substitute(
        style=_read("explorer.css"),
        bokeh=Resources(mode="inline", components=["bokeh"], log_level="warn").render_js(),
        plot=_as_json(json_item(_empty_plot())),
        content=_as_json(content),
        picture=_read("picture.js"),
        explorer=_read("explorer.js"),
    )


def _empty_plot() -> Any:
    """Return a plot with one named source for each layer, from the lowest up."""
    from bokeh.models import ColumnDataSource, CustomJS, Range1d, SaveTool, WheelZoomTool
    from bokeh.plotting import figure

    def layer(name: str, *columns: str) -> Any:
        return ColumnDataSource({column: [] for column in columns}, name=name)

    wheel = WheelZoomTool()
    plot: Any = figure(
        name="plot",
        sizing_mode="stretch_both",
        x_range=Range1d(start=0, end=1),
        y_range=Range1d(start=0, end=1),
        x_axis_type=None,
        y_axis_type=None,
        tools=["pan", wheel, "zoom_in", "zoom_out", "reset", "save"],
        active_scroll=wheel,
        toolbar_location="right",
        reset_policy="event_only",  # what to go back to depends on the view
        outline_line_color=None,
        min_border=0,
    )
    plot.toolbar.logo = None
    plot.select_one(SaveTool).name = "save"  # for picture.js, which names the file

    ends = ("x0", "y0", "x1", "y1")
    for name in ("links", "marked links"):
        source = layer(name, *ends, "width", "color", "alpha")
        plot.segment(*ends, line_width="width", color="color", alpha="alpha", source=source)
    source = layer("frames", "x", "y", "size")
    plot.scatter("x", "y", size="size", marker="square", color="#5b6575", source=source)
    slice_columns = ("x", "y", "radius", "start", "end")
    source = layer("slices", *slice_columns, "color")
    plot.wedge(
        *slice_columns, radius_units="screen", fill_color="color", line_color=None, source=source
    )
    for name, color, width in (("rims", "white", 0.8), ("marked rims", "#1c2330", 2)):
        source = layer(name, "x", "y", "size")
        plot.scatter(
            size="size",
            x="x",
            y="y",
            fill_color=None,
            line_color=color,
            line_width=width,
            source=source,
        )
    # A text glyph is painted letter by letter. Bokeh's titles and labels would read TeX.
    plot.text(
        "x",
        "y",
        "text",
        y_offset="offset",
        text_align="center",
        text_baseline="top",
        text_font={"value": "sans-serif"},
        text_font_size="12px",
        text_color="#1c2330",
        background_fill_color="white",
        background_fill_alpha=0.75,
        border_radius=3,
        source=layer("tags", "x", "y", "text", "offset"),
    )
    for event in ("tap", "mousemove", "mouseleave", "rangesupdate", "reset"):
        plot.js_on_event(event, CustomJS(code=_FORWARD))
    return plot


def _as_json(value: Any) -> str:
    """Return JSON in which no text can end the script element that holds it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
