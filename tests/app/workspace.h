#pragma once

#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>
#include <map>
#include <vector>

namespace wavebound {

struct Outcome {
  int status = -1;  ///< −1 after a crash
  QString out;
  QString err;
};

/// A row of a CSV file by its column names. An empty cell is NaN.
using Row = std::map<QString, double>;

/// An empty folder in which the real program runs, with the problem "wave.json" in it.
class Workspace {
 public:
  Workspace();

  QString path(const QString& name) const { return folder_.filePath(name); }
  void write(const QString& name, const QByteArray& content) const;
  QByteArray read(const QString& name) const;
  QStringList list(const QString& folder) const;
  QJsonObject json(const QString& name) const;
  /// Empty unless every row is whole.
  std::vector<Row> table(const QString& name) const;

  /// Starts a line for the shell, in which `wavebound` is the program under test.
  void start(QProcess& process, const QString& line) const;
  static Outcome finish(QProcess& process);
  Outcome shell(const QString& line) const;

 private:
  QTemporaryDir folder_;
};

}  // namespace wavebound

/// Runs a line that must succeed, and shows its messages if it does not.
#define VERIFY_RUNS(workspace, line)                                                 \
  do {                                                                               \
    const Outcome ran = (workspace).shell(line);                                     \
    QVERIFY2(ran.status == 0, qPrintable(QString(line) + "\n" + ran.out + ran.err)); \
  } while (false)
