#include "solver/formula/spelling.h"

#include <algorithm>
#include <array>

namespace wavebound {
namespace {

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Our keys and choices, with what books and other programs call them.
constexpr auto synonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"u1", "v0 v_0 v ut ut0 u_t u0t u0_t du0 dudt velocity"},
    {"u0", "initial displacement"},
    {"f", "source rhs force"},
    {"exact", "u solution"},
    {"end", "t tend t_end tmax t_max tfinal stop duration"},
    {"step", "dt k"},
    {"steps", "n nt nsteps"},
    {"size", "h hmax dx"},
    {"degree", "p order"},
    {"rectangle", "square box"},
    {"circle", "disc disk"},
    {"subtract", "cut hole difference"},
    {"add", "union"},
    {"fixed", "dirichlet clamped"},
    {"free", "neumann"},
    {"open", "absorbing abc"},
    {"walls", "boundary boundaries bc"},
});

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> distance(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& best = distance[i][j];
      best = i + j;
      if (i == 0 || j == 0) continue;
      const std::size_t replace = lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1;
      best = std::min({distance[i - 1][j] + 1, distance[i][j - 1] + 1, distance[i - 1][j - 1] + replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        best = std::min(best, distance[i - 2][j - 2] + 1);
      }
    }
  }
  return distance[a.size()][b.size()];
}

}  // namespace

bool isAmongWords(std::string_view word, std::string_view words) {
  std::string sought = " " + std::string(word) + " ";
  std::ranges::transform(sought, sought.begin(), lower);
  return (" " + std::string(words) + " ").find(sought) != std::string::npos;
}

std::string nearestWord(std::string_view word, const std::vector<std::string>& candidates) {
  for (const auto& [ours, others] : synonyms) {
    if (isAmongWords(word, others) && std::ranges::count(candidates, ours) > 0) return std::string(ours);
  }
  constexpr std::size_t longestWord = 60;
  std::string nearest;
  std::size_t least = longestWord;
  for (const std::string& candidate : candidates) {
    const std::size_t longer = std::max(word.size(), candidate.size());
    if (longer > longestWord) continue;
    const std::size_t distance = editDistance(word, candidate);
    const bool sameStem = std::min(word.size(), candidate.size()) >= 3 &&
                          (word.starts_with(candidate) || candidate.starts_with(word));
    // In a name of two letters, one other letter makes another name.
    if (distance < least && (3 * distance <= longer || sameStem)) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown;
  while (!text.empty() && shown.size() < longest) {
    const std::size_t size = characterSize(text);
    const auto first = static_cast<unsigned char>(text.front());
    const bool printable = size > 1 || (first >= 0x20 && first < 0x7F);
    shown += printable ? text.substr(0, size) : (first < 0x20 ? " " : "?");
    text.remove_prefix(size);
  }
  return '"' + shown + (text.empty() ? "\"" : "…\"");
}

std::string listWords(const std::vector<std::string>& words, std::string_view conjunction) {
  std::string list;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) list += i + 1 < words.size() ? ", " : " " + std::string(conjunction) + " ";
    list += words[i];
  }
  return list;
}

std::size_t characterSize(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  if (first < 0xC2 || first > 0xF4) return 1;
  const std::size_t size = first < 0xE0 ? 2 : (first < 0xF0 ? 3 : 4);
  const auto continues = [](char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; };
  return size <= text.size() && std::all_of(text.begin() + 1, text.begin() + size, continues) ? size : 1;
}

}  // namespace wavebound
