#include <QDirIterator>
#include <QRegularExpression>
#include <QTest>

namespace {

/// Each folder may include only those before it.
const QStringList solverLayers{"base",  "formula",   "geometry",   "mesh",   "problem",    "linear",
                               "fem",   "guarantee", "system",     "scheme", "estimators", "bounds",
                               "adapt", "enclosure", "simulation", "io"};

/// Pairs that the order would allow, but that must stay apart.
const QList<QPair<QString, QString>> strangers{
    {"enclosure", "estimators"}, {"enclosure", "bounds"}, {"enclosure", "adapt"}, {"enclosure", "scheme"}};

/// Those of the solver's folders that the window and the command line may include.
const QStringList offered{"base", "formula", "geometry", "mesh", "problem", "simulation", "io"};

bool mayInclude(const QStringList& file, const QStringList& header) {
  const QStringList tops{"solver", "ui", "app"};
  if (!tops.contains(header[0])) {
    const bool toolkit = header[0].startsWith('Q') || header[0].startsWith("vtk");
    return !toolkit || file[0] != "solver" || (file[1] == "io" && !header[0].startsWith("vtk"));
  }
  if (header[0] != file[0])
    return tops.indexOf(header[0]) < tops.indexOf(file[0]) &&
           (header[0] != "solver" || offered.contains(header[1]));
  if (file[0] != "solver") return true;
  return solverLayers.contains(header[1]) &&
         solverLayers.indexOf(header[1]) <= solverLayers.indexOf(file[1]) &&
         !strangers.contains(QPair<QString, QString>(file[1], header[1]));
}

}  // namespace

class LayersTest : public QObject {
  Q_OBJECT

 private slots:
  void knowsAForbiddenInclude() {
    QVERIFY(mayInclude({"solver", "bounds"}, {"solver", "scheme"}));
    QVERIFY(!mayInclude({"solver", "scheme"}, {"solver", "estimators"}));
    QVERIFY(!mayInclude({"solver", "system"}, {"solver", "scheme"}));
    QVERIFY(!mayInclude({"solver", "fem"}, {"QString"}));
    QVERIFY(!mayInclude({"solver", "io"}, {"ui", "run"}));
    QVERIFY(!mayInclude({"ui", "plot"}, {"solver", "bounds"}));
  }

  void eachFolderIncludesOnlyWhatItMay() {
    const QDir root(qEnvironmentVariable("WAVEBOUND_SOURCE_DIR"));
    const QRegularExpression include("^#include [<\"]([^>\"]+)", QRegularExpression::MultilineOption);
    int seen = 0;
    QStringList faults;
    for (const char* top : {"solver", "ui", "app"}) {
      for (QDirIterator files(root.filePath(top), {"*.h", "*.cpp"}, QDir::Files,
                              QDirIterator::Subdirectories);
           files.hasNext();) {
        QFile file(files.next());
        QVERIFY(file.open(QIODevice::ReadOnly));
        const QString path = root.relativeFilePath(file.fileName());
        for (const QRegularExpressionMatch& match : include.globalMatch(QString::fromUtf8(file.readAll()))) {
          ++seen;
          if (!mayInclude(path.split('/'), match.captured(1).split('/')))
            faults << path + " includes " + match.captured(1);
        }
      }
    }
    QVERIFY(seen > 500);
    QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
  }
};

QTEST_GUILESS_MAIN(LayersTest)
#include "layers_test.moc"
