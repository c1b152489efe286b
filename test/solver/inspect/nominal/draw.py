"""An independent DXF program. `read FILE…` prints points along every line, arc and spline, in mm;
`write FOLDER` saves drawings that use each feature."""

import json
import math
import sys

import ezdxf
from ezdxf import disassemble, path, units

CURVES = {"LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE"}


def points_of(name):
    drawing = ezdxf.readfile(name)
    factor = units.conversion_factor(drawing.units or units.MM, units.MM)
    points, length = [], 0
    for entity in disassemble.recursive_decompose(drawing.modelspace()):
        if entity.dxftype() not in CURVES or entity.dxf.layer == "SYMMETRY":
            continue
        curve = entity if entity.dxftype() == "SPLINE" else path.make_path(entity)
        line = [(p.x * factor, p.y * factor) for p in curve.flattening(0.001 / factor)]
        length += sum(math.dist(a, b) for a, b in zip(line, line[1:]))
        points += line[:: max(1, len(line) // 12)]
    return {"points": points, "length": length}


def write(folder):
    drawing = ezdxf.new("R2010", units=units.IN)
    below = {"extrusion": (0, 0, -1)}
    inner = drawing.blocks.new("Inner", base_point=(0.2, 0.1))
    inner.add_arc((1, 0), 0.4, 300, 80)
    inner.add_lwpolyline([(0, 0, 0.4), (1, 0.2, 0), (1, 1, -1.5)], "xyb", close=True, dxfattribs=below)
    outer = drawing.blocks.new("Outer")
    outer.add_blockref("Inner", (2, 1), dxfattribs={"rotation": 25, "xscale": -1.5, "yscale": 1.5})
    space = drawing.modelspace()
    space.add_blockref("Outer", (5, 5), dxfattribs={"rotation": 70, **below})
    space.add_blockref("Inner", (-9, 2), dxfattribs={"rotation": 10}).grid((2, 3), (4, 5))
    space.add_line((0, 0), (3, 1), dxfattribs=below)
    space.add_circle((2, -3), 1, dxfattribs=below)
    space.add_arc((4, -3), 1, 20, 200, dxfattribs=below)
    space.add_ellipse((8, -3), (0.6, 0.8), 1, 0.5, 2.5, dxfattribs=below)
    space.add_polyline2d([(0, -6, 0.5), (2, -6, 0), (2, -8, 0)], format="xyb", dxfattribs=below)
    drawing.saveas(f"{folder}/features.dxf")
    drawing.saveas(f"{folder}/binary.dxf", fmt="bin")


if sys.argv[1] == "write":
    write(sys.argv[2])
else:
    print(json.dumps([points_of(name) for name in sys.argv[2:]]))
