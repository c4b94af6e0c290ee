#include "solver/io/import/domain_import.h"

#include "solver/base/errors.h"
#include "solver/base/os.h"
#include "solver/formula/spelling.h"
#include "solver/io/import/foreign.h"
#include "solver/io/import/formats.h"
#include "solver/io/import/xml.h"
#include "solver/io/input_file.h"
#include "solver/mesh/repair.h"

namespace wavebound {
namespace {

using namespace importing;

constexpr const char* readableFormats = "Gmsh, Triangle, FreeFEM, Medit, MFEM, VTK, VTU, SVG or DXF";

/// Many programs use these for meshes of their own, and none for a list of points.
constexpr std::string_view meshEndings =
    ".msh .mesh .grd .grid .gr3 .14 .inp .neu .vol .ucd .smesh .amdba .am_fmt .p3d .ir3 .diff .mail .ply2 "
    ".pos .x3d";

/// Any file with columns of numbers looks like a list of points, so a fault in it may mean another format.
ImportedDomain readLikelyPointList(const Source& source) {
  try {
    return readPointList(source);
  } catch (const InputError& error) {
    const std::string extension = source.extension();
    if (extension == ".csv" || extension == ".tsv") throw;
    if (isAmongWords(extension, meshEndings)) {
      source.refuse(std::string("This is no kind of ") + extension +
                    " file that Wavebound reads, or its top is damaged. Save it as " + readableFormats +
                    ", or as a list of points with x and y on each line.");
    }
    throw InputError(error.place(), error.cause() + " If the file is not a list of points, save it as " +
                                        readableFormats + ".");
  }
}

struct Format {
  bool (*recognises)(const Source&);
  ImportedDomain (*read)(const Source&);
};

/// Tried in order: formats that name themselves come before those that hold only numbers.
constexpr Format formats[] = {
    {isGmsh, readGmsh},
    {isLegacyVtk, readLegacyVtk},
    {isVtu, readVtu},
    {isMedit, readMedit},
    {isMfem, readMfem},
    {isDxf, readDxf},
    {isForeign, refuseForeign},
    {isSvg, readSvg},
    {isGeoScript, refuseGeoScript},
    {isTriangle, readTriangle},
    {isFreeFem, readFreeFem},
    {isPointList, readLikelyPointList},
};

ImportedDomain read(const Source& source) {
  if (trimmed(source.content()).empty()) source.refuse("The file is empty. Copy or export it again.");
  // Comments and titles may name other formats, so the way a file opens counts first.
  const std::string_view root = xmlRoot(source.content());
  if (root == "VTKFile") return readVtu(source);
  if (root == "svg") return readSvg(source);
  if (sameWord(source.content().substr(0, 14), "# vtk DataFile")) return readLegacyVtk(source);
  if (sameWord(Scanner(source, 0, '#').peek(), "MeshVersionFormatted")) return readMedit(source);
  for (const Format& format : formats) {
    if (format.recognises(source)) return format.read(source);
  }
  source.refuse(std::string("This is not a mesh or an outline that Wavebound reads. Save it as ") +
                readableFormats + ", or as a list of points with x and y on each line.");
}

}  // namespace

ImportedDomain meshDomain(RepairedMesh repaired) {
  Domain domain{.mesh = std::make_shared<const Mesh>(std::move(repaired.mesh))};
  if (repaired.labels != MeshLabels() || !repaired.labels.leftOut.empty())
    domain.labels = std::make_shared<const MeshLabels>(std::move(repaired.labels));
  return {std::move(domain), std::move(repaired.notes)};
}

ImportedDomain importDomain(const std::filesystem::path& file) { return importDomain(file, readBytes(file)); }

ImportedDomain importDomain(const std::filesystem::path& file, std::string bytes) {
  refuseForeignData(file, bytes);
  try {
    return read(Source(file, std::move(bytes)));
  } catch (const InputError& error) {
    // Geometry and meshing know nothing of files.
    if (!error.place().empty() && !error.place().starts_with("domain.shapes")) throw;
    throw InputError(os::textOf(file), error.cause());
  }
}

}  // namespace wavebound
