#include "ui/views/scene_renderer.h"

#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkLight.h>
#include <vtkLookupTable.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkTypeInt32Array.h>
#include <vtkUnsignedCharArray.h>

#include <numbers>
#include <numeric>

#include "solver/base/limits.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"
#include "ui/views/flat_colours.h"
#include "ui/views/surface_outlines.h"
#include "ui/views/vtk_canvas.h"

namespace wavebound {
namespace {

constexpr double surfaceHeight = 0.11;

vtkSmartPointer<vtkCellArray> cellArray(const std::vector<int>& indices, int perCell) {
  vtkNew<vtkTypeInt32Array> connectivity;
  std::copy(indices.begin(), indices.end(), connectivity->WritePointer(0, std::ssize(indices)));
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  cells->SetData(perCell, connectivity);
  return cells;
}

float* writable(vtkFloatArray* array, int components, std::size_t tuples) {
  array->SetNumberOfComponents(components);
  array->SetNumberOfTuples(static_cast<vtkIdType>(tuples));
  array->Modified();
  return array->GetPointer(0);
}

/// Unlit triangles.
struct Triangles {
  Triangles() {
    coordinates->SetNumberOfComponents(3);
    points->SetData(coordinates);
    data->SetPoints(points);
    mapper->SetInputData(data);
    actor->SetMapper(mapper);
    actor->GetProperty()->LightingOff();
    actor->ForceOpaqueOn();
  }

  void setGeometry(const std::vector<Point>& places, const std::vector<int>& indices,
                   const DomainUnits& units) const {
    float* out = writable(coordinates, 3, places.size());
    for (const Point& place : places) {
      const Point scaled = units.fromProblem(place);
      for (const double coordinate : {scaled.x, scaled.y, 0.0}) *out++ = static_cast<float>(coordinate);
    }
    points->Modified();
    data->SetPolys(cellArray(indices, 3));
  }

  std::shared_ptr<const DisplayMesh> display;
  vtkNew<vtkFloatArray> coordinates;
  vtkNew<vtkPoints> points;
  vtkNew<vtkPolyData> data;
  vtkNew<vtkPolyDataMapper> mapper;
  vtkNew<vtkActor> actor;
};

/// Triangles with a fraction of a colour map at each point.
struct Sheet : Triangles {
  Sheet() {
    data->GetPointData()->SetScalars(fractions);
    mapper->SetLookupTable(table);
    mapper->SetScalarRange(0, 1);
    mapper->InterpolateScalarsBeforeMappingOn();
  }

  void setMesh(const std::shared_ptr<const DisplayMesh>& mesh, const DomainUnits& units) {
    display = mesh;
    std::vector<int> indices;
    indices.reserve(3 * mesh->triangles.size());
    for (const auto& triangle : mesh->triangles)
      indices.insert(indices.end(), triangle.begin(), triangle.end());
    setGeometry(mesh->points, indices, units);
  }

  void setColours(const std::vector<double>& values, const Scene& scene) {
    float* out = writable(fractions, 1, values.size());
    for (const double value : values)
      *out++ = static_cast<float>(std::clamp(scene.colours.fraction(value), -8.0, 8.0));
    if (tableFor == std::pair(scene.colours.map, scene.dark)) return;
    tableFor = {scene.colours.map, scene.dark};
    table->SetNumberOfTableValues(shades);
    for (int i = 0; i < shades; ++i) {
      const QColor colour = colourAt(scene.colours.map, i / (shades - 1.0), scene.dark);
      table->SetTableValue(i, colour.redF(), colour.greenF(), colour.blueF());
    }
  }

  std::optional<std::pair<ColourMap, bool>> tableFor;
  vtkNew<vtkFloatArray> fractions;
  vtkNew<vtkLookupTable> table;
};

/// Triangles that share no point, each with its number as its colour. They are drawn once for a mesh and a
/// camera, and each frame only looks its colours up: in software, drawing them all again took most of the
/// window's time.
struct NumberedTriangles : Triangles {
  void setMesh(const std::shared_ptr<const DisplayMesh>& source, const DomainUnits& units) {
    static_assert(2 * limits::cells < RGB_MASK);
    display = source;
    views.clear();
    std::vector<Point> places;
    vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(3);
    unsigned char* out = colours->WritePointer(0, 9 * std::ssize(display->triangles));
    for (QRgb number = 0; number < display->triangles.size(); ++number) {
      for (const int corner : display->triangles[number]) {
        places.push_back(display->points[corner]);
        for (const int channel : {qRed(number), qGreen(number), qBlue(number)})
          *out++ = static_cast<unsigned char>(channel);
      }
    }
    std::vector<int> indices(places.size());
    std::iota(indices.begin(), indices.end(), 0);
    setGeometry(places, indices, units);
    data->GetPointData()->SetScalars(colours);
  }

