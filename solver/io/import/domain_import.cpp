#include "solver/io/import/domain_import.h"

#include "solver/base/errors.h"
#include "solver/io/import/formats.h"
#include "solver/io/input_file.h"
#include "solver/mesh/repair.h"

namespace wavebound {
namespace {

using namespace importing;

/// A kind of file that is often tried and cannot be read.
struct Lookalike {
  std::string_view mark;
  const char* remedy;
};

constexpr const char* tracePicture =
    "This is a picture. Trace it in Inkscape (Path > Trace Bitmap) and save it as SVG.";
constexpr const char* convertMesh =
    "This mesh format is not read. If the mesh is flat, convert it, as with: meshio convert FILE mesh.vtu";

/// By their first bytes.
constexpr Lookalike foreignData[] = {
    {"PK\3\4", "This is a ZIP archive or a spreadsheet. Unpack it, or save the sheet as CSV."},
    {"\xD0\xCF\x11\xE0", "This is an Office document. Save the sheet as CSV."},
    {"\x1F\x8B", "This file is compressed with gzip. Unpack it, or save it as plain SVG."},
    {"AutoCAD Binary DXF", "This DXF file is binary. Save it as ASCII DXF."},
    {"%PDF", "This is a PDF document. Open it in Inkscape and save the outline as SVG."},
    {"\x89PNG", tracePicture},
    {"\xFF\xD8\xFF", tracePicture},
    {"\x89HDF", convertMesh},
    {{"\1\0\0\0", 4}, convertMesh},  // binary Medit
    {"OFF\n", convertMesh},
    {"    -1\n  ", convertMesh},  // I-DEAS universal
    {"(0 \"", convertMesh},       // Fluent, whose files end in .msh too
    {"(1 \"", convertMesh},
    {"ISO-10303", "This is a STEP model. Mesh a flat face of it with gmsh -2, and open the .msh file."},
    {"version https://git-lfs", "This is only a Git LFS pointer. Fetch the file with: git lfs pull"},
};

/// By words near their top.
constexpr Lookalike foreignText[] = {
    {"facet normal", convertMesh},
    {"end_header", convertMesh},
    {"\n*node", convertMesh},
    {"ndime=", convertMesh},
    {"\ngrid    ", convertMesh},  // Nastran
    {"<xdmf", convertMesh},
    {"<dolfin", convertMesh},
    {"<!doctype html", "This is a web page. Download the file itself, as with the page's Raw button."},
};

bool isGeoScript(const Source& source) {
  constexpr std::string_view commands[] = {"point(",     "point (",     "setfactory(", "surface(",
                                           "rectangle(", "rectangle (", "disk("};
  const auto isUsed = [&](std::string_view command) { return source.findNearTop(command).has_value(); };
  return source.extension() == ".geo" ||
         (source.findNearTop("};") && std::any_of(std::begin(commands), std::end(commands), isUsed));
}

/// The name as a shell would need it, since the user may paste the command.
std::string shellWord(const std::string& name) {
  const auto isPlain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '_' || c == '-';
  };
  std::string word = name.starts_with('-') ? "./" : "";
  if (std::all_of(name.begin(), name.end(), isPlain)) return word + name;
  for (const char character : name)
    word += character == '\'' ? std::string("'\\''") : std::string(1, character);
  return "'" + word + "'";
}

ImportedDomain refuseGeoScript(const Source& source) {
  std::filesystem::path name = source.file().filename();
  const std::string script = shellWord(name.string());
  name.replace_extension(source.extension() == ".msh" ? ".2d.msh" : ".msh");
  source.refuse(
      "This is a Gmsh script, not a mesh. Run this command and open the file that it writes: gmsh -2 " +
      script + " -o " + shellWord(name.string()));
}

const char* foreignRemedy(const Source& source) {
  if (source.isBinary() && source.content().starts_with("AC10"))
    return "This is a DWG drawing. Save it as ASCII DXF.";
  if (source.extension() == ".obj" || source.extension() == ".stl") return convertMesh;
  for (const auto& [mark, remedy] : foreignText) {
    if (source.findNearTop(mark)) return remedy;
  }
  return nullptr;
}

bool isForeign(const Source& source) { return foreignRemedy(source) != nullptr; }
ImportedDomain refuseForeign(const Source& source) { source.refuse(foreignRemedy(source)); }

constexpr const char* readableFormats = "Gmsh, Triangle, FreeFEM, Medit, MFEM, VTK, VTU, SVG or DXF";

/// Any file with columns of numbers looks like a list of points, so a fault in it may mean another format.
ImportedDomain readLikelyPointList(const Source& source) {
  try {
    return readPointList(source);
  } catch (const InputError& error) {
    const std::string extension = source.extension();
    if (extension == ".csv" || extension == ".tsv") throw;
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
  for (const Format& format : formats) {
    if (format.recognises(source)) return format.read(source);
  }
  source.refuse(std::string("This is not a mesh or an outline that Wavebound reads. Save it as ") +
                readableFormats + ", or as a list of points with x and y on each line.");
}

}  // namespace

ImportedDomain meshDomain(RepairedMesh repaired) {
  Domain domain{.mesh = std::make_shared<const Mesh>(std::move(repaired.mesh))};
  if (repaired.labels != MeshLabels())
    domain.labels = std::make_shared<const MeshLabels>(std::move(repaired.labels));
  return {std::move(domain), std::move(repaired.notes)};
}

ImportedDomain importDomain(const std::filesystem::path& file) { return importDomain(file, readBytes(file)); }

ImportedDomain importDomain(const std::filesystem::path& file, std::string bytes) {
  for (const auto& [mark, remedy] : foreignData) {
    if (bytes.starts_with(mark)) throw InputError(file.string(), remedy);
  }
  try {
    return read(Source(file, std::move(bytes)));
  } catch (const InputError& error) {
    // Geometry and meshing know nothing of files.
    if (!error.place().empty() && !error.place().starts_with("domain.shapes")) throw;
    throw InputError(file.string(), error.cause());
  }
}

}  // namespace wavebound
