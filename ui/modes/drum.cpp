#include "ui/modes/drum.h"

#include "solver/problem/keys.h"
#include "solver/problem/wave_data.h"
#include "solver/simulation/simulation.h"
#include "ui/base/key_words.h"
#include "ui/document/document.h"
#include "ui/run/outlines.h"

namespace wavebound {
namespace {

/// All that the modes and their notes depend on.
Problem drumOf(const Problem& problem) {
  Problem drum{.domain = problem.domain,
               .mesh = problem.mesh,
               .data = {.a = problem.data.a},
               .time = {.end = 1, .steps = 1},
               .walls = problem.walls,
               .media = problem.media};
  drum.mesh.strokes.clear();
  const auto blur = [](std::string& formula) { formula = isBlank(formula) || formula == "0" ? "" : "1"; };
  drum.data.damping = problem.data.damping;
  blur(drum.data.damping);
  for (Wall& wall : drum.walls) blur(wall.value);
  for (Medium& medium : drum.media) blur(medium.damping);
  for (const Parameter& parameter : problem.parameters) {
    if (mayUse(drum, parameter)) drum.parameters.push_back({parameter.name, parameter.value});
  }
  return drum;
}

void sketch(DrumModes& modes) {
  const DisplayMesh& display = *modes.found.display;
  const Box box = boundingBox(*display.mesh);
  const double scale = DrumModes::sketchSide / std::max(box.width(), box.height());
  const QSize size = QSizeF(scale * box.width(), scale * box.height()).toSize().expandedTo({1, 1});
  modes.sketchSize = size;
  modes.sketch.resize(static_cast<std::size_t>(size.width()) * size.height());
  for (const std::array<int, 3>& triangle : display.triangles) {
    std::array<Point, 3> corners;
    Box around;
    for (int i = 0; i < 3; ++i) {
      const Point point = display.points[triangle[i]];
      corners[i] = {scale * (point.x - box.low.x) - 0.5, scale * (box.high.y - point.y) - 0.5};
      around.include(corners[i]);
    }
    const double area = cross(corners[1] - corners[0], corners[2] - corners[0]);
    for (int y = static_cast<int>(std::ceil(around.low.y)); y <= around.high.y && y < size.height(); ++y) {
      for (int x = static_cast<int>(std::ceil(around.low.x)); x <= around.high.x && x < size.width(); ++x) {
        const Point pixel{1.0 * x, 1.0 * y};
        MeshPlace place{.points = triangle};
        for (int i = 0; i < 3; ++i)
          place.weights[i] = cross(corners[(i + 1) % 3] - pixel, corners[(i + 2) % 3] - pixel) / area;
        if (std::ranges::min(place.weights) > -1e-9) modes.sketch[y * size.width() + x] = place;
      }
    }
  }
}

}  // namespace

Drum::Drum(const Document* document) : document_(document) {
  connect(document, &Document::problemChanged, this, &Drum::follow);
  connect(&job_, &BackgroundJob::finished, this, &Drum::changed);
  connect(&job_, &BackgroundJob::failed, this, [this](const QString& message) {
    state_ = inWords(message);
    emit changed();
  });
}

void Drum::setCount(int count) {
  count_ = count;
  follow();
}

void Drum::follow() {
  const auto wanted =
      count_ > 0 ? std::optional(std::pair(drumOf(document_->problem()), count_)) : std::nullopt;
  if (wanted == asked_) return;
  if (!wanted || !asked_ || wanted->first != asked_->first) modes_.reset();
  asked_ = wanted;
  job_.cancel();
  if (!wanted) return emit changed();

  state_ = tr("Finding the modes…");
  job_.start([this, problem = wanted->first, count = count_](const BackgroundJob::Context& context) {
    auto modes = std::make_shared<DrumModes>();
    const auto onStage = [&](const std::string& stage) {
      context.post([this, stage] {
        state_ = QString::fromStdString(stage) + "…";
        emit changed();
      });
    };
    modes->found = findModes(problem, count, {.stop = context.stop, .onStage = onStage});
    modes->outlines = outlinesOf(*modes->found.base, *modes->found.layout);
    sketch(*modes);
    context.post([this, modes] {
      modes_ = modes;
      state_.clear();
    });
  });
  emit changed();
}

}  // namespace wavebound