  /// The numbers as seen with a scene's camera and size. The two views may differ in these.
  template <class Draw>
  QImage seenAs(const Scene& scene, const Draw& draw) {
    const Scene view{.camera = scene.camera, .viewHeight = scene.viewHeight, .pixels = scene.pixels};
    for (const auto& [known, numbers] : views) {
      if (known == view) return numbers;
    }
    if (views.size() == 2) views.erase(views.begin());
    return views.emplace_back(view, draw(view)).second;
  }

  std::vector<std::pair<Scene, QImage>> views;
};

/// Lifts a sheet to the values, with normals averaged over the triangles round each point.
void raise(Sheet& sheet, vtkFloatArray* normals, const std::vector<double>& values, double peak) {
  float* xyz = writable(sheet.coordinates, 3, values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    xyz[3 * i + 2] = static_cast<float>(surfaceHeight * values[i] / peak);
  sheet.points->Modified();
  float* sums = writable(normals, 3, values.size());
  std::fill_n(sums, 3 * values.size(), 0.0F);
  for (const auto& [a, b, c] : sheet.display->triangles) {
    std::array<float, 3> u{};
    std::array<float, 3> v{};
    for (int i = 0; i < 3; ++i) {
      u[i] = xyz[3 * b + i] - xyz[3 * a + i];
      v[i] = xyz[3 * c + i] - xyz[3 * a + i];
    }
    for (int i = 0; i < 3; ++i) {
      const float component = u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3];
      for (const int corner : {a, b, c}) sums[3 * corner + i] += component;
    }
  }
  for (float* normal = sums; normal < sums + 3 * values.size(); normal += 3) vtkMath::Normalize(normal);
  sheet.data->GetPointData()->SetNormals(normals);
}

vtkSmartPointer<vtkCellArray> surfaceLines(const DisplayMesh& display, const MeshEdges& edges, bool inner,
                                           bool boundary) {
  std::vector<int> indices;
  const auto add = [&](const std::vector<MeshEdges::Edge>& list) {
    for (const MeshEdges::Edge& edge : list) {
      for (int i = 0; i < display.subdivision; ++i) {
        indices.insert(indices.end(), {pointOnSide(display, edge, i), pointOnSide(display, edge, i + 1)});
      }
    }
  };
  if (boundary) add(edges.boundary);
  if (inner) add(edges.inner);
  return cellArray(indices, 2);
}

/// The walls by kind and the media's outlines on a raised surface, or else the bars of the driven walls.
struct Strokes : Triangles {
  void follow(const Sheet& sheet, const MeshEdges& edges, const Scene& scene, bool bars) {
    if (display != sheet.display) {
      display = sheet.display;
      outlines = scene.outlines ? SurfaceOutlines(*display, edges, *scene.outlines, bars) : SurfaceOutlines();
      std::vector<int> indices(outlines.endCount());
      std::iota(indices.begin(), indices.end(), 0);
      data->SetLines(cellArray(indices, 2));
    }
    if (scene.outlines)
      outlines.place(sheet.coordinates->GetPointer(0), writable(coordinates, 3, outlines.endCount()));
    points->Modified();
    const QColor ink =
        bars ? colourOf(Quantity::energyIn) : blend(themeColours().canvas, themeColours().text, 0.85);
    actor->GetProperty()->SetColor(ink.redF(), ink.greenF(), ink.blueF());
    actor->GetProperty()->SetLineWidth(
        std::max(1.0F, static_cast<float>(scene.pixels.height()) / (bars ? 130 : 400)));
    actor->SetPosition(0, 0, 0.002);
  }

  SurfaceOutlines outlines;
};

void aim(vtkCamera* camera, const Scene& scene) {
  constexpr double radians = std::numbers::pi / 180;
  constexpr double distance = 3;
  const bool flat = scene.surfacePeak == 0;
  const double azimuth = flat ? 0 : scene.camera.azimuthDegrees * radians;
  const double elevation = (flat ? 90 : scene.camera.elevationDegrees) * radians;
  const Point focus = scene.camera.focus;
  const Point towardsEye{std::sin(azimuth), -std::cos(azimuth)};
  const Point eye = focus + distance * std::cos(elevation) * towardsEye;
  const Point up = -std::sin(elevation) * towardsEye;
  camera->SetParallelProjection(flat);
  camera->SetPosition(eye.x, eye.y, distance * std::sin(elevation));
  camera->SetFocalPoint(focus.x, focus.y, 0);
  camera->SetViewUp(up.x, up.y, std::cos(elevation));
  camera->SetParallelScale(scene.viewHeight / 2);
  camera->SetViewAngle(2 * std::atan(scene.viewHeight / 2 / distance) / radians);
  camera->SetClippingRange(distance - 2, distance + 2);
}

}  // namespace

struct SceneRenderer::Parts {
  QImage draw(const Triangles& shown, const Scene& scene, const QColor& background) {
    for (const Triangles* each : all()) each->actor->SetVisibility(each == &shown);
    linesActor->SetVisibility(&shown == &surface);
    for (const Strokes* each : {&strokes, &bars})
      each->actor->SetVisibility(&shown == &surface && scene.outlines);
    canvas.renderer()->SetBackground(background.redF(), background.greenF(), background.blueF());
    aim(canvas.renderer()->GetActiveCamera(), scene);
    return canvas.render(scene.pixels);
  }

