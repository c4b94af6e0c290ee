#include <QDirIterator>
#include <QProcess>
#include <QRegularExpression>
#include <QTest>

namespace {

/// Each folder may include only those before it.
const QStringList solverLayers{"base",       "formula",   "geometry", "mesh",      "problem",     "linear",
                               "fem",        "guarantee", "system",   "flux",      "collocation", "scheme",
                               "estimators", "bounds",    "adapt",    "enclosure", "simulation",  "io"};

const QStringList windowLayers{"theme", "base",   "document", "run",     "plot",  "views",  "bound", "modes",
                               "forms", "editor", "gallery",  "compare", "study", "export", "window"};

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
  if (file[0] == "app" || file[1].contains('.')) return true;
  if (file[0] == "ui")
    return windowLayers.contains(header[1]) &&
           windowLayers.indexOf(header[1]) <= windowLayers.indexOf(file[1]);
  return solverLayers.contains(header[1]) &&
         solverLayers.indexOf(header[1]) <= solverLayers.indexOf(file[1]) &&
         !strangers.contains(QPair<QString, QString>(file[1], header[1]));
}

/// The global symbols of each object file in a target's folder, by the folder of its source.
struct Symbols {
  QHash<QString, QStringList> definedIn;
  QList<QPair<QString, QStringList>> usedIn;

  void read(const QString& top, const QString& target) {
    const QDir objects(qEnvironmentVariable("WAVEBOUND_BINARY_DIR") + '/' + top + "/CMakeFiles/" + target +
                       ".dir");
    const QDir sources(qEnvironmentVariable("WAVEBOUND_SOURCE_DIR") + '/' + top);
    QStringList files;
    for (QDirIterator all(objects.path(), {"*.cpp.o"}, QDir::Files, QDirIterator::Subdirectories);
         all.hasNext();) {
      // A build folder may still hold the objects of sources that are gone.
      if (const QString file = objects.relativeFilePath(all.next()); sources.exists(file.chopped(2)))
        files << file;
    }
    QProcess nm;
    nm.setWorkingDirectory(objects.path());
    nm.start("nm", QStringList{"-gPA"} + files);
    nm.waitForFinished();
    for (const QString& line : QString(nm.readAllStandardOutput()).split('\n', Qt::SkipEmptyParts)) {
      const QStringList words = line.split(' ');
      const QStringList place = (top + '/' + words[0]).split('/');
      if (words[2] == "U") usedIn.append({words[1], place});
      if (QString("TDBR").contains(words[2])) definedIn[words[1]] = place;
    }
  }
};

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
    QVERIFY(!mayInclude({"ui", "plot"}, {"ui", "window"}));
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

  // A header can declare what a higher folder defines, which no include shows.
  void eachFolderCallsOnlyWhatItMayInclude() {
    Symbols symbols;
    symbols.read("solver", "wavebound_solver");
    symbols.read("ui", "wavebound_ui");
    int seen = 0;
    QStringList faults;
    for (const auto& [symbol, user] : symbols.usedIn) {
      const QStringList home = symbols.definedIn.value(symbol);
      if (home.isEmpty() || home[0] != user[0]) continue;
      ++seen;
      if (!mayInclude(user, home)) faults << user.join('/') + " uses " + symbol + " of " + home.join('/');
    }
    QVERIFY(seen > 500);
    QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
  }
};

QTEST_GUILESS_MAIN(LayersTest)
#include "layers_test.moc"
