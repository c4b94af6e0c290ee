"""Files that pass a limit, in every format, and about as large as the size limit lets them be."""
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# Text or bytes, and how many times they are written.
Piece = str | bytes | tuple[str | bytes, int]

NODES = 4_100_000
CELLS = 8_200_000
X, Y = "0.1234567890123456", "0.6543210987654321"
CORNERS = "1234567 1234568 1236590"


@dataclass
class VastFile:
    label: str
    name: str
    pieces: list[Piece]
    encoding: str = "utf-8"
    line_end: str = "\n"
    companion: "VastFile | None" = None

    def write(self, folder: Path) -> Path:
        if self.companion:
            self.companion.write(folder)
        with (folder / self.name).open("wb") as file:
            for piece in self.pieces:
                part, times = piece if isinstance(piece, tuple) else (piece, 1)
                data = part.replace("\n", self.line_end).encode(self.encoding) if isinstance(part, str) else part
                batch = 1 + 1_000_000 // len(data)
                for done in range(0, times, batch):
                    file.write(data * min(batch, times - done))
        return folder / self.name


def gmsh() -> Iterator[VastFile]:
    def version2(nodes: Piece, elements: Piece, binary: int = 0) -> list[Piece]:
        return [f"$MeshFormat\n2.2 {binary} 8\n", "\1\0\0\0\n" if binary else "\n",
                '$EndMeshFormat\n$PhysicalNames\n1\n2 1 "Fläche"\n$EndPhysicalNames\n',
                f"$Nodes\n{NODES}\n", nodes, f"\n$EndNodes\n$Elements\n{CELLS}\n", elements, "\n$EndElements\n"]

    nodes, elements = (f"1234567 {X} {Y} 0\n", NODES), (f"1 2 0 {CORNERS}\n", CELLS)
    yield VastFile("Gmsh 2.2", "a.msh", version2(nodes, elements))
    yield VastFile("Gmsh 2.2, CRLF and Windows-1252", "a.msh", version2(nodes, elements), "cp1252", "\r\n")
    yield VastFile("Gmsh 2.2, CRLF and UTF-16", "a.msh",
                   version2(("1 0.5 0.25 0\n", NODES), ("1 2 0 11 12 13 \n", CELLS)), "utf-16-le", "\r\n")
    yield VastFile("Gmsh 2.2, binary", "a.msh", version2(
        (struct.pack("<i3d", 1, 0.1, 0.2, 0), NODES), (struct.pack("<9i", 2, 1, 2, 1, 1, 1, 1, 2, 3), CELLS), 1))
    yield VastFile("Gmsh 1", "a.msh", [
        f"$NOD\n{NODES}\n", nodes, f"$ENDNOD\n$ELM\n{CELLS}\n", (f"1 2 1 1 3 {CORNERS}\n", CELLS), "$ENDELM\n"])
    yield VastFile("Gmsh 4.1, binary", "a.msh", [
        "$MeshFormat\n4.1 1 8\n\1\0\0\0\n$EndMeshFormat\n$Nodes\n",
        struct.pack("<4q3iq", 1, NODES, 1, NODES, 2, 1, 0, NODES), (struct.pack("<q", 1), NODES),
        (struct.pack("<3d", 0.1, 0.2, 0), NODES), "\n$EndNodes\n$Elements\n",
        struct.pack("<4q3iq", 1, CELLS, 1, CELLS, 2, 1, 2, CELLS), (struct.pack("<4q", 1, 1, 2, 3), CELLS),
        "\n$EndElements\n"])


def triangle() -> Iterator[VastFile]:
    nodes: list[Piece] = [f"{NODES} 2 0 1\n", (f"1 {X} {Y} 0\n", NODES)]
    cells: list[Piece] = [f"{CELLS} 3 0\n", (f"1234567 {CORNERS}\n", CELLS)]
    yield VastFile("Triangle .node", "a.node", nodes, companion=VastFile("", "a.ele", cells))
    yield VastFile("Triangle .ele", "a.ele", cells, companion=VastFile("", "a.node", nodes))
    segments: list[Piece] = [f"{NODES} 0\n", ("1234567 1234567 1234568\n", NODES), "0\n"]
    yield VastFile("Triangle .poly", "a.poly", nodes + segments)
    yield VastFile("Triangle .poly with a .node", "a.poly", ["0 2 0 1\n", *segments],
                   companion=VastFile("", "a.node", nodes))


