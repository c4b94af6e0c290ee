// Runs what the manual shows. In README.md and docs/*.md:
// - a line of an "sh" block that starts with `wavebound` runs, in order, in one folder for the page, after
//   `wavebound examples --out examples`; one that opens the window must name a sound problem;
// - a "json" block with a domain is a sound problem, and is saved there if the fence gives it a name;
// - a link to a file of the project leads somewhere.

#include <QDir>
#include <QRegularExpression>
#include <QTest>

#include "solver/io/input_file.h"
#include "solver/io/problem_file.h"
#include "solver/problem/check.h"
#include "tests/app/workspace.h"

namespace wavebound {
namespace {

QString faultOf(const QString& file) {
  try {
    requireSound(openProblem(file.toStdString()).problem);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

}  // namespace

class DocsTest : public QObject {
  Q_OBJECT

 private slots:
  void pageHolds_data() {
    QTest::addColumn<QString>("page");
    const QDir root(qEnvironmentVariable("WAVEBOUND_SOURCE_DIR"));
    QTest::newRow("README.md") << root.filePath("README.md");
    for (const QFileInfo& page : QDir(root.filePath("docs")).entryInfoList({"*.md"})) {
      QTest::newRow(qPrintable(page.fileName())) << page.filePath();
    }
  }

  void pageHolds() {
    QFETCH(const QString, page);
    const QString text = QString::fromStdString(readBytes(page.toStdString()));
    const Workspace space;
    VERIFY_RUNS(space, "rm wave.json && wavebound examples --out examples");
    for (const auto& block :
         QRegularExpression(R"((?ms)^ *```(\w*) *(\S*)\n(.*?)^ *```)").globalMatch(text)) {
      QString body = block.captured(3);
      if (block.captured(1) == "json" && body.contains("\"domain\"")) {
        const QString name = block.captured(2).isEmpty() ? "unnamed.json" : block.captured(2);
        space.write(name, body.toUtf8());
        QCOMPARE(faultOf(space.path(name)), "");
      }
      if (block.captured(1) != "sh") continue;
      body.replace("\\\n", "");
      for (const auto& line :
           QRegularExpression(R"((?m)^ *(?:build/bin/)?(wavebound\b.*))").globalMatch(body)) {
        const QString command = line.captured(1);
        const auto window =
            QRegularExpression(R"(^wavebound( +--run)?( +(\S+\.\w+))?( +--run)? *(#.*)?$)").match(command);
        if (!window.hasMatch()) {
          VERIFY_RUNS(space, command);
        } else if (!window.captured(3).isEmpty()) {
          QCOMPARE(faultOf(space.path(window.captured(3))), "");
        }
      }
    }
    for (const auto& link : QRegularExpression(R"(\]\(([\w./-]+\.\w+)(#[\w-]*)?\))").globalMatch(text)) {
      QVERIFY2(QFileInfo(page).dir().exists(link.captured(1)), qPrintable(link.captured(1)));
    }
  }
};

}  // namespace wavebound

QTEST_GUILESS_MAIN(wavebound::DocsTest)
#include "docs_test.moc"
