#include "tests/app/workspace.h"

#include <QDir>
#include <QJsonDocument>

#include "solver/io/output_file.h"

namespace wavebound {

Workspace::Workspace() {
  write("wave.json", R"json({
    "domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]},
    "mesh": {"grid": [6, 6]},
    "data": {"exact": "sin(pi*x)*sin(pi*y)*cos(2*t)"},
    "time": {"end": 0.5, "steps": 10}
  })json");
}

void Workspace::write(const QString& name, const QByteArray& content) const {
  writeAtomically(path(name).toStdString(), content.toStdString());
}

QByteArray Workspace::read(const QString& name) const {
  QFile file(path(name));
  return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QStringList Workspace::list(const QString& folder) const {
  return QDir(path(folder)).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot, QDir::Name);
}

QJsonObject Workspace::json(const QString& name) const {
  return QJsonDocument::fromJson(read(name)).object();
}

std::vector<Row> Workspace::table(const QString& name) const {
  QStringList lines = QString(read(name)).split('\n');
  if (!lines.takeLast().isEmpty() || lines.isEmpty()) return {};
  const QStringList columns = lines.takeFirst().split(',');
  std::vector<Row> rows;
  for (const QString& line : lines) {
    const QStringList cells = line.split(',');
    if (cells.size() != columns.size()) return {};
    Row& row = rows.emplace_back();
    for (qsizetype i = 0; i < cells.size(); ++i)
      row[columns[i]] = cells[i].isEmpty() ? qQNaN() : cells[i].toDouble();
  }
  return rows;
}

void Workspace::start(QProcess& process, const QString& line) const {
  QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
  environment.insert(
      "PATH", QFileInfo(environment.value("WAVEBOUND_PROGRAM")).path() + ":" + environment.value("PATH"));
  // The user's own settings stay out of it.
  for (const char* name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"}) environment.insert(name, path(".settings"));
  process.setProcessEnvironment(environment);
  process.setWorkingDirectory(folder_.path());
  process.start("bash", {"-c", line});
}

Outcome Workspace::finish(QProcess& process) {
  const bool ended = process.waitForFinished(600'000) && process.exitStatus() == QProcess::NormalExit;
  return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

Outcome Workspace::shell(const QString& line) const {
  QProcess process;
  start(process, line);
  return finish(process);
}

}  // namespace wavebound
