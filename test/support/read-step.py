"""Prints, as JSON, what Gmsh finds in each STEP file that is named."""

import collections
import json
import sys

import gmsh

gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
model = gmsh.model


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
    }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
