// The labels of each mesh format, judged by where they lie, and their way through repair and a problem file.
#include "solver/mesh/labels.h"

#include <QTemporaryDir>
#include <numeric>
#include <random>

#include "solver/io/problem_file.h"
#include "solver/mesh/repair.h"
#include "tests/io/import/import_checks.h"

using namespace wavebound;

namespace {

/// For each label its length or area, and its centre: "1 rim: 6 at (1, 0.5); region 2 plate: …".
QString placesOf(const Mesh& mesh, const MeshLabels& labels) {
  QStringList parts;
  const auto add = [&](const QString& kind, int label, const std::string& name, double size, Point moment) {
    parts << QString("%1%2 %3").arg(kind).arg(label).arg(name.c_str()).trimmed() +
                 QString(": %1 at (%2, %3)").arg(size).arg(moment.x / size).arg(moment.y / size);
  };
  for (const auto& [label, boundary] : labels.boundaries) {
    double size = 0;
    Point moment;
    for (const auto& [from, to] : boundary.edges) {
      const double edge = length(mesh.vertices.at(to) - mesh.vertices.at(from));
      size += edge;
      moment = moment + edge * midpoint(mesh.vertices[from], mesh.vertices[to]);
    }
    add("", label, boundary.name, size, moment);
  }
  for (const auto& [label, region] : labels.regions) {
    double size = 0;
    Point moment;
    for (const int cell : region.cells) {
      const auto corners = mesh.cell(cell);
      for (std::size_t at = 2; at < corners.size(); ++at) {
        const auto [a, b, c] =
            std::array{mesh.vertices[corners[0]], mesh.vertices[corners[at - 1]], mesh.vertices[corners[at]]};
        size += cross(b - a, c - a) / 2;
        moment = moment + cross(b - a, c - a) / 6 * (a + b + c);
      }
    }
    add("region ", label, region.name, size, moment);
  }
  return parts.join("; ");
}

QString placesOf(const Domain& domain) { return domain.labels ? placesOf(*domain.mesh, *domain.labels) : ""; }

// A 2 by 1 strip. Its first node is unused, and its first cell is clockwise.
const QByteArray numberedNodes = "1 9 9 0\n2 0 0 0\n3 1 0 0\n4 2 0 0\n5 2 1 0\n6 1 1 0\n7 0 1 0\n";
const QByteArray plainNodes = "9 9 0\n0 0 0\n1 0 0\n2 0 0\n2 1 0\n1 1 0\n0 1 0\n";
const QByteArray plainCells = "2 6 3 7\n2 6 7 7\n3 4 5 8\n3 5 6 8\n";
const QByteArray plainEdges = "2 7 1\n3 6 5\n4 5 2\n";  // the second is no wall
const QByteArray names =
    "$PhysicalNames\n3\n1 1 \"left end\"\n1 7 \"unused\"\n2 7 \"gläs\"\n$EndPhysicalNames\n";
const QString strip =
    "1: 1 at (0, 0.5); 2: 1 at (2, 0.5); region 7: 1 at (0.5, 0.5); region 8: 1 at (1.5, 0.5)";
const QString namedStrip = QString(strip).replace("1: ", "1 left end: ").replace("7: ", "7 gläs: ");

QByteArray gmsh2(const QByteArray& elements, const QByteArray& head = {}) {
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + head + "$Nodes\n7\n" + numberedNodes +
         "$EndNodes\n$Elements\n" + QByteArray::number(elements.count('\n')) + "\n" + elements +
         "$EndElements\n";
}

const QByteArray stripElements =
    "1 1 2 1 11 2 7\n2 1 2 2 12 4 5\n3 2 2 7 21 2 6 3\n4 2 2 7 21 2 6 7\n5 3 2 8 22 3 4 5 6\n";

}  // namespace

class LabelsTest : public QObject {
  Q_OBJECT

