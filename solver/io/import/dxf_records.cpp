#include "solver/io/import/dxf_records.h"

#include "solver/base/text.h"
#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

constexpr int mostRecords = 1'000'000;

/// False for the group codes of handles, class names and an application's own data.
bool mayMatter(std::int64_t code) {
  return (code > 0 && code < 300 && code != 5 && code != 100 && code != 102) || code == 410;
}

}  // namespace

std::string_view DxfRecord::text(int code) const {
  for (const Group& group : groups_) {
    if (group.code == code) return group.value;
  }
  return {};
}

double DxfRecord::number(const Group& group) const {
  if (const auto value = toNumber(group.value)) return *value;
  source_->refuseAt(group.value.data() - source_->content().data(),
                    "Expected a number, but found " + excerpt(group.value) + ". Export the drawing again.");
}

double DxfRecord::number(int code, double otherwise) const {
  const std::string_view value = text(code);
  return value.empty() ? otherwise : number({code, value});
}

std::vector<double> DxfRecord::numbers(int code) const {
  std::vector<double> values;
  for (const Group& group : groups_) {
    if (group.code == code) values.push_back(number(group));
  }
  return values;
}

std::vector<Point> DxfRecord::points(int code) const {
  std::vector<Point> values;
  for (const Group& group : groups_) {
    if (group.code == code) values.push_back({number(group), 0});
    if (group.code == code + 10 && !values.empty()) values.back().y = number(group);
  }
  return values;
}

Transform DxfRecord::plane() const {
  const double upwards = number(230, 1);
  if (length(point(210)) > 1e-6 * std::abs(upwards)) {
    refuse("This " + excerpt(type_) + " does not lie in the xy plane. Export a flat 2D drawing.");
  }
  return Transform::scale(upwards < 0 ? -1 : 1, 1);
}

void DxfRecord::refuse(const std::string& cause) const {
  source_->refuseAt(type_.data() - source_->content().data(), cause);
}

std::vector<DxfRecord> dxfRecords(const Source& source, std::size_t start) {
  Scanner in(source, start);
  std::vector<DxfRecord> records;
  bool inSection = false;
  bool wanted = false;
  bool hasEntities = false;
  std::int64_t pointsOfEntity = 0;
  while (!in.atEnd()) {
    const std::int64_t code = in.integer();
    in.line();
    const std::string_view value = trimmed(in.line());
    if (code == 0 && sameWord(value, "EOF")) break;
    if (code == 0 && !sameWord(value, "VERTEX")) pointsOfEntity = 0;
    if ((code == 10 || code == 11) && wanted) requireFewVertices(++pointsOfEntity);
    if (code == 0 && sameWord(value, "SECTION")) {
      inSection = wanted = true;
      records.emplace_back(source, value);
    } else if (code == 0 && sameWord(value, "ENDSEC")) {
      inSection = wanted = false;
    } else if (wanted && code == 0) {
      if (std::ssize(records) == mostRecords) {
        source.refuse("The drawing passes the limit of " + formatCount(mostRecords) +
                      " entities. Export only the outline.");
      }
      records.emplace_back(source, value);
    } else if (wanted && mayMatter(code)) {
      records.back().add({static_cast<int>(code), value});
      if (code != 2 || !records.back().is("SECTION")) continue;
      hasEntities |= sameWord(value, "ENTITIES");
      wanted = sameWord(value, "TABLES") || sameWord(value, "BLOCKS") || sameWord(value, "ENTITIES");
    }
  }
  if (inSection || !hasEntities) source.refuseCutShort();
  return records;
}

}  // namespace wavebound::importing