  std::array<const Triangles*, 2> all() const { return {&flat, &surface}; }

  NumberedTriangles flat;
  Sheet surface;
  Strokes strokes;
  Strokes bars;
  vtkNew<vtkFloatArray> normals;
  vtkNew<vtkPolyData> lines;
  vtkNew<vtkActor> linesActor;
  std::optional<bool> linesAreInner;
  MeshEdges edges;
  VtkCanvas canvas;  ///< last, so that it frees the others' graphics resources first
};

SceneRenderer::SceneRenderer() : parts_(std::make_unique<Parts>()) {
  vtkProperty* surface = parts_->surface.actor->GetProperty();
  surface->LightingOn();
  surface->SetAmbient(0.42);
  surface->SetDiffuse(0.66);
  surface->SetSpecular(0.15);
  surface->SetSpecularPower(30);
  vtkNew<vtkPolyDataMapper> linesMapper;
  linesMapper->SetInputData(parts_->lines);
  parts_->lines->SetPoints(parts_->surface.points);
  parts_->linesActor->SetMapper(linesMapper);
  parts_->linesActor->GetProperty()->LightingOff();
  parts_->linesActor->SetPosition(0, 0, 0.0012);

  vtkRenderer* renderer = parts_->canvas.renderer();
  for (const Triangles* each : parts_->all()) renderer->AddActor(each->actor);
  renderer->AddActor(parts_->linesActor);
  renderer->AddActor(parts_->strokes.actor);
  renderer->AddActor(parts_->bars.actor);
  vtkNew<vtkLight> light;
  light->SetLightTypeToCameraLight();
  light->SetPosition(-0.55, 0.7, 0.75);
  renderer->AddLight(light);
}

SceneRenderer::~SceneRenderer() = default;

const MeshEdges& SceneRenderer::edgesOf(const std::shared_ptr<const Mesh>& mesh) {
  if (parts_->edges.mesh != mesh) parts_->edges = MeshEdges(mesh);
  return parts_->edges;
}

QImage SceneRenderer::render(const Scene& scene) {
  Parts& parts = *parts_;
  parts.canvas.makeCurrent();
  const DisplayMesh& display = *scene.frame->display;
  const MeshEdges& edges = edgesOf(display.mesh);
  const DomainUnits units(edges.box);
  if (scene.surfacePeak == 0 || std::holds_alternative<Quantity>(scene.layer)) {
    if (parts.flat.display != scene.frame->display) parts.flat.setMesh(scene.frame->display, units);
    const auto draw = [&](const Scene& view) { return parts.draw(parts.flat, view, Qt::white); };
    return flatColours(parts.flat.seenAs(scene, draw), scene, units);
  }

  Sheet& sheet = parts.surface;
  if (sheet.display != scene.frame->display) {
    sheet.setMesh(scene.frame->display, units);
    parts.linesAreInner.reset();
  }
  const std::vector<double>& values = valuesOf(*scene.frame, scene.layer);
  sheet.setColours(values, scene);

  const ThemeColours& colours = themeColours();
  raise(sheet, parts.normals, values, scene.surfacePeak);
  parts.strokes.follow(sheet, edges, scene, false);
  parts.bars.follow(sheet, edges, scene, true);
  if (parts.linesAreInner != scene.surfaceLines)
    parts.lines->SetLines(surfaceLines(display, edges, scene.surfaceLines, !scene.outlines));
  parts.linesAreInner = scene.surfaceLines;
  const QColor line = blend(colours.canvas, colours.text, 0.6);
  parts.linesActor->GetProperty()->SetColor(line.redF(), line.greenF(), line.blueF());
  parts.linesActor->GetProperty()->SetLineWidth(
      std::max(1.0F, static_cast<float>(scene.pixels.height()) / 900));
  return parts.draw(sheet, scene, colours.canvas);
}

}  // namespace wavebound
