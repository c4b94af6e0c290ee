#include "solver/mesh/labels.h"

#include "solver/base/text.h"
#include "solver/formula/spelling.h"

namespace wavebound {

std::string describeLabel(int label, const std::string& name) {
  return std::to_string(label) + (name.empty() ? "" : " (" + quote(name) + ")");
}

std::string listLabels(std::vector<std::string> described) {
  constexpr int mostListed = 12;
  if (const auto more = std::ssize(described) - mostListed; more > 0) {
    described.resize(mostListed);
    described.push_back(formatCount(more) + " more");
  }
  return listWords(described, "and");
}

std::string whyNoWall(bool onCells) {
  return std::string(onCells ? "lies inside the domain"
                             : "marks lines that are no sides of cells, inside the domain or outside it") +
         ", and a wall must be part of the boundary. Cut a thin slit out of the domain there, or open the "
         "line "
         "with Gmsh's Crack plugin.";
}

std::string noteOnInnerLabels(const std::vector<std::string>& described) {
  return "Left out the edges of label" + std::string(described.size() == 1 ? " " : "s ") +
         listLabels(described) + " that are not on the boundary. A line inside the domain is no wall.";
}

}  // namespace wavebound