def other_meshes() -> Iterator[VastFile]:
    vertices, triangles = (f"{X} {Y} 0\n", NODES), (f"{CORNERS} 0\n", CELLS)
    yield VastFile("FreeFEM", "a.msh", [f"{NODES} {CELLS} 0\n", vertices, triangles])
    yield VastFile("FreeFEM, named .txt", "a.txt", [f"{NODES} {CELLS} 0\n", vertices, triangles])
    medit: list[Piece] = [f"MeshVersionFormatted 2\nDimension 2\nVertices\n{NODES}\n", vertices]
    yield VastFile("Medit", "a.mesh", [*medit, f"Triangles\n{CELLS}\n", triangles, "End\n"])
    yield VastFile("Medit, two kinds of cell in capitals", "a.mesh", [
        *medit, f"TRIANGLES\n{NODES}\n", (f"{CORNERS} 0\n", NODES),
        f"QUADRILATERALS\n{NODES}\n", (f"{CORNERS} 1236591 0\n", NODES), "END\n"])
    yield VastFile("MFEM", "a.mesh", [f"MFEM mesh v1.0\ndimension\n2\nelements\n{CELLS}\n", (f"1 2 {CORNERS}\n", CELLS),
                                      f"boundary\n0\nvertices\n{NODES}\n2\n", (f"{X} {Y}\n", NODES)])


