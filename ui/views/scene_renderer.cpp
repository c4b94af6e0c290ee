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

#include <numbers>

#include "ui/theme/theme.h"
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

/// Triangles with a fraction of a colour map at each point.
struct Sheet {
  Sheet() {
    coordinates->SetNumberOfComponents(3);
    points->SetData(coordinates);
    data->SetPoints(points);
    data->GetPointData()->SetScalars(fractions);
    mapper->SetInputData(data);
    mapper->SetLookupTable(table);
    mapper->SetScalarRange(0, 1);
    mapper->InterpolateScalarsBeforeMappingOn();
    actor->SetMapper(mapper);
    actor->GetProperty()->LightingOff();
    actor->ForceOpaqueOn();
  }

  void setPoints(const std::vector<Point>& places, const DomainUnits& units) const {
    float* out = writable(coordinates, 3, places.size());
    for (const Point& place : places) {
      const Point scaled = units.fromProblem(place);
      for (const double coordinate : {scaled.x, scaled.y, 0.0}) *out++ = static_cast<float>(coordinate);
    }
    points->Modified();
  }

  void setTriangles(const DisplayMesh& mesh, const DomainUnits& units) const {
    std::vector<int> indices;
    indices.reserve(3 * mesh.triangles.size());
    for (const auto& triangle : mesh.triangles)
      indices.insert(indices.end(), triangle.begin(), triangle.end());
    setPoints(mesh.points, units);
    data->SetPolys(cellArray(indices, 3));
  }

  /// Cells that share no point, so that each has one colour.
  void setSeparateCells(const Mesh& mesh, const DomainUnits& units) const {
    std::vector<Point> places;
    std::vector<int> indices;
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
      const int first = static_cast<int>(places.size());
      for (const int corner : mesh.cell(cell)) places.push_back(mesh.vertices[corner]);
      for (int i = 2; i < mesh.cornersPerCell(); ++i)
        indices.insert(indices.end(), {first, first + i - 1, first + i});
    }
    setPoints(places, units);
    data->SetPolys(cellArray(indices, 3));
  }

  void setColours(const std::vector<double>& values, int repeats, const Scene& scene) {
    constexpr int shades = 255;  // odd, so that zero has a shade of its own
    float* out = writable(fractions, 1, values.size() * repeats);
    for (const double value : values) {
      out =
          std::fill_n(out, repeats, static_cast<float>(std::clamp(scene.colours.fraction(value), -8.0, 8.0)));
    }
    if (tableFor == std::pair(scene.colours.map, scene.dark)) return;
    tableFor = {scene.colours.map, scene.dark};
    table->SetNumberOfTableValues(shades);
    for (int i = 0; i < shades; ++i) {
      const QColor colour = colourAt(scene.colours.map, i / (shades - 1.0), scene.dark);
      table->SetTableValue(i, colour.redF(), colour.greenF(), colour.blueF());
    }
  }

  std::shared_ptr<const DisplayMesh> display;
  std::optional<std::pair<ColourMap, bool>> tableFor;
  vtkNew<vtkFloatArray> coordinates;
  vtkNew<vtkFloatArray> fractions;
  vtkNew<vtkPoints> points;
  vtkNew<vtkPolyData> data;
  vtkNew<vtkLookupTable> table;
  vtkNew<vtkPolyDataMapper> mapper;
  vtkNew<vtkActor> actor;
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

/// The display point that lies `along` subdivisions from the start of a cell's side.
int pointOnSide(const DisplayMesh& display, MeshEdges::Edge edge, int along) {
  const int n = display.subdivision;
  const int back = n - along;
  const bool triangle = display.mesh->type == CellType::triangle;
  using Places = std::array<std::array<int, 2>, 4>;
  const auto [i, j] = (triangle ? Places{{{along, 0}, {back, along}, {0, back}}}
                                : Places{{{along, 0}, {n, along}, {back, n}, {0, back}}})[edge.side];
  const int rowStart = j * (n + 1) - (triangle ? j * (j - 1) / 2 : 0);
  return display.lattice[edge.cell * display.pointsPerCell + rowStart + i];
}

vtkSmartPointer<vtkCellArray> surfaceLines(const DisplayMesh& display, const MeshEdges& edges, bool inner) {
  std::vector<int> indices;
  const auto add = [&](const std::vector<MeshEdges::Edge>& list) {
    for (const MeshEdges::Edge& edge : list) {
      for (int i = 0; i < display.subdivision; ++i) {
        indices.insert(indices.end(), {pointOnSide(display, edge, i), pointOnSide(display, edge, i + 1)});
      }
    }
  };
  add(edges.boundary);
  if (inner) add(edges.inner);
  return cellArray(indices, 2);
}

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
  Sheet field;
  Sheet cells;
  Sheet surface;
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
  for (Sheet* sheet : {&parts_->field, &parts_->cells, &parts_->surface}) renderer->AddActor(sheet->actor);
  renderer->AddActor(parts_->linesActor);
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
  const bool perCell = std::holds_alternative<Quantity>(scene.layer);
  const bool raised = scene.surfacePeak > 0;
  Sheet& sheet = perCell ? parts.cells : raised ? parts.surface : parts.field;
  if (sheet.display != scene.frame->display) {
    sheet.display = scene.frame->display;
    if (perCell) {
      sheet.setSeparateCells(*display.mesh, DomainUnits(edges.box));
    } else {
      sheet.setTriangles(display, DomainUnits(edges.box));
    }
    if (raised) parts.linesAreInner.reset();
  }
  const std::vector<double>& values = valuesOf(*scene.frame, scene.layer);
  sheet.setColours(values, perCell ? display.mesh->cornersPerCell() : 1, scene);

  const ThemeColours& colours = themeColours();
  if (raised) {
    raise(sheet, parts.normals, values, scene.surfacePeak);
    if (parts.linesAreInner != scene.surfaceLines)
      parts.lines->SetLines(surfaceLines(display, edges, scene.surfaceLines));
    parts.linesAreInner = scene.surfaceLines;
    const QColor line = blend(colours.canvas, colours.text, 0.6);
    parts.linesActor->GetProperty()->SetColor(line.redF(), line.greenF(), line.blueF());
    parts.linesActor->GetProperty()->SetLineWidth(
        std::max(1.0F, static_cast<float>(scene.pixels.height()) / 900));
  }
  for (Sheet* each : {&parts.field, &parts.cells, &parts.surface}) each->actor->SetVisibility(each == &sheet);
  parts.linesActor->SetVisibility(raised);
  vtkRenderer* renderer = parts.canvas.renderer();
  renderer->SetBackground(colours.canvas.redF(), colours.canvas.greenF(), colours.canvas.blueF());
  aim(renderer->GetActiveCamera(), scene);
  return parts.canvas.render(scene.pixels);
}

}  // namespace wavebound
