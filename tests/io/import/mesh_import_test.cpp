// Every format's fixture, as it is and as other systems would save it; then untidy and faulty meshes.
#include <QDir>
#include <QStringEncoder>
#include <QTemporaryDir>

#include "solver/io/input_file.h"
#include "tests/io/import/import_checks.h"

using namespace wavebound;

namespace {

QByteArray fixtureBytes(const QString& name) {
  return QByteArray::fromStdString(readBytes(domainFixture(name)));
}

QByteArray edited(const QString& fixture, const QByteArray& from, const QByteArray& to) {
  return fixtureBytes(fixture).replace(from, to);
}

/// Gmsh 2.2 from "tag x y z" and "type node..." items, each list separated by commas.
QByteArray gmsh(const QByteArray& nodes, const QByteArray& elements) {
  QByteArray text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" +
                    QByteArray::number(nodes.count(',') + 1) + "\n" + QByteArray(nodes).replace(',', '\n') +
                    "\n$EndNodes\n$Elements\n" + QByteArray::number(elements.count(',') + 1) + "\n";
  for (const QByteArray& element : elements.split(',')) {
    text += "1 " + element.trimmed().insert(element.trimmed().indexOf(' '), " 0") + "\n";
  }
  return text + "$EndElements\n";
}

const QByteArray square = "1 0 0 0, 2 1 0 0, 3 1 1 0, 4 0 1 0";
const QByteArray halves = "2 1 2 3, 2 1 3 4";

}  // namespace

class MeshImportTest : public QObject {
  Q_OBJECT

  static void listFixtures() {
    QTest::addColumn<QString>("name");
    QStringList names = QDir(domainFixture("")).entryList(QDir::Files);
    names.removeOne("plate.geo");
    QVERIFY(names.size() > 20);
    for (const QString& name : names) QTest::newRow(qPrintable(name)) << name;
  }

 private slots:
  void readsThePlate_data() { listFixtures(); }
  void readsThePlate() {
    QFETCH(QString, name);
    const ImportedDomain imported = importDomain(domainFixture(name));
    const MeshStatistics statistics = statisticsOf(imported);
    QCOMPARE(statistics.area, 1.75);
    QCOMPARE(statistics.holes, 1);
    QVERIFY(std::count(statistics.reentrantCorners.begin(), statistics.reentrantCorners.end(),
                       Point{0.5, 0.25}) == 1);
    // The content tells the format, whatever the name.
    QVERIFY(importDomain(domainFixture("plate.dat"), readBytes(domainFixture(name))).domain ==
            imported.domain);
  }

  void takesTextAsOthersSaveIt_data() { listFixtures(); }
  void takesTextAsOthersSaveIt() {
    QFETCH(QString, name);
    const QByteArray clean = fixtureBytes(name);
    if (clean.contains('\0')) return;
    const bool isXml = clean.startsWith('<');
    const QByteArray titled = (isXml ? ""
                                     : "Plaque perc\xE9"
                                       "e, version 2\n\n") +
                              clean;
    const QString text = clean;
    const QByteArray variants[] = {
        QByteArray(clean).replace("\n", "\r\n"),
        QByteArray(clean).replace("\n", "\r"),
        QByteArray(clean).replace("\n", "  \n"),
        "\xEF\xBB\xBF" + clean,
        QStringEncoder(QStringConverter::Utf16LE, QStringConverter::Flag::WriteBom)(text),
        QStringEncoder(QStringConverter::Utf16BE)(text),
        titled,
        "\n\n" + clean + "\n \n",
        clean.trimmed(),
        isXml ? clean : clean.toUpper()};
    const Domain expected = importDomain(domainFixture(name)).domain;
    for (const QByteArray& variant : variants) {
      QCOMPARE(refusalOf(domainFixture(name), variant), "");
      Domain found = importDomain(domainFixture(name), variant.toStdString()).domain;
      if (variant.contains("\"RIM\"")) found.labels = expected.labels;  // a name keeps its case
      QVERIFY2(found == expected, variant.left(60));
    }
  }

