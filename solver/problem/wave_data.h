#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/formula/formula.h"
#include "solver/problem/problem.h"

namespace wavebound {

/// The coefficients a and c in one part of the domain, with the keys that gave them.
struct Material {
  Formula a;
  Formula damping;
  std::string keyOfA;
  std::string keyOfDamping;
};

/// The function flux·n + rest on a wall, with its outward normal n.
struct WallCondition {
  Formula fluxX;
  Formula fluxY;
  Formula rest;

  Formula withNormal(Point normal) const {
    return Formula(normal.x) * fluxX + Formula(normal.y) * fluxY + rest;
  }
};

/// The left side of a wall's condition: u; a∂ₙu; a∂ₙu + √a u_t.
WallCondition conditionOf(WallKind kind, const Formula& u, const Formula& a);

Formula squareRoot(const Formula& formula);

/// The data of u_tt + c u_t − ∇·(a∇u) = f, u(0) = u₀, u_t(0) = u₁. Evaluate u0 and u1 at t = 0.
struct WaveData {
  Formula a;
  Formula f;
  Formula u0;
  Formula u1;
  std::optional<Formula> exact;
  std::vector<Material> materials;   ///< 0 is that of `data`, and 1 + i that of media[i]
  std::vector<WallCondition> walls;  ///< the value g of each entry of `walls`
};

/// A formula that is empty or only spaces was not given.
bool isBlank(std::string_view formula);

/// Whether the wall has a value other than 0.
bool isDriven(const Wall& wall);

/// "walls[2]" and "media[2]".
std::string keyOfWall(std::size_t index);
std::string keyOfMedium(std::size_t index);

/// With `exact`, f would differ from medium to medium. Throws InputError if it is given with such media.
void requireOneMaterialIfExact(const Problem& problem);

/// Parses the formulas, and derives f, u₀ and u₁ where `exact` is given. Throws InputError.
WaveData compileData(const Problem& problem);

/// Parses one formula with the problem's parameters. An InputError has `key` as its place.
Formula compileFormula(const Problem& problem, const std::string& key, const std::string& text);

}  // namespace wavebound
