#pragma once

#include <array>
#include <deque>
#include <span>
#include <vector>

#include "solver/guarantee/patch.h"
#include "solver/problem/layout.h"

namespace wavebound {

/// Neighbouring cells in groups, which are halved on demand. One enclosure then serves a whole group.
class CellGroups {
 public:
  struct Group {
    int begin = 0;
    int end = 0;
    Box box;
    double area = 0;
    Point reach;  ///< half the greatest width and height of a cell
    int firstHalf = 0;

    bool isOneCell() const { return end - begin == 1; }
  };
  static constexpr int all = 0;

  /// Of these cells, or of the whole mesh if there are none. The mesh must outlive this.
  CellGroups(const Mesh& mesh, std::span<const int> cells);

  const Mesh& mesh() const { return mesh_; }
  const Group& operator[](int group) const { return groups_[group]; }
  std::array<int, 2> halves(int group);

  /// The cell itself for a group of one, and otherwise the box.
  Patch patch(int group, Interval t = {}) const;
  int firstCell(int group) const { return members_[groups_[group].begin].cell; }
  template <class Visit>
  void forEachCell(int group, const Visit& visit) const {
    for (int i = groups_[group].begin; i < groups_[group].end; ++i) visit(members_[i].cell, members_[i].area);
  }

 private:
  struct Member {
    Box box;
    double area = 0;
    int cell = 0;
  };

  void addGroup(int begin, int end);

  const Mesh& mesh_;
  std::vector<Member> members_;
  std::deque<Group> groups_;
};

/// A group of cells or a part of one cell, during some time: what a search of the domain halves.
struct Tile {
  Patch patch;
  int group = -1;  ///< −1 within a cell
  int depth = 0;
  double urgency = 0;
};

/// Halves or quarters, in space and in time by turns. None if rounding allows no cut.
std::vector<Tile> partsOf(const Tile& tile, CellGroups& groups, bool inSpace, bool inTime);

/// The cells of a medium. As everywhere in this folder, no cells stand for the whole mesh.
struct MediumCells {
  int medium = 0;
  std::vector<int> cells;
};

/// Only the media that the mesh has.
std::vector<MediumCells> cellsByMedium(const Layout& layout);

}  // namespace wavebound
