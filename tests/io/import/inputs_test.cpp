// The small files of tests/io/inputs, each with its area or the cause that its refusal must name; and the
// remedies that refusals give, carried out.
#include <QDir>
#include <QProcess>
#include <QRegularExpression>
#include <QTemporaryDir>

#include "solver/io/input_file.h"
#include "solver/io/output_file.h"
#include "tests/io/import/import_checks.h"

using namespace wavebound;

namespace {

std::filesystem::path input(const QString& name) { return domainFixture("../inputs/" + name); }
QByteArray bytesOf(const QString& name) { return QByteArray::fromStdString(readBytes(input(name))); }

}  // namespace

class InputsTest : public QObject {
  Q_OBJECT

 private slots:
  void isReadRightlyOrRefusedByName_data() {
    QTest::addColumn<QStringList>("expected");
    const QStringList rows = QString(bytesOf("expected.tsv")).split('\n', Qt::SkipEmptyParts).mid(1);
    QCOMPARE(rows.size(), QDir(input("")).entryList(QDir::Files).size() - 1);
    for (const QString& row : rows) QTest::newRow(qPrintable(row.section('\t', 0, 0))) << row.split('\t');
  }
  void isReadRightlyOrRefusedByName() {
    QFETCH(QStringList, expected);
    const QString& name = expected[0];
    if (const QString message = refusalOf(input(name), bytesOf(name)); !message.isEmpty()) {
      const QRegularExpression cause(expected[3], QRegularExpression::CaseInsensitiveOption);
      QVERIFY2(!expected[3].isEmpty() && message.section(name, -1).contains(cause), qPrintable(message));
      return;
    }
    const MeshStatistics found = statisticsOf(importDomain(input(name)));
    QVERIFY2(std::abs(found.area / expected[1].toDouble() - 1) < 2e-3, QByteArray::number(found.area));
    QCOMPARE(found.holes, expected[2].toInt());
  }

  void theRemedyForWellKnownTextWorks() {
    const QString command = refusalOf("a", bytesOf("other-wkt.wkt")).section("with: ", 1);
    const QTemporaryDir folder;
    std::filesystem::copy(input("other-wkt.wkt"), folder.filePath("FILE").toStdString());
    QCOMPARE(QProcess::execute("sh", {"-c", "cd \"$0\" && " + command, folder.path()}), 0);
    QCOMPARE(statisticsOf(importDomain(folder.filePath("points.txt").toStdString())).area, 22.0);
  }

  void theRemedyForAbaqusWorks() {
    const QList<QByteArray> sections = bytesOf("other-inp.inp").split('*');
    const auto rowsOf = [&](int at) { return sections[at].mid(sections[at].indexOf('\n')).toStdString(); };
    const QTemporaryDir folder;
    const std::filesystem::path path = folder.path().toStdString();
    writeAtomically(path / "mesh.node", "6, 2" + rowsOf(2));
    writeAtomically(path / "mesh.ele", "4, 3" + rowsOf(3));
    QCOMPARE(statisticsOf(importDomain(path / "mesh.node")).area, 8.0);
    writeAtomically(path / "mesh.ele", "2, 4\n1, 1, 2, 5, 4\n2, 2, 3, 6, 5\n");
    QCOMPARE(statisticsOf(importDomain(path / "mesh.node")).area, 8.0);
  }
};

QTEST_GUILESS_MAIN(InputsTest)
#include "inputs_test.moc"