 private slots:
  void lieWhereTheFileSays_data() {
    QTest::addColumn<QByteArray>("file");
    QTest::addColumn<QString>("places");
    QTest::newRow("Gmsh 1") << "$NOD\n7\n" + numberedNodes +
                                   "$ENDNOD\n$ELM\n4\n1 1 1 11 2 2 7\n2 1 2 12 2 4 5\n3 3 7 21 4 2 7 6 3\n"
                                   "4 3 8 22 4 3 4 5 6\n$ENDELM\n"
                            << strip;
    QTest::newRow("Gmsh 2, with mixed cells") << gmsh2(stripElements, names) << namedStrip;
    QTest::newRow("Gmsh 2, with cells in two groups")
        << gmsh2(stripElements + "6 2 2 9 21 2 6 3\n7 2 2 9 21 2 6 7\n8 3 2 9 22 3 4 5 6\n")
        << strip + "; region 9: 2 at (1, 0.5)";
    QTest::newRow("Gmsh 2 without groups")
        << gmsh2("1 1 2 0 1 2 7\n2 1 2 0 2 4 5\n3 3 2 0 7 2 3 6 7\n4 3 2 0 8 3 4 5 6\n") << strip;
    QTest::newRow("Gmsh 4.1, with a curve in two groups")
        << "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" + names +
               "$Entities\n1 2 2 0\n1 0 0 0 1 3\n1 0 0 0 0 1 0 2 1 3 0\n2 2 0 0 2 1 0 2 -2 3 0\n"
               "1 0 0 0 1 1 0 1 7 0\n2 1 0 0 2 1 0 1 8 0\n$EndEntities\n$Nodes\n1 7 1 7\n2 1 0 7\n1 2 3 4 5 "
               "6 7\n" +
               plainNodes +
               "$EndNodes\n$Elements\n4 4 1 4\n1 1 1 1\n1 2 7\n1 2 1 1\n2 4 5\n2 1 3 1\n3 2 7 6 3\n"
               "2 2 3 1\n4 3 4 5 6\n$EndElements\n"
        << QString(namedStrip).replace("; region 7", "; 3: 2 at (1, 0.5); region 7");
    QTest::newRow("FreeFEM") << "7 4 3\n" + plainNodes + plainCells + plainEdges << strip;
    QTest::newRow("Medit") << "MeshVersionFormatted 2\nDimension 2\nVertices 7\n" + plainNodes + "Edges 3\n" +
                                  plainEdges + "Triangles 4\n" + plainCells + "End\n"
                           << strip;
    QTest::newRow("MFEM")
        << "MFEM mesh v1.0\ndimension\n2\nelements\n2\n7 3 1 2 5 6\n8 3 2 3 4 5\nboundary\n2\n"
           "1 1 6 1\n2 1 3 4\nvertices\n7\n2\n" +
               QByteArray("9 9\n0 0\n1 0\n2 0\n2 1\n1 1\n0 1\n")
        << strip;
  }
  void lieWhereTheFileSays() {
    QFETCH(QByteArray, file);
    const Domain domain = importDomain("strip.msh", file.toStdString()).domain;
    QTEST(placesOf(domain), "places");
    const Problem problem{.domain = domain, .time = {.end = 1, .steps = 1}};
    QVERIFY(parseProblem(problemToJson(problem)).problem == problem);
  }

  void comeFromEveryVersionThatGmshWrites() {
    for (const QString version : {"22", "22-binary", "40", "41", "41-binary"}) {
      QCOMPARE(placesOf(importDomain(domainFixture("plate-v" + version + ".msh")).domain),
               "1 rim: 6 at (1, 0.5); region 2 plate: 1.75 at (1.03571, 0.5)");
    }
  }

  void keepTheirNumbersInPartitions() {
    QCOMPARE(placesOf(importDomain(domainFixture("../../app/messages/partitioned.msh")).domain),
             "1: 2 at (1, 0); 2: 1 at (2, 0.5); 3: 2 at (1, 1); 4: 1 at (0, 0.5); region 1: 2 at (1, 0.5)");
  }

  void takeTheNamesOfMfemsSets() {
    QCOMPARE(placesOf(importDomain(domainFixture("../../app/messages/named-sets.mesh")).domain),
             "-2 inlet: 1 at (0, 0.5); -1 both ends: 2 at (1, 0.5); 1 west: 1 at (0, 0.5); 2: 1 at (2, 0.5); "
             "3: 1 at (0.5, 0); region -1 all vertices: 2 at (1, 0.5); region 1: 1 at (0.5, 0.5); "
             "region 2 glass: 1 at (1.5, 0.5)");
  }

