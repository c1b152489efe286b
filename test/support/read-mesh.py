"""Prints, as JSON, the triangles that Gmsh finds in an STL file, and the volume that they enclose."""

import json
import sys

import gmsh
import numpy

gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
gmsh.merge(sys.argv[1])
tags, coordinates, _ = gmsh.model.mesh.getNodes()
places = dict(zip(tags, coordinates.reshape(-1, 3)))
TRIANGLE = 2
_, corners = gmsh.model.mesh.getElementsByType(TRIANGLE)
facets = numpy.array([places[tag] for tag in corners]).reshape(-1, 3, 3)
volume = numpy.linalg.det(facets).sum() / 6
print(json.dumps({"vertices": len(tags), "triangles": len(facets), "volume": volume}))
