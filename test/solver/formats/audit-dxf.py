"""Reads a DXF from standard input with ezdxf, and prints what it holds as JSON."""
import json
import sys

import ezdxf

document = ezdxf.read(sys.stdin)
audit = document.audit()


def describe(entity):
    found = {"type": entity.dxftype(), "layer": entity.dxf.layer}
    if entity.dxftype() == "CIRCLE":
        found["radius"] = entity.dxf.radius
    if entity.dxftype() == "LWPOLYLINE":
        parts = list(entity.virtual_entities())
        found["closed"] = entity.closed
        found["segments"] = len(parts)
        found["arcs"] = [
            {"center": list(part.dxf.center)[:2], "radius": part.dxf.radius}
            for part in parts
            if part.dxftype() == "ARC"
        ]
    if entity.dxftype() == "SPLINE":
        found["points"] = [[x, y] for x, y, _ in entity.construction_tool().approximate(12)]
    return found


view = document.viewports.get("*Active")[0].dxf
json.dump(
    {
        "faults": [fault.message for fault in audit.errors + audit.fixes],
        "units": document.header["$INSUNITS"],
        "view": {"center": list(view.center)[:2], "height": view.height},
        "entities": [describe(entity) for entity in document.modelspace()],
    },
    sys.stdout,
)