  void comeFromTrianglesNodesOrItsEdges() {
    const QTemporaryDir folder;
    const auto placesWith = [&](const QString& name, const QByteArray& text) {
      QFile file(folder.filePath(name));
      if (!file.open(QIODevice::WriteOnly) || file.write(text) < 0 || !file.flush()) return QString();
      const QByteArray cells = "4 3 1\n1 2 6 3 7\n2 2 6 7 7\n3 3 4 5 8.0\n4 3 5 6 8.0\n";
      return placesOf(importDomain(folder.filePath("a.ele").toStdString(), cells.toStdString()).domain);
    };
    QCOMPARE(placesWith("a.node", "7 2 0 1\n1 9 9 0\n2 0 0 1\n3 1 0 0\n4 2 0 2\n5 2 1 2\n6 1 1 0\n7 0 1 1\n"),
             strip);
    const QString regions = strip.mid(strip.indexOf("region"));
    QCOMPARE(placesWith("a.poly", "0 2 0 1\n2 1\n1 2 3 4\n2 3 4 4\n0\n"), "4: 2 at (1, 0); " + regions);
    QCOMPARE(placesWith("a.edge", "3 1\n1 5 6 3\n2 3 6 0\n3 6 7 3\n"), "3: 2 at (1, 1); " + regions);
  }

  /// Each square of a strip has nodes of its own, and comes shuffled, turned, repeated or in halves.
  void surviveRepair() {
    std::mt19937 random(14);
    for (int trial = 0; trial < 50; ++trial) {
      std::array<int, 6> order{};
      std::iota(order.begin(), order.end(), 0);
      std::shuffle(order.begin(), order.end(), random);
      RawMesh raw;
      std::vector<std::pair<int, int>> ofQuadrilaterals;
      for (const int square : order) {
        const double x = square;
        const int n = static_cast<int>(raw.nodes.size()) + 1;
        raw.nodes.insert(raw.nodes.end(), {{-5, x, 0}, {x, 0, 0}, {x + 1, 0, 0}, {x + 1, 1, 0}, {x, 1, 0}});
        raw.labels.boundaries[square / 3].edges.push_back({n + 1, n});
        raw.labels.boundaries[9].edges.push_back({n, n + 3});
        const bool halved = trial % 2 == 0 && random() % 2 == 0;
        for (auto copies = 1 + random() % 2; copies > 0; --copies) {
          if (halved) {
            for (const int corner : {n + 1, n + 3}) {
              raw.labels.regions[square / 2].cells.push_back(static_cast<int>(raw.triangles.size()));
              raw.triangles.push_back({n, corner, n + 2});
            }
          } else {
            ofQuadrilaterals.emplace_back(square / 2, static_cast<int>(raw.quadrilaterals.size()));
            raw.quadrilaterals.push_back({n + 3, n + 2, n + 1, n});
          }
        }
      }
      for (const auto& [label, cell] : ofQuadrilaterals)
        raw.labels.regions[label].cells.push_back(static_cast<int>(raw.triangles.size()) + cell);
      const RepairedMesh repaired = repairMesh(raw);
      QCOMPARE(placesOf(repaired.mesh, repaired.labels),
               "0: 3 at (1.5, 0); 1: 3 at (4.5, 0); 9: 1 at (0, 0.5); region 0: 2 at (1, 0.5); "
               "region 1: 2 at (3, 0.5); region 2: 2 at (5, 0.5)");
    }
  }

  void areCheckedInAProblemFile() {
    const auto refusal = [](const std::string& labels) -> QString {
      try {
        parseProblem(
            R"({"time": {"end": 1, "steps": 1}, "domain": {"mesh": {"vertices": [[0,0],[1,0],[0,1]],)"
            R"("triangles": [[0,1,2]], )" +
            labels + "}}}");
      } catch (const InputError& error) {
        return error.what();
      }
      return {};
    };
    QCOMPARE(refusal(R"("regions": [{"label": 1, "cells": [0]}])"), "");
    QVERIFY(refusal(R"("regions": [{"label": 1, "cells": [1]}])").contains("no cell 1"));
    QVERIFY(refusal(R"("regions": [{"label": 1}, {"label": 1}])").contains("twice"));
    QVERIFY(refusal(R"("boundaries": [{"label": 1, "edges": [[0, 3]]}])").contains("no vertex 3"));
    QVERIFY(refusal(R"("boundaries": [{"label": 1, "cells": [0]}])").contains("Unknown key"));
  }
};

QTEST_GUILESS_MAIN(LabelsTest)
#include "labels_test.moc"
