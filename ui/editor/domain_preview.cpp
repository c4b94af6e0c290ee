#include "ui/editor/domain_preview.h"

#include <QRegularExpression>

#include "solver/base/errors.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/wave_data.h"
#include "ui/document/domain_edits.h"
#include "ui/editor/shape_edits.h"

namespace wavebound {
namespace {

std::vector<Point> crossingsOf(const std::vector<Shape>& shapes) {
  std::vector<Point> places;
  for (const Shape& shape : shapes) {
    if (const auto* polygon = std::get_if<Polygon>(&shape.form)) {
      for (const Point place : selfCrossings(polygon->vertices)) places.push_back(place);
    }
  }
  return places;
}

std::shared_ptr<const PreviewMesh> previewOf(const Problem& problem, const std::stop_token& stop) {
  Mesh mesh = makeBaseMesh(problem.domain, problem.mesh, stop);
  auto preview = std::make_shared<PreviewMesh>();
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

/// Names a shape as the editor's list does, counting from 1.
QString describe(const InputError& error) {
  static const QRegularExpression shapeKey(R"(^domain\.shapes\[(\d+)\])");
  const auto match = shapeKey.match(QString::fromStdString(error.place()));
  return (match.hasMatch() ? QString("Shape %1: ").arg(match.captured(1).toInt() + 1) : QString()) +
         QString::fromStdString(error.cause());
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
  const Problem forMesh{.domain = problem.domain,
                        .mesh = {mesh.size, mesh.grid, mesh.cells, mesh.refine, mesh.degree}};
  if (meshed_ != forMesh) {
    meshed_ = forMesh;
    mesher_.cancel();
    mesh_.reset();
    fault_.clear();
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
    context.post([this, places = crossingsOf(problem.domain.shapes)] { crossings_ = places; });
    std::shared_ptr<const PreviewMesh> mesh;
    try {
      mesh = previewOf(problem, context.stop);
    } catch (const InputError& error) {
      throw std::runtime_error(describe(error).toStdString());
    }
    context.post([this, mesh] {
      mesh_ = mesh;
      emit changed();
    });
  });
}

}  // namespace wavebound
