// Plain text and plain tables as LaTeX that needs no package.
#include <algorithm>
#include <array>

#include "solver/io/result_tables.h"

namespace wavebound {
namespace {

struct Spelling {
  std::string_view plain;
  std::string_view latex;
};

constexpr auto spellings = std::to_array<Spelling>({{"\\", "\\textbackslash{}"},
                                                    {"{", "\\{"},
                                                    {"}", "\\}"},
                                                    {"$", "\\$"},
                                                    {"&", "\\&"},
                                                    {"#", "\\#"},
                                                    {"%", "\\%"},
                                                    {"_", "\\_"},
                                                    {"^", "\\^{}"},
                                                    {"~", "\\~{}"},
                                                    {"<", "$<$"},
                                                    {">", "$>$"},
                                                    {"|", "$|$"},
                                                    {"[", "{[}"},
                                                    {"*", "$*$"},
                                                    {"\n", " "},
                                                    {"’", "'"},
                                                    {"–", "--"},
                                                    {"…", "\\ldots{}"},
                                                    {"−", "$-$"},
                                                    {"×", "$\\times$"},
                                                    {"·", "$\\cdot$"},
                                                    {"‖", "$\\|$"},
                                                    {"∂", "$\\partial$"},
                                                    {"∞", "$\\infty$"},
                                                    {"β", "$\\beta$"},
                                                    {"δ", "$\\delta$"},
                                                    {"η", "$\\eta$"},
                                                    {"θ", "$\\theta$"},
                                                    {"π", "$\\pi$"},
                                                    {"σ", "$\\sigma$"},
                                                    {"ω", "$\\omega$"},
                                                    {"Ω", "$\\Omega$"}});

constexpr std::array<std::string_view, 10> subscripts{"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};
constexpr std::array<std::string_view, 11> superscripts{"⁰", "¹", "²", "³", "⁴", "⁵",
                                                        "⁶", "⁷", "⁸", "⁹", "⁻"};

/// Takes the small digits at the front of the text, and returns them in plain type.
std::string takeDigits(std::string_view& text, std::span<const std::string_view> small) {
  for (std::string digits;;) {
    const auto found =
        std::ranges::find_if(small, [&](std::string_view each) { return text.starts_with(each); });
    if (found == small.end()) return digits.size() > 1 ? "{" + digits + "}" : digits;
    digits += std::string_view("0123456789-")[found - small.begin()];
    text.remove_prefix(found->size());
  }
}

}  // namespace

std::string latexText(std::string_view text) {
  std::string latex;
  while (!text.empty()) {
    const auto known =
        std::ranges::find_if(spellings, [&](const Spelling& each) { return text.starts_with(each.plain); });
    if (known != spellings.end()) {
      latex += known->latex;
      text.remove_prefix(known->plain.size());
    } else if (const std::string low = takeDigits(text, subscripts); !low.empty()) {
      latex.append("$_").append(low).append("$");
    } else if (const std::string high = takeDigits(text, superscripts); !high.empty()) {
      latex.append("$^").append(high).append("$");
    } else {
      latex += text.front();
      text.remove_prefix(1);
    }
  }
  return latex;
}

std::string latexTable(const std::vector<std::vector<std::string>>& rows) {
  std::string table =
      "\\noindent\\begin{tabular}{l" + std::string(rows.front().size() - 1, 'r') + "}\n\\hline\n";
  for (const std::vector<std::string>& row : rows) {
    for (const std::string& cell : row)
      table.append(&cell == row.data() ? "" : " & ").append(latexText(cell));
    table += &row == rows.data() ? " \\\\\n\\hline\\noalign{\\smallskip}\n" : " \\\\\n";
  }
  return table + "\\hline\n\\end{tabular}\n";
}

}  // namespace wavebound
