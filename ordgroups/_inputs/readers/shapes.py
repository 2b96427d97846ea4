"""Read polygons from lists of vertices, from sympy, or from GeoJSON, which Shapely also offers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ordgroups._inputs.frames import Frame, read_tabular
from ordgroups._inputs.labels import normalized_text
from ordgroups._inputs.sequences import as_items
from ordgroups._inputs.slips.headers import is_generated
from ordgroups._support import limits
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import count, short
from ordgroups.errors import InputError, announce_guess

Vertices = Sequence[Sequence[object]]  # The points (x, y) of one closed ring, as they were given.

_X_NAMES = ("x", "lon", "lng", "long", "longitude", "easting")
_Y_NAMES = ("y", "lat", "latitude", "northing")
# For each type of GeoJSON collection, the key that holds its members.
_MEMBER_KEYS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
# Code that a message offers, for a polygon inside the sympy ellipse `c`.
_INSCRIBED_POLYGON = (
    "[(c.center.x + c.hradius * math.cos(k * math.pi / 64), "
    "c.center.y + c.vradius * math.sin(k * math.pi / 64)) for k in range(128)]"
)


def read_outlines(shape: object) -> list[list[Vertices]]:
    """Return, for each polygon of a shape, its outline and then its holes.

    The coordinates are as given.
    """
    if not any(polygons := _polygons(shape, 0)):
        raise InputError("The GeoJSON holds no polygon, and so has no area. Pass one that does.")
    return polygons


def _polygons(shape: object, depth: int) -> list[list[Vertices]]:
    """List the polygons in any shape, which lies `depth` levels deep in GeoJSON."""
    if depth > limits.NESTING:
        raise InputError(
            f"The GeoJSON is nested past the limit of {limits.NESTING} levels. Pass its polygons "
            "in one MultiPolygon."
        )
    shape = getattr(shape, "__geo_interface__", shape)
    if is_instance(shape, "sympy", "Polygon"):
        return [[[vertex.args for vertex in getattr(shape, "vertices", ())]]]
    if is_instance(shape, "sympy", "Ellipse"):
        raise InputError(
            f"A parcel has straight sides, and {short(shape)} has none. If that is c, pass the "
            f"vertices {_INSCRIBED_POLYGON}. This polygon lies inside it, and lacks 0.04% of its "
            "area."
        )
    if not isinstance(shape, Mapping):
        return [[_vertices(shape, (2,))]]
    return _geojson_polygons(shape, depth)


def _geojson_polygons(shape: Mapping[str, object], depth: int) -> list[list[Vertices]]:
    """List the polygons in a GeoJSON feature, collection or geometry."""
    kind = shape.get("type")
    if kind == "Feature":
        geometry = shape.get("geometry", {})
        return [] if geometry is None else _polygons(geometry, depth + 1)  # Null means nowhere.
    if isinstance(kind, str) and kind in _MEMBER_KEYS:
        return [
            polygon
            for member in as_items(shape.get(_MEMBER_KEYS[kind]), "a list")
            for polygon in _polygons(member, depth + 1)
        ]
    if kind not in ("Polygon", "MultiPolygon"):
        raise InputError(
            f"The GeoJSON has the type {short(kind)}, which has no area. Pass a Polygon or a "
            "MultiPolygon."
        )
    polygons = as_items(shape.get("coordinates"), "a list of coordinates")
    return [  # A position may go on with an altitude and a measure.
        [_vertices(ring, (2, 3, 4)) for ring in as_items(polygon, "a list of rings")]
        for polygon in ([polygons] if kind == "Polygon" else polygons)
    ]


def _vertices(ring: object, lengths: tuple[int, ...]) -> Vertices:
    """Read the points (x, y) of one ring. A vertex may have any of these numbers of coordinates."""
    _warn_of_coordinate_order(ring)
    found = [as_items(vertex, "a vertex (x, y)") for vertex in as_items(ring, "a list of vertices")]
    for k, vertex in enumerate(found):
        if len(vertex) not in lengths:
            raise InputError(
                f"Vertex {k} is {short(vertex)}. Pass (x, y), and pass holes as GeoJSON or a "
                "Shapely polygon."
            )
    if len(found) < 3:
        raise InputError(
            f"An outline has {count(len(found), 'vertex', 'vertices')}. Give three or more."
        )
    return [(x, y) for x, y, *_ in found]


def _warn_of_coordinate_order(vertices: object) -> None:
    """Warn of a table of vertices whose header does not confirm the order x, y."""
    frame = read_tabular(vertices)
    if not isinstance(frame, Frame) or len(frame.header) < 2 or is_generated(frame.header):
        return
    x, y = frame.header[:2]
    if normalized_text(x) not in _X_NAMES or normalized_text(y) not in _Y_NAMES:
        announce_guess(
            doubt=f"The vertices have the header {short(tuple(frame.header))}.",
            reading=f"{short(x)} is read as x, and {short(y)} as y.",
            cure="Put the columns in that order and pass frame.to_numpy(), or call them x and y.",
        )
