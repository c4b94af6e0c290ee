#pragma once

#include "solver/io/import/curves.h"
#include "solver/io/import/scanner.h"

namespace wavebound::importing {

/// An entity or a table entry of a DXF file: its type, and the pairs of group code and value that follow.
class DxfRecord {
 public:
  struct Group {
    int code;
    std::string_view value;
  };

  DxfRecord(const Source& source, std::string_view type) : source_(&source), type_(type) {
    groups_.reserve(8);  // enough for a line
  }

  std::string_view type() const { return type_; }
  bool is(std::string_view type) const { return sameWord(type_, type); }
  const std::vector<Group>& groups() const { return groups_; }
  void add(Group group) { groups_.push_back(group); }
  /// A record of the same type and place in the file, without groups.
  DxfRecord blank() const { return {*source_, type_}; }

  std::string_view text(int code) const;
  double number(const Group& group) const;
  double number(int code, double otherwise = 0) const;
  int integer(int code) const { return static_cast<int>(std::clamp(number(code), -1e9, 1e9)); }
  /// x has this code, and y the one ten higher.
  Point point(int code) const { return {number(code), number(code + 10)}; }
  std::vector<double> numbers(int code) const;
  std::vector<Point> points(int code) const;
  /// From the entity's own coordinates to the drawing's. CAD programs mirror by turning the plane over.
  Transform plane() const;

  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  const Source* source_;
  std::string_view type_;
  std::vector<Group> groups_;
};

/// The records of the tables, blocks and entities sections, with those that open and close the sections.
std::vector<DxfRecord> dxfRecords(const Source& source, std::size_t start);

}  // namespace wavebound::importing
