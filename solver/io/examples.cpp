#include "solver/io/examples.h"

#include <QDir>
#include <QFile>

#include "solver/io/problem_file.h"

namespace wavebound {
namespace {

std::vector<Example> readExamples() {
  std::vector<Example> examples;
  for (const QFileInfo& entry : QDir(":/examples").entryInfoList({"*.json"}, QDir::Files, QDir::Name)) {
    QFile file(entry.filePath());
    if (!file.open(QIODevice::ReadOnly)) throw std::runtime_error("A built-in example cannot be read.");
    Example example{entry.completeBaseName().section('-', 1).toStdString(), file.readAll().toStdString()};
    example.problem = namingFile(example.name, [&] { return parseProblem(example.text).problem; });
    examples.push_back(std::move(example));
  }
  return examples;
}

}  // namespace

const std::vector<Example>& builtInExamples() {
  static const std::vector<Example> examples = readExamples();
  return examples;
}

}  // namespace wavebound