def vtk() -> Iterator[VastFile]:
    def legacy(kind: str, keyword: str) -> list[Piece]:
        return [f"# vtk DataFile Version 2.0\nmesh\nASCII\nDATASET {kind}\nPOINTS {NODES} double\n",
                (f"{X} {Y} 0\n", NODES), f"{keyword} {CELLS} {4 * CELLS}\n", (f"3 {CORNERS}\n", CELLS)]

    def xml(kind: str, cells: str, pieces: int) -> list[Piece]:
        piece: list[Piece] = [
            f'<Piece NumberOfPoints="{NODES // pieces}" NumberOf{cells}="{CELLS // pieces}">\n<Points>'
            '<DataArray type="Float64" NumberOfComponents="3">\n', (f"{X} {Y} 0\n", NODES // pieces),
            f'</DataArray></Points><{cells}><DataArray type="Int32" Name="connectivity">\n',
            (f"{CORNERS}\n", CELLS // pieces), '</DataArray><DataArray type="Int32" Name="offsets">\n',
            (f"{3 * CELLS // pieces}\n", CELLS // pieces), '</DataArray><DataArray type="UInt8" Name="types">\n',
            ("1\n", CELLS // pieces), f"</DataArray></{cells}></Piece>\n"]
        return [f'<VTKFile type="{kind}"><{kind}>\n', *piece * pieces, f"</{kind}></VTKFile>\n"]

    yield VastFile("VTK", "a.vtk", [*legacy("UNSTRUCTURED_GRID", "CELLS"), f"CELL_TYPES {CELLS}\n", ("5\n", CELLS)])
    yield VastFile("VTK, polygons", "a.vtk", legacy("POLYDATA", "POLYGONS"))
    yield VastFile("VTU", "a.vtu", xml("UnstructuredGrid", "Cells", 1))
    yield VastFile("VTU, four pieces", "a.vtu", xml("UnstructuredGrid", "Cells", 4))
    yield VastFile("VTP", "a.vtp", xml("PolyData", "Polys", 1))


def svg() -> Iterator[VastFile]:
    def drawing(label: str, *pieces: Piece) -> VastFile:
        return VastFile(f"SVG, {label}", "a.svg", ['<svg viewBox="0 0 1 1">\n', *pieces, "</svg>\n"])

    yield drawing("past its size limit", '<polygon points="', (f"{X},{Y} ", 13_000_000), '"/>')
    yield drawing("one polygon", '<polygon points="', (f"{X},{Y} ", 1_700_000), '"/>')
    yield drawing("one path of curves", '<path d="M0 0', ("c.1 .2 .3 .1 .2 0", 3_800_000), '"/>')
    yield drawing("lines", ('<line x1="0.1234" y1="0.2345" x2="0.3456" y2="0.4567" stroke="black"/>\n', 900_000))
    yield drawing("rectangles", ('<rect x="0.12" y="0.23" width="0.34" height="0.45"/>\n', 99_000))
    yield drawing("styled paths", (
        '<path id="path1234" d="m 0.1,0.2 0.3,0.4 0.1,0.3 0.2,0.1 0.4,0.2 z" style="fill:none;stroke:#000000;'
        'stroke-width:0.26px;stroke-linecap:butt;stroke-linejoin:miter;stroke-opacity:1"/>\n', 99_000))
    yield drawing("circles with too many chords", ('<circle cx="0.5" cy="0.5" r="0.4"/>\n', 20_000))


def dxf() -> Iterator[VastFile]:
    def drawing(label: str, *pieces: Piece) -> VastFile:
        return VastFile(f"DXF, {label}", "a.dxf", ["0\nSECTION\n2\nENTITIES\n", *pieces, "0\nENDSEC\n0\nEOF\n"],
                        line_end="\r\n")

    point = f" 10\n{X}\n 20\n{Y}\n"
    common = "  5\n1A2B3\n330\n1F\n100\nAcDbEntity\n  8\n0\n"
    line = f"  0\nLINE\n{common}100\nAcDbLine\n{point} 30\n0.0\n 11\n{Y}\n 21\n{X}\n 31\n0.0\n"
    yield drawing("past its size limit", (line, 2_500_000))
    yield drawing("lines", (line, 390_000))
    yield drawing("one polyline", "0\nLWPOLYLINE\n", (point, 1_450_000))
    yield drawing("many polylines", (f"  0\nLWPOLYLINE\n{common}{point * 100}", 14_000))
    yield drawing("a polyline of vertices", "0\nPOLYLINE\n", (f"  0\nVERTEX\n{common}{point} 30\n0.0\n", 650_000))
    yield drawing("a spline through points", "0\nSPLINE\n", (f" 11\n{X}\n 21\n{Y}\n 11\n{Y}\n 21\n{X}\n", 720_000))


def lists() -> Iterator[VastFile]:
    yield VastFile("CSV", "a.csv", ["x,y\n", (f"{X},{Y}\n", 13_000_000)])
    yield VastFile("CSV, one point too many", "a.csv", ["x,y\n0,0\n", (f"{X},{Y}\n{Y},{X}\n", 250_000)])
    polygon: list[Piece] = ['{"domain": {"shapes": [{"polygon": [\n', (f"[{X}, {Y}],\n", 11_500_000), "[0, 0]]}]}}\n"]
    yield VastFile("problem with an outline", "a.json", polygon)
    yield VastFile("problem with an outline, CRLF", "a.json", polygon, line_end="\r\n")
    yield VastFile("problem with a mesh", "a.json", [
        '{"domain": {"mesh": {"vertices": [\n', (f"[{X}, {Y}],\n", NODES), '[0, 0]], "triangles": [\n',
        (f"[{CORNERS.replace(' ', ', ')}],\n", CELLS), "[0, 1, 2]]}}}\n"])
    yield VastFile("problem with time nodes", "a.json", ['{"time": {"nodes": [\n', (f"{X},\n", 25_000_000), "1]}}\n"])
    yield VastFile("problem with a formula", "a.json", ['{"data": {"u0": "', ("x+", 250_000_000), '1"}}\n'])
    yield VastFile("past the size limit", "a.csv", [(f"{X},{Y}\n", 15_000_000)])


def vast_files() -> Iterator[VastFile]:
    for kind in (gmsh, triangle, other_meshes, vtk, svg, dxf, lists):
        yield from kind()
