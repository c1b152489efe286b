"""Prints, as JSON, what Gmsh finds in each STEP file that is named."""

import collections
import json
import sys

import gmsh

gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
model = gmsh.model


def cut(solids):
    """The volumes inside and outside a box that has one side through the centre of the first solid."""
    occ, x, reach = model.occ, model.occ.getCenterOfMass(*solids[0])[0], 1e4
    box = [(3, occ.addBox(x, -reach, -reach, reach, 2 * reach, 2 * reach))]
    halves = [
        boolean(occ.copy(solids), occ.copy(box))[0] for boolean in (occ.intersect, occ.cut)
    ]
    return [sum(occ.getMass(*solid) for solid in half) for half in halves]


def describe(path):
    gmsh.clear()
    model.occ.importShapes(path, highestDimOnly=False)
    model.occ.synchronize()
    solids, faces = model.getEntities(3), model.getEntities(2)
    return {
        "volumes": [model.occ.getMass(*solid) for solid in solids],
        "centres": [model.occ.getCenterOfMass(*solid) for solid in solids],
        "names": [model.getEntityName(*solid) for solid in solids],
        "faces": [
            {
                "type": model.getType(*face),
                "area": model.occ.getMass(*face),
                "centre": model.occ.getCenterOfMass(*face),
                "edges": len(model.getBoundary([face])),
            }
            for face in faces
        ],
        "types": collections.Counter(model.getType(*face) for face in faces),
        "curves": collections.Counter(model.getType(*edge) for edge in model.getEntities(1)),
        "cut": cut(solids) if solids and "--cut" in sys.argv else None,
    }


print(json.dumps([describe(path) for path in sys.argv[1:] if path != "--cut"]))
