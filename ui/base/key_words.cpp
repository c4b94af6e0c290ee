#include "ui/base/key_words.h"

#include <QMap>
#include <QRegularExpression>

#include "solver/problem/keys.h"
#include "ui/theme/term_style.h"

namespace wavebound {

namespace {

QString sectionOf(const Key& key) {
  static const QStringList advanced{"mesh.refine", "mesh.level", "method.beta", "estimator.c_omega"};
  if (key.section() == "enclosure") return "Advanced ▸ Own settings";
  if (advanced.contains(toText(key.name))) return "Advanced";
  if (key.section() == "adapt") return "Adaptivity";
  if (key.section().empty() || key.section() == "lesson") return "Title and notes";
  const QString section = toText(key.section());
  return section.front().toUpper() + section.mid(1);
}

}  // namespace

QString placeInWords(const QString& place) {
  if (const Key* key = findKey(place.toStdString())) return sectionOf(*key) + " ▸ " + toText(key->label);
  if (place.startsWith("parameters.")) return "the slider " + place.section('.', 1, 1);
  static const QMap<QString, QString> entries{{"walls", "wall"},
                                              {"media", "medium"},
                                              {"probes", "probe"},
                                              {"domain.shapes", "shape"},
                                              {"mesh.strokes", "brush stroke"}};
  static const QMap<QString, QString> parts{
      {"mesh.grid", "Mesh ▸ Grid"}, {"time.nodes", "Time ▸ Times"},         {"mesh.strokes", "Mesh ▸ Brush"},
      {"domain.shapes", "Domain"},  {"enclosure", "the true error’s band"}, {"adapt", "Adaptivity"}};
  const QString list = place.section('[', 0, 0);
  if (list != place && entries.contains(list))
    return entries[list] + ' ' + QString::number(place.section('[', 1).section(']', 0, 0).toInt() + 1);
  return parts.value(list, place);
}

QString inWords(const QString& message) {
  static const QRegularExpression key(
      R"(\b((mesh|data|time|method|estimator|adapt|enclosure)\.[a-z][a-z_0-9]*|(walls|media|probes|domain\.shapes)\[\d+\](\.[a-z]+)?))");
  QString text;
  QString section;
  static const QRegularExpression bareSection("^(enclosure|adapt|mesh|time|data|method|domain): ");
  qsizetype done = bareSection.match(message).capturedLength();
  for (const QRegularExpressionMatch& match : key.globalMatch(message)) {
    // Of several keys in one section, only the first names it.
    const QString words = placeInWords(match.captured());
    const QString own = words.section(" ▸ ", 0, -2);
    text += message.mid(done, match.capturedStart() - done) +
            (!own.isEmpty() && own == section ? words.section(" ▸ ", -1) : words);
    section = own;
    done = match.capturedEnd();
  }
  return text + message.mid(done);
}

QString inWords(const std::string& message) { return inWords(QString::fromStdString(message)); }

}  // namespace wavebound
