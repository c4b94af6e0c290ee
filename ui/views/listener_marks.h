#pragma once

#include <QColor>
#include <QPointF>
#include <optional>

#include "ui/document/listener_edits.h"

class QPainter;

namespace wavebound {

struct FieldLayout;

/// A probe or a cut as a view draws it. Only those in the plot have a colour and show their name.
struct ListenerMark {
  Listener listener;
  QColor colour;
};

void paintMarks(QPainter& painter, const std::vector<ListenerMark>& marks, const FieldLayout& layout);

/// A press of the mouse that takes hold of a mark, or that draws a new one.
class MarkDrag {
 public:
  /// Takes hold of the nearest probe or end of a cut within reach, or else of a cut's line if `lines` is set.
  static std::optional<MarkDrag> grab(const std::vector<ListenerMark>& marks, const FieldLayout& layout,
                                      QPointF at, bool lines);

  /// A probe, which becomes a cut if the mouse travels.
  static MarkDrag draw(const FieldLayout& layout, QPointF at);

  void moveTo(const FieldLayout& layout, QPointF at);

  /// One that is being drawn has no name.
  const Listener& listener() const { return listener_; }

 private:
  enum class Part { from, to, both };

  MarkDrag(const Listener& listener, Part part, QPointF at)
      : start_(listener), listener_(listener), part_(part), pressed_(at) {}

  Listener start_;
  Listener listener_;
  Part part_;
  QPointF pressed_;
  bool travelled_ = false;
};

}  // namespace wavebound