  void neverMisreadsAFileCutShort_data() { listFixtures(); }
  void neverMisreadsAFileCutShort() {
    QFETCH(QString, name);
    if (name.endsWith(".csv") || name.endsWith(".txt")) return;  // a shorter list is a list too
    const QByteArray whole = fixtureBytes(name);
    const Domain expected = importDomain(domainFixture(name)).domain;
    for (int size = 0; size < whole.size(); ++size) {
      const QByteArray part = whole.left(size);
      const bool withinLastNumber = whole.mid(size).trimmed().size() < 4;
      if (withinLastNumber || !refusalOf(domainFixture(name), part).isEmpty()) continue;
      QVERIFY2(importDomain(domainFixture(name), part.toStdString()).domain == expected,
               QByteArray::number(size));
    }
    const QString message = refusalOf(domainFixture(name), whole.left(whole.size() * 3 / 5));
    QVERIFY2(message.contains("cut short") && message.contains(name), qPrintable(message));
  }

  void mendsWhatHasOneMeaning_data() {
    QTest::addColumn<QByteArray>("file");
    QTest::addColumn<double>("area");
    QTest::addColumn<int>("cells");
    QTest::addColumn<QString>("note");
    const auto row = [](const char* name, const QByteArray& file, const char* note, double area = 1,
                        int cells = 2) { QTest::newRow(name) << file << area << cells << note; };
    row("clean", gmsh(square, halves), "");
    row("clockwise", gmsh(square, "2 1 3 2, 2 1 3 4"), "1 clockwise cell");
    row("repeated", gmsh(square, halves + ", 2 3 1 2, 2 4 3 1"), "2 repeated cells");
    row("unused node", gmsh(square + ", 9 5 5 5", halves), "1 node");
    row("gaps", gmsh("70 0 0 0, 5 1 0 0, 9000000000 1 1 0, 0 0 1 0", "2 70 5 9000000000, 2 70 9000000000 0"),
        "");
    row("cells from 0", gmsh(square, "2 0 1 2, 2 0 2 3"), "from 0");
    row("points and lines", gmsh(square, "15 1, 1 1 2, " + halves), "");
    row("second order", gmsh(square + ", 5 .5 -.1 0, 6 1 .5 0, 7 .5 .5 0", "9 1 2 3 5 6 7"), "corners", 0.5,
        1);
    row("second order in Gmsh's Medit",
        "MeshVersionFormatted 2\nDimension\n3\nVertices\n8\n0 0 0 1\n1 0 0 1\n1 1 0 1\n0 1 0 1\n"
        ".5 0 0 1\n1 .5 0 1\n.5 1 0 1\n0 .5 0 1\nEdges\n1\n1 2 5 1\nQuadrilaterals\n1\n1 2 3 4 5 6 7 8 "
        "1\nEnd\n",
        "corners", 1, 1);
    row("mixed", gmsh(square + ", 5 2 0 0", "3 1 2 3 4, 2 2 5 3"), "both kinds", 1.5, 3);
    row("dart", gmsh("1 0 0 0, 2 2 0 0, 3 .5 .5 0, 4 0 2 0", "3 1 2 3 4"), "convex");
    row("collapsed quadrilateral", gmsh(square, "3 1 2 3 3, 3 1 3 4 1"), "");
    row("own nodes", gmsh(square + ", 5 0 0 0, 6 1 1 0", "2 1 2 3, 2 5 6 4"), "Merged 2 nodes");
    row("constant z", gmsh("1 0 0 7, 2 1 0 7, 3 1 1 7, 4 0 1 7", halves), "z = 7");
    row("xz plane", gmsh("1 0 3 0, 2 1 3 0, 3 1 3 1, 4 0 3 1", halves), "xz plane");
    row("Fortran", gmsh("1 0 0 0, 2 +0.1D+01 0 0, 3 1. 1E0 0, 4 0 1 −0", halves), "");
    row("microns", gmsh("1 0 0 0, 2 1e-6 0 0, 3 1e-6 1e-6 0, 4 0 1e-6 0", halves), "", 1e-12);
    row("survey",
        gmsh("1 500000 6000000 0, 2 500001 6000000 0, 3 500001 6000001 0, 4 500000 6000001 0", halves), "");
    row("decimal commas", edited("plate-freefem.msh", ".", ","), "", 1.75, 8);
    row("VTK from 1",
        "# vtk DataFile Version 2.0\n\nASCII\nDATASET POLYDATA\nPOINTS 4 int\n0 0 0 1 0 0 0 1 0 1 1 0\n"
        "TRIANGLE_STRIPS 1 5\n4 1 2 3 4\n",
        "from 1");
    const QByteArray strip =
        "# vtk DataFile Version 2.0\nFrom $MeshFormat 2\nASCII\nDATASET POLYDATA\nPOINTS 5 int\n"
        "0 0 0 1 0 0 1 1 0 0 1 0 3 0 0\nLINES 1 3\n2 0 1\nPOLYGONS 3 12\n3 1 4 2\n3 0 1 2\n3 0 2 3\n";
    row("ghosts in a field", strip + "CELL_DATA 4\nFIELD data 1\nvtkGhostType 1 4 unsigned_char\n0 32 16 0\n",
        "ghosts");
    row("ghost levels", strip + "CELL_DATA 4\nSCALARS vtkGhostLevels int 1\nLOOKUP_TABLE default\n0 2 0 0\n",
        "ghosts");
    row("hidden point",
        strip + "CELL_DATA 4\nPOINT_DATA 5\nSCALARS vtkGhostType int\nLOOKUP_TABLE default\n0 1 1 0 2\n",
        "ghosts");
    row("comments in a VTU file",
        "<!-- $MeshFormat <AppendedData> " + QByteArray(20000, '.') + " -->" +
            edited("plate.vtu", "</DataArray>", "<!-- # vtk DataFile --> </DataArray>"),
        "", 1.75, 4);
    row("comment in a Medit file", "# From $MeshFormat 2\n" + fixtureBytes("plate-medit.mesh"), "", 1.75, 4);
  }
  void mendsWhatHasOneMeaning() {
    QFETCH(QByteArray, file);
    QFETCH(double, area);
    QFETCH(QString, note);
    const ImportedDomain imported = importDomain("mesh.msh", file.toStdString());
    const MeshStatistics statistics = statisticsOf(imported);
    QCOMPARE(statistics.area / area, 1.0);
    QCOMPARE(statistics.pieces, 1);
    QTEST(statistics.cells, "cells");
    QVERIFY2(note.isEmpty() ? imported.notes.empty() : notesOf(imported).contains(note),
             qPrintable(notesOf(imported)));
  }

