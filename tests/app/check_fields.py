#!/usr/bin/env python3
"""Read a run's fields with meshio and compare them with its history: check_fields.py FOLDER

The run is that of "wave.json" in workspace.cpp, on any mesh of the unit square.
"""
import csv
import json
import math
import sys
from pathlib import Path
from xml.etree import ElementTree

import meshio

# The nodes of VTK's cells by their number of nodes, as lattice indices "ij" along the two sides at corner 0.
TRIANGLES = {3: "00 10 01", 6: "00 20 02 10 11 01", 10: "00 30 03 10 20 21 12 02 01 11",
             15: "00 40 04 10 20 30 31 22 13 03 02 01 11 21 12"}
QUADRILATERALS = {4: "00 10 11 01", 9: "00 20 22 02 10 21 12 01 11",
                  16: "00 30 33 03 10 20 31 32 13 23 01 02 11 21 12 22"}
INDICATORS = {"eta1", "eta2", "eta3", "eta4", "elliptic", "elliptic_dt", "sigma", "theta", "error", "unseen"}


def area_of_cell(nodes: list[complex]) -> float:
    """Also checks that each node lies where VTK expects it."""
    triangle = len(nodes) in TRIANGLES
    lattice = (TRIANGLES if triangle else QUADRILATERALS)[len(nodes)].split()
    degree = int(lattice[1][0])
    along, across = nodes[1] - nodes[0], nodes[2 if triangle else 3] - nodes[0]
    for node, index in zip(nodes, lattice):
        assert abs(nodes[0] + (int(index[0]) * along + int(index[1]) * across) / degree - node) < 1e-12, index
    return (along.conjugate() * across).imag / (2 if triangle else 1)


def check_frame(file: Path, row: dict[str, str]) -> None:
    mesh = meshio.read(file)
    points = [complex(x, y) for x, y, _ in mesh.points]
    (block,) = mesh.cells
    assert len(block.data) == int(row["cells"])
    assert math.isclose(sum(area_of_cell([points[i] for i in cell]) for cell in block.data), 1)

    fields = mesh.point_data
    for point, u, exact, error in zip(points, fields["u"], fields["exact"], fields["error"], strict=True):
        wanted = math.sin(math.pi * point.real) * math.sin(math.pi * point.imag) * math.cos(2 * float(row["t"]))
        assert abs(exact - wanted) < 1e-12 and abs(u - wanted) < 0.1 and abs(u - wanted - error) < 1e-12

    assert set(mesh.cell_data) == INDICATORS | ({"eta5"} if row["eta5"] else set()), set(mesh.cell_data)
    assert math.isclose(math.hypot(*mesh.cell_data["error"][0]), float(row["error"]), rel_tol=1e-8)


def main() -> None:
    folder = Path(sys.argv[1])
    with (folder / "history.csv").open(newline="") as history:
        rows = {float(row["t"]): row for row in csv.DictReader(history)}
    steps = []
    for entry in ElementTree.parse(folder / "fields.pvd").iter("DataSet"):
        row = rows[float(entry.attrib["timestep"])]
        check_frame(folder / entry.attrib["file"], row)
        steps.append(int(row["step"]))
    print(json.dumps(steps))


if __name__ == "__main__":
    main()
