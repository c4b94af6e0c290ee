#include "ui/editor/domain_preview.h"

#include <QRegularExpression>

#include "solver/base/errors.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/wave_data.h"
#include "ui/document/domain_edits.h"
#include "ui/editor/shape_edits.h"
#include "ui/views/outline_painting.h"

namespace wavebound {
namespace {

std::vector<Point> crossingsOf(const Problem& problem) {
  std::vector<Shape> shapes = problem.domain.shapes;
  for (const Medium& medium : problem.media) shapes.push_back(medium.shape.value_or(Shape()));
  std::vector<Point> places;
  for (const Shape& shape : shapes) {
    if (const auto* polygon = std::get_if<Polygon>(&shape.form)) {
      for (const Point place : selfCrossings(polygon->vertices)) places.push_back(place);
    }
  }
  return places;
}

std::shared_ptr<const PreviewMesh> previewOf(const Problem& problem, const std::stop_token& stop) {
  Mesh mesh = makeBaseMesh(problem, stop);
  auto preview = std::make_shared<PreviewMesh>();
  preview->wallsAndMedia = outlinesOf(mesh, layOut(problem, mesh, stop));
  preview->type = mesh.type;
  preview->statistics = measure(mesh);
  throwIfCancelled(stop);
  const std::vector<int> opposite = oppositeSides(mesh);
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] > side) continue;
    (opposite[side] < 0 ? preview->boundaryEdges : preview->innerEdges)
        .push_back({mesh.corners[side], mesh.corners[mesh.nextSide(side)]});
  }
  if (problem.domain.mesh) preview->outline = outlineShapes(*problem.domain.mesh);
  preview->vertices = std::move(mesh.vertices);
  return preview;
}

/// Names a shape or a medium as the editor's list does, counting from 1.
QString describe(const InputError& error, const Problem& problem) {
  static const QRegularExpression entryKey(R"(^(domain\.shapes|media|walls)\[(\d+)\])");
  const auto match = entryKey.match(QString::fromStdString(error.place()));
  QString cause = QString::fromStdString(error.cause());
  if (!match.hasMatch()) return cause;
  const int index = match.captured(2).toInt();
  if (match.captured(1) != "walls")
    return QString("%1 %2: %3")
        .arg(match.captured(1) == "media" ? "Medium" : "Shape")
        .arg(index + 1)
        .arg(cause);
  const Wall& wall = problem.walls[index];
  const QString kind = nameOf(static_cast<LineKind>(wall.kind));
  if (wall.shape && wall.where.empty() && match.captured() == QString::fromStdString(error.place()))
    return QString("The %1 wall of shape %2 is no longer on the boundary.").arg(kind).arg(*wall.shape + 1);
  return QString("The %1 wall in %2: %3").arg(kind, match.captured(), cause);
}

DataPicture pictureOf(const Problem& problem, const Box& box, const std::stop_token& stop) {
  constexpr int side = 160;
  const WaveData data = compileData(problem);
  const double end = problem.time.nodes.empty() ? problem.time.end : problem.time.nodes.back();
  // The largest size over these times, with the largest of all scaled to 1.
  const auto sample = [&](const Formula& formula, std::initializer_list<double> times) {
    std::vector<double> sizes(side * side);
    for (int pixel = 0; pixel < side * side && !formula.constant(); ++pixel) {
      throwIfCancelled(stop);
      const int row = pixel / side;
      for (const double time : times) {
        const double value = formula(box.low.x + (pixel % side + 0.5) / side * box.width(),
                                     box.high.y - (row + 0.5) / side * box.height(), time);
        if (std::isfinite(value)) sizes[pixel] = std::max(sizes[pixel], std::abs(value));
      }
    }
    const double largest = std::ranges::max(sizes);
    for (double& size : sizes) size = largest > 1e-12 ? size / largest : 0;
    return sizes;
  };
  const std::vector<double> displacement = sample(data.u0, {0});
  const std::vector<double> source =
      sample(data.exact ? Formula() : data.f, {0.013 * end, 0.137 * end, 0.59 * end});
  QImage image(side, side, QImage::Format_ARGB32);
  for (int pixel = 0; pixel < side * side; ++pixel) {
    QColor colour(source[pixel] > displacement[pixel] ? 0x00A078 : 0xF07830);
    colour.setAlphaF(static_cast<float>(0.85 * std::max(source[pixel], displacement[pixel])));
    image.setPixelColor(pixel % side, pixel / side, colour);
  }
  return {image, box};
}

}  // namespace

DomainPreview::DomainPreview(QObject* parent) : QObject(parent) {
  delay_.setSingleShot(true);
  delay_.setInterval(60);
  connect(&delay_, &QTimer::timeout, this, &DomainPreview::startMeshing);
  connect(&mesher_, &BackgroundJob::failed, this, [this](const QString& message) {
    fault_ = message;
    emit changed();
  });
  connect(&sampler_, &BackgroundJob::failed, this, [this] {
    data_ = {};  // the form shows the fault
    emit changed();
  });
}

void DomainPreview::follow(const Problem& problem) {
  const MeshSettings& mesh = problem.mesh;
  Problem forMesh{.domain = problem.domain,
                  .mesh = {mesh.size, mesh.grid, mesh.cells, mesh.refine, mesh.degree},
                  .walls = problem.walls};
  // It matters only whether a wall is driven.
  for (Wall& wall : forMesh.walls) wall.value = isBlank(wall.value) ? "" : "t";
  for (const Medium& medium : problem.media) forMesh.media.push_back({medium.shape, medium.label});
  if (std::ranges::any_of(problem.walls, [](const Wall& wall) { return !wall.where.empty(); }))
    forMesh.parameters = problem.parameters;
  if (meshed_ != forMesh) {
    meshed_ = forMesh;
    mesher_.cancel();
    mesh_.reset();
    fault_.clear();
    faultyEntry_.clear();
    crossings_.clear();
    delay_.start();
    emit changed();
  }

  const Box box = boundingBox(problem.domain);
  const Problem forData{.domain = {{{Rectangle{box.low, box.high}}}},
                        .parameters = problem.parameters,
                        .data = problem.data,
                        .time = problem.time};
  if (sampled_ == forData) return;
  sampled_ = forData;
  sampler_.start([this, forData, box](const BackgroundJob::Context& context) {
    context.post([this, picture = box.empty() ? DataPicture() : pictureOf(forData, box, context.stop)] {
      data_ = picture;
      emit changed();
    });
  });
}

void DomainPreview::suspend() {
  delay_.stop();
  mesher_.cancel();
  sampler_.cancel();
  meshed_.reset();
  sampled_.reset();
  mesh_.reset();
}

void DomainPreview::startMeshing() {
  mesher_.start([this, problem = *meshed_](const BackgroundJob::Context& context) {
    context.post([this, places = crossingsOf(problem)] { crossings_ = places; });
    std::shared_ptr<const PreviewMesh> mesh;
    try {
      mesh = previewOf(problem, context.stop);
    } catch (const InputError& error) {
      if (error.place().starts_with("walls[") || error.place().starts_with("media["))
        context.post([this, key = error.place().substr(0, error.place().find('.'))] { faultyEntry_ = key; });
      throw std::runtime_error(describe(error, problem).toStdString());
    }
    context.post([this, mesh] {
      mesh_ = mesh;
      emit changed();
    });
  });
}

}  // namespace wavebound