  void refusesWithTheRemedy_data() {
    QTest::addColumn<QString>("name");
    QTest::addColumn<QByteArray>("file");
    QTest::addColumn<QString>("words");
    const auto row = [](const char* name, const QByteArray& file, const char* words) {
      QTest::newRow(name) << name << file << words;
    };
    row("solid.msh", gmsh(square + ", 5 0 0 1", "2 1 2 3, 4 1 2 4 5"), "3D mesh");
    row("solid.mesh", edited("plate-medit.mesh", "Quadrilaterals", "Tetrahedra"), "3D mesh");
    row("solid.vtk", edited("plate.vtk", "9 9 9 9", "10 10 10 10"), "3D mesh");
    row("solid-mfem.mesh", edited("plate-mfem.mesh", "\n1 3 ", "\n1 4 "), "3D mesh");
    row("bent.msh", gmsh("1 0 0 0, 2 1 0 0, 3 1 1 1, 4 0 1 0", halves), "surface in 3D");
    row("lines.msh", gmsh(square, "1 1 2, 1 2 3, 1 3 4, 1 4 1"), "Physical Surface");
    row("hanging.msh", gmsh(square + ", 5 .5 .5 0", "2 1 2 3, 2 1 5 4, 2 5 3 4"),
        "hanging node at (0.5, 0.5)");
    row("overlap.msh", gmsh(square, "2 1 2 3, 2 1 2 4"), "overlap");
    row("flat.msh", gmsh(square + ", 5 2 0 0", halves + ", 2 1 2 5"), "flat");
    row("missing.msh", gmsh(square, "2 1 2 8"), "Node 8");
    row("twice.msh", gmsh(square + ", 4 2 2 0", halves), "number 4");
    row("nan.msh", gmsh("1 0 0 0, 2 nan 0 0, 3 1 1 0", "2 1 2 3"), "nan.msh, line 7");
    row("my plate.geo", fixtureBytes("plate.geo"), "gmsh -2 'my plate.geo' -o 'my plate.msh'");
    row("script.txt", fixtureBytes("plate.geo"), "gmsh -2 script.txt");
    row("boast.msh", edited("plate-v22.msh", "$Nodes\n", "$Nodes\n99999999999"), "announces");
    row("boast.vtk", edited("plate.vtk", "POINTS 8", "POINTS 2000000000"), "announces");
    row("boast.vtu", edited("plate-zlib.vtu", "Points=\"8\"", "Points=\"2000000000\""), "limit");
    row("boast.node", edited("plate.node", "8 2 0", "4000000000 2 0"), "announces");
    // The padding makes room for the cells, and the faulty node shows that the count is judged first.
    const QByteArray padding(9'000'000, ' ');
    row("vast.msh", gmsh("1 x 0 0", "2 1 1 1").replace("$Elements\n1", "$Elements\n8000001") + padding,
        "limit");
    row("vast-freefem.msh", "3 8000001 0\nx" + padding, "limit");
    row("vast.mesh", edited("plate-medit.mesh", "laterals 4", "laterals 8000001") + padding, "limit");
    row("vast.vtk", edited("plate.vtk", "CELLS 4", "CELLS 8000002") + padding, "limit");
    row("vast-early.mesh", "MeshVersionFormatted 2\nVertices 1\nx\nTriangles\n8000001\n" + padding, "limit");
    row("vast-early.vtk",
        edited("plate.vtk", "CELLS 4", "CELLS 8000002").replace("POINTS 8", "POINTS x") + padding, "limit");
    row("vast-early.vtu", "<VTKFile><Piece NumberOfCells=\"8000001\" <" + padding, "limit");
    row("vast-mixed.mesh",
        "MeshVersionFormatted 2\nVertices 1\nx\n TRIANGLES 4000001\n QUADRILATERALS\n4000000\n" + padding,
        "limit");
    row("roomy.mesh",
        "MeshVersionFormatted 2\nVertices 1\nx\n# Triangles 8000001\nTriangles 8000000\n" + padding,
        "found \"x\"");
    const QByteArray polyData = "# vtk DataFile Version 2.0\n\nASCII\nDATASET POLYDATA\nPOINTS x\n";
    row("vast-polygons.vtk", polyData + "POLYGONS 8000002 9\n" + padding, "limit");
    row("vast-strips.vtk", polyData + "TRIANGLE_STRIPS 2 8000008\n" + padding, "limit");
    row("vast-pieces.vtu", "<VTKFile><Piece NumberOfCells='4000001'/><Piece NumberOfCells='4000000' <",
        "limit");
    row("vast-early.vtp", "<VTKFile><Piece NumberOfPolys='8000001' <", "limit");
    row("vast-v1.msh", "$NOD\n1\nx\n$ENDNOD\n$ELM\n8000001\n" + padding, "limit");
    // One block of 8,000,001 = 0x7A1201 elements, with sizes of four bytes.
    row("vast-binary.msh",
        "$MeshFormat\n4.1 1 4\n" + QByteArray::fromHex("00000001") +
            "\n$EndMeshFormat\n$Nodes\nxxxx\n$Elements\n" + QByteArray::fromHex("00000001 007A1201") +
            padding,
        "limit");
    row("vast-early.poly", "1 2 0 0\n1 x 0\n500001 0\n" + padding, "limit");
    row("vast-alone.ele", "8000001 3 0\n" + padding, "limit");
    row("plate.ftq", "3 1 1 0\n3 1 2 3 0\n0 0 1\n1 0 1\n0 1 1\n", "If the file is not a list of points");
    row("modest.mesh", edited("plate-medit.mesh", "laterals 4", "laterals 3"), "Correct its count");
    row("modest.msh", edited("plate-freefem.msh", "8 8 8", "8 7 8"), "Correct its count");
    row("plate.ele", edited("plate.ele", "8 3 0", "7 3 0"), "Correct its count");
    row("alone.node", fixtureBytes("plate.node"), "alone.ele, which is missing");
    row("lzma.vtu", edited("plate-zlib.vtu", "ZLib", "LZMA"), "Save it with ZLib");
    row("image.vti", edited("plate.vtu", "UnstructuredGrid", "ImageData"), "save the result as .vtu");
    row("adaptive.mesh", edited("plate-mfem.mesh", "MFEM", "MFEM NC"), "hanging nodes");
    row("part.stl", "solid part\nfacet normal 0 0 1\n", "meshio convert");
    row("salome.dat", "    -1\n   164\n         1  SI: Meter\n", "(UNV)");
    row("plate.txt", "BEGIN BULK\nGRID,1,,0.,0.,0.\n", "Nastran");
    row("lake.csv", "WKT,name\n\"MULTIPOLYGON (((0 0,1 0,0 1,0 0)))\",lake\n", "(WKT)");
    row("export.dat", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "OBJ");
    row("book.xlsx", "PK\3\4", "CSV");
    row("empty.msh", " \n", "empty");
    row("prose.msh", "Dear colleague,\nthe mesh is attached.\n", "not a mesh or an outline");
  }
  void refusesWithTheRemedy() {
    QFETCH(QString, name);
    QFETCH(QByteArray, file);
    QFETCH(QString, words);
    const QString message = refusalOf(domainFixture(name), file);
    QVERIFY2(message.contains(words) && message.contains(name), qPrintable(message));
  }

