#pragma once

#include <QString>

namespace wavebound {

/// A place in the problem file as the window calls it: "Method ▸ Scheme" for "method.scheme", "wall 3" for
/// "walls[2].where". Any other text stays as it is.
QString placeInWords(const QString& place);
/// A message of the solver, with each key in it replaced so.
QString inWords(const QString& message);
QString inWords(const std::string& message);

}  // namespace wavebound
