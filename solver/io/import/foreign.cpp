#include "solver/io/import/foreign.h"

#include "solver/base/errors.h"
#include "solver/base/os.h"

namespace wavebound::importing {
namespace {

struct Lookalike {
  std::string_view mark;
  std::string_view kind;
  std::string_view remedy;
};

constexpr std::string_view trace = "Trace it in Inkscape (Path > Trace Bitmap) and save it as SVG.";
constexpr std::string_view inkscape = "Open it in Inkscape and save the outline as SVG.";
constexpr std::string_view meshio = "If it is flat, convert it with: meshio convert FILE mesh.vtu";
constexpr std::string_view meshioFluent =
    "If it is flat, convert it with: meshio convert -i ansys FILE mesh.vtu";
constexpr std::string_view gmshUnv = "Convert it with: gmsh FILE.unv -0 -o mesh.msh";
constexpr std::string_view gmshNastran = "Convert it with: gmsh FILE.bdf -0 -o mesh.msh";
constexpr std::string_view gmshFace = "Mesh a flat face of it with gmsh -2, and open the .msh file.";
constexpr std::string_view jigsaw =
    "Save a mesh as VTK with jigsawpy.savevtk, or write an outline as a CSV file, with x and y on each line.";
constexpr std::string_view asDxf =
    "Export its geometry as DXF, or write the outline as a CSV file with x and y on each line.";
constexpr std::string_view byHand =
    "Copy the rows under *Node into mesh.node, below a first line \"N, 2\" for N nodes. Copy those under "
    "*Element "
    "into mesh.ele, below \"M, 3\" for M triangles or \"M, 4\" for quadrilaterals. Then open mesh.node.";
constexpr std::string_view pairs =
    "List its points with: grep -oE '[-+.0-9][-+.0-9eE]* +[-+.0-9][-+.0-9eE]*' FILE > points.txt";
constexpr std::string_view asPoints = "Write the outline as a CSV file, with x and y on each line.";

/// By their first bytes.
constexpr Lookalike foreignData[] = {
    {"PK\3\4", "a ZIP archive or a spreadsheet", "Unpack it, or save the sheet as CSV."},
    {"\xD0\xCF\x11\xE0", "an Office document", "Save the sheet as CSV."},
    {"\x1F\x8B", "a file compressed with gzip", "Unpack it, or save it as plain SVG."},
    {"AutoCAD Binary DXF", "a binary DXF file", "Save it as ASCII DXF."},
    {"%PDF", "a PDF document", inkscape},
    {"%!PS", "a PostScript picture", inkscape},
    {"\x89PNG", "a PNG picture", trace},
    {"\xFF\xD8\xFF", "a JPEG picture", trace},
    {"\x93NUMPY", "a NumPy array", "Save it with numpy.savetxt."},
    {"MATLAB 5.0 MAT", "a MATLAB data file", asPoints},
    {{"\0\0\x27\x0A", 4}, "a shapefile", asPoints},
    {"\x89HDF", "an HDF5 file, such as a MED or Exodus mesh", meshio},
    {"CDF\1", "an Exodus mesh", meshio},
    {"CDF\2", "an Exodus mesh", meshio},
    {{"\1\0\0\0", 4}, "a binary Medit mesh", meshio},
    {"ISO-10303", "a STEP model", gmshFace},
    {"version https://git-lfs", "only a Git LFS pointer", "Fetch the file with: git lfs pull"},
};

/// By words near their top, in lower case and with single blanks. "\n" is the start or the end of a line.
constexpr Lookalike foreignText[] = {
    {"facet normal", "an STL mesh", meshio},
    {"\nend_header\n", "a PLY mesh", meshio},
    {"\n*keyword", "an LS-DYNA mesh", asPoints},
    {"\n*node", "an Abaqus mesh", byHand},
    {"\n-1\n151\n", "an I-DEAS universal (UNV) mesh", gmshUnv},
    {"\n-1\n164\n", "an I-DEAS universal (UNV) mesh", gmshUnv},
    {"\n-1\n2411\n", "an I-DEAS universal (UNV) mesh", gmshUnv},
    {"\n-1\n2420\n", "an I-DEAS universal (UNV) mesh", gmshUnv},
    {"\n4 mesh # class", "a COMSOL mesh", asDxf},
    {"# sdim\n", "a COMSOL mesh", asDxf},
    {"\nndime=", "an SU2 mesh", meshio},
    {"\nbegin bulk\n", "a Nastran mesh", gmshNastran},
    {"\ngrid 1 ", "a Nastran mesh", gmshNastran},
    {"\ngrid,1,", "a Nastran mesh", gmshNastran},
    {"\ngrid* ", "a Nastran mesh", gmshNastran},
    {"\n(10 (0 ", "a Fluent mesh", meshioFluent},
    {"\nmesh3d\n", "a Netgen mesh", meshio},
    {"\nbegin nodes\n", "a Kratos mesh", meshio},
    {"fetriangle", "a Tecplot mesh", meshio},
    {"fequadrilateral", "a Tecplot mesh", meshio},
    {"gambit neutral file", "a Gambit mesh", asPoints},
    {"\nnblock,", "an Ansys mesh", asPoints},
    {"\nmesh2d\n", "an SMS 2DM mesh", asPoints},
    {"\nmshid=", "a JIGSAW file", jigsaw},
    {"\nmshid =", "a JIGSAW file", jigsaw},
    {" elemtype ", "a GiD mesh", asPoints},
    {"\nareamesh2\n", "a Netgen mesh", asPoints},
    {"\nsplinecurves2d", "a Netgen geometry", asPoints},
    {"\nfoamfile", "an OpenFOAM file", asPoints},
    {"\ndgf\n", "a DUNE grid", asPoints},
    {"\ncoor_2d", "a Code_Aster mesh", asPoints},
    {"\ncoor_3d", "a Code_Aster mesh", asPoints},
    {"getfem mesh file", "a GetFEM mesh", asPoints},
    {"\nlibmesh-", "a libMesh mesh", asPoints},
    {"\nxllcorner ", "an ESRI raster", asPoints},
    {"#vrml v", "a VRML model", "Convert it with: gmsh FILE.wrl -0 -o mesh.msh"},
    {"<xdmf", "an XDMF mesh", meshio},
    {"<dolfin", "a DOLFIN mesh", meshio},
    {"<kml", "a KML map", asPoints},
    {"polygon ((", "well-known text (WKT)", pairs},
    {"polygon((", "well-known text (WKT)", pairs},
    {"linestring (", "well-known text (WKT)", pairs},
    {"linestring(", "well-known text (WKT)", pairs},
    {"polygon z", "well-known text (WKT) with heights", asPoints},
    {"<!doctype html", "a web page", "Download the file itself, as with the page's Raw button."},
};

/// For those that need have no mark.
constexpr Lookalike foreignEndings[] = {
    {".obj", "a Wavefront OBJ mesh", meshio}, {".stl", "an STL mesh", meshio},
    {".off", "an OFF mesh", meshio},          {".avs", "an AVS UCD mesh", meshio},
    {".ugrid", "a UGRID mesh", meshio},       {".unv", "an I-DEAS universal (UNV) mesh", gmshUnv},
    {".bdf", "a Nastran mesh", gmshNastran},  {".nas", "a Nastran mesh", gmshNastran},
    {".mphtxt", "a COMSOL mesh", asDxf},      {".mphbin", "a COMSOL mesh", asDxf},
    {".wkt", "well-known text (WKT)", pairs}, {".igs", "an IGES model", gmshFace},
    {".iges", "an IGES model", gmshFace},     {".brep", "an OpenCASCADE model", gmshFace},
};

std::string refusalOf(const Lookalike& kind) {
  return "This is " + std::string(kind.kind) + ", which Wavebound does not read. " + std::string(kind.remedy);
}

std::optional<Lookalike> lookalikeOf(const Source& source) {
  if (source.isBinary() && source.content().starts_with("AC10"))
    return {{"", "a DWG drawing", "Save it as ASCII DXF."}};
  const std::string_view opening = source.content().substr(0, 16384);
  std::string top = "\n";
  for (const std::string_view line : split(opening, "\n", opening.size())) {
    for (const std::string_view word : split(line)) top += (top.ends_with('\n') ? "" : " ") + lowerCase(word);
    top += '\n';
  }
  if (top.starts_with("\noff\n")) return {{"", "an OFF mesh", meshio}};
  if (top.starts_with("\n(0 \"") || top.starts_with("\n(1 \"")) return {{"", "a Fluent mesh", meshioFluent}};
  if (top.find("\nv ") != std::string::npos && source.content().find("\nf ") != std::string::npos)
    return foreignEndings[0];
  for (const Lookalike& kind : foreignText) {
    if (top.find(kind.mark) != std::string::npos) return kind;
  }
  for (const Lookalike& kind : foreignEndings) {
    if (source.extension() == kind.mark) return kind;
  }
  return std::nullopt;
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

}  // namespace

void refuseForeignData(const std::filesystem::path& file, std::string_view bytes) {
  for (const Lookalike& kind : foreignData) {
    if (bytes.starts_with(kind.mark)) throw InputError(os::textOf(file), refusalOf(kind));
  }
}

bool isForeign(const Source& source) { return lookalikeOf(source).has_value(); }

ImportedDomain refuseForeign(const Source& source) {
  source.refuse(refusalOf(lookalikeOf(source).value_or(Lookalike())));
}

bool isGeoScript(const Source& source) {
  constexpr std::string_view commands[] = {"point(",     "point (",     "setfactory(", "surface(",
                                           "rectangle(", "rectangle (", "disk("};
  const auto isUsed = [&](std::string_view command) { return source.findNearTop(command).has_value(); };
  return source.extension() == ".geo" ||
         (source.findNearTop("};") && std::any_of(std::begin(commands), std::end(commands), isUsed));
}

ImportedDomain refuseGeoScript(const Source& source) {
  std::filesystem::path name = source.file().filename();
  const std::string script = shellWord(os::textOf(name));
  name.replace_extension(source.extension() == ".msh" ? ".2d.msh" : ".msh");
  source.refuse(
      "This is a Gmsh script, not a mesh. Run this command and open the file that it writes: gmsh -2 " +
      script + " -o " + shellWord(os::textOf(name)));
}

}  // namespace wavebound::importing