  void countsTrianglesCellsBeforeItReadsTheNodes() {
    const QTemporaryDir folder;
    QFile cells(folder.filePath("vast.ele"));
    QVERIFY(cells.open(QIODevice::WriteOnly) && cells.write("8000001 3 0\n") > 0 && cells.resize(9'000'000));
    const QString message = refusalOf(folder.filePath("vast.node").toStdString(), "1 2 0 0\n1 x 0\n");
    QVERIFY2(message.contains("vast.ele: The mesh passes the limit"), qPrintable(message));
  }

  void findsTrianglesOtherHalfInAnyCase() {
    const QTemporaryDir folder;
    const std::filesystem::path path = folder.path().toStdString();
    std::filesystem::copy(domainFixture("plate.node"), path / "PLATE.1.NODE");
    std::filesystem::copy(domainFixture("plate.ele"), path / "Plate.1.Ele");
    QCOMPARE(statisticsOf(importDomain(path / "PLATE.1.NODE")).area, 1.75);
    QCOMPARE(statisticsOf(importDomain(path / "Plate.1.Ele")).area, 1.75);
    const std::string outer = "0 2 0 1\n4 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n0\n";
    QCOMPARE(statisticsOf(importDomain(path / "plate.1.poly", outer)).area, 2.0);
  }
};

QTEST_GUILESS_MAIN(MeshImportTest)
#include "mesh_import_test.moc"
