// SVG, DXF, Triangle's outlines and point lists, against areas that are known exactly.
#include <QTest>
#include <numbers>

#include "tests/io/import/import_checks.h"

using namespace wavebound;

namespace {

constexpr double pi = std::numbers::pi;

QByteArray svg(const QByteArray& body) { return "<svg viewBox='0 0 10 10'>" + body + "</svg>"; }
QByteArray path(const QByteArray& data) { return "<svg><path d='" + data + "'/></svg>"; }

/// From group codes and values that are separated by blanks.
QByteArray dxf(const QByteArray& entities, const QByteArray& blocks = {}) {
  const QByteArray text =
      "0 SECTION 2 BLOCKS " + blocks + " 0 ENDSEC 0 SECTION 2 ENTITIES " + entities + " 0 ENDSEC 0 EOF";
  return text.simplified().replace(' ', '\n');
}

QByteArray line(double x0, double y0, double x1, double y1) {
  return QString::asprintf(" 0 LINE 10 %.9g 20 %.9g 11 %.9g 21 %.9g ", x0, y0, x1, y1).toUtf8();
}

const QByteArray page = "<rect width='10' height='10'/>";
const QByteArray frame = " 0 LWPOLYLINE 70 1 10 0 20 0 10 4 20 0 10 4 20 4 10 0 20 4 ";
const QByteArray threeSides = line(0, 0, 4, 0) + line(4, 4, 4, 0) + line(4, 4, 0, 4);
const QByteArray bore = " 0 CIRCLE 10 2 20 2 40 1 ";

QByteArray poly(const QByteArray& holes) {
  return "12 2 0 0\n0 0 0\n1 6 0\n2 6 6\n3 0 6\n4 1 1\n5 5 1\n6 5 5\n7 1 5\n8 2 2\n9 4 2\n10 4 4\n11 2 4\n"
         "12 0\n0 0 1\n1 1 2\n2 2 3\n3 3 0\n4 4 5\n5 5 6\n6 6 7\n7 7 4\n8 8 9\n9 9 10\n10 10 11\n11 11 8\n" +
         holes;
}

std::vector<Shape> shapesOf(const QByteArray& file) {
  return importDomain("drawing", file.toStdString()).domain.shapes;
}

}  // namespace

class OutlineImportTest : public QObject {
  Q_OBJECT

  static void row(const char* name, const QByteArray& file, double area, int holes = 0,
                  const char* note = "") {
    QTest::newRow(name) << file << area << holes << note;
  }

  static void svgRows() {
    row("packed numbers", path("M0 0l.5.5.5-.5 0-1e0-1 0z"), 1.25);
    row("open fill", path("M0 0H2V2"), 2);
    row("after close", path("M1 1h1v1zl-1 0v-1z"), 1);
    row("quadratic", path("M0 0Q1 2 2 0T4 0"), 8.0 / 3);
    row("cubic", path("M0 0c0 1 1 1 1 0s1-1 1 0"), 1.2);
    row("packed flags", path("M0 1a1 1 0 112 0a1 1 0 01-2 0"), pi);
    row("large arc", path("M0 0h1A1 1 0 1 0 0 1z"), 0.75 * pi);
    row("small radii grow", path("M0 0A.1 .2 90 0 0 4 0z"), pi);
    row("nonzero", path("M0 0h4v4H0zM1 1h2v2H1z"), 16);
    row("nonzero hole", path("M0 0h4v4H0zM1 1v2h2V1z"), 12, 1);
    row("evenodd", svg("<g style='fill-rule: evenodd'><path d='M0 0h4v4H0zM1 1h2v2H1z'/></g>"), 12, 1);
    row("bow tie", svg("<polygon points='0,0 2,2 2,0 0,2'/>"), 2);
    row("rounded", svg("<rect width='4' height='2' ry='5'/>"), 2 * pi);
    row("units", svg("<rect width='25.4mm' height='50%'/>"), 480, 0, "hang over");
    row("skewed", svg("<ellipse rx='2' ry='1' transform='rotate(30),skewX(20) scale(2 1)'/>"), 4 * pi, 0,
        "hang over");
    row("symbol",
        svg("<symbol id='s' viewBox='0 0 10 10'>" + page +
            "</symbol><use xlink:href='#s' width='2' height='4'/>"),
        4);
    row("white hole", svg(page + "<circle cx='5' cy='5' r='1' fill='#FFF'/>"), 100 - pi, 1, "white");
    row("white page", svg("<rect width='100%' height='100%' fill='white'/><circle cx='5' cy='5' r='1'/>"),
        pi);
    row("white icon", svg("<g fill='#fff'>" + page + "</g>"), 100);
    row("seen through", svg("<rect width='2' height='4'/><path d='M0 0h4v4H0zM1 1v2h2V1z'/>"), 14, 1);
    row("two colours", svg(page + "<circle cx='5' cy='5' r='1' fill='red'/>"), 100, 0, "joined");
    row("strokes",
        svg("<style>.a,.b{fill:none;stroke:red}</style><g class='b'>" + page +
            "<circle cx='5' cy='5' r='1'/></g>"),
        100 - pi, 1);
    row("entities",
        "<!DOCTYPE svg [<!ENTITY st0 \"fill:none;\"><!ENTITY st1 'stroke:#000;'>]>" +
            svg("<g style='&st0;&st1;'>" + page + "<circle cx='5' cy='5' r='1'/></g>"),
        100 - pi, 1);
    row("loose strokes",
        svg("<g stroke='red' fill='none'><polyline points='0 0 2 0 2 2'/><line x2='2' y2='2'/></g>"), 2);
    row("text", svg(page + "<text>Ω</text><circle r='30' visibility='hidden'/>"), 100, 0, "text");
  }

  static void dxfRows() {
    row("bore", dxf(frame + bore), 16 - pi, 1);
    row("drawn twice", dxf(frame + bore + frame + bore), 16 - pi, 1);
    row("island", dxf(frame + bore + "0 CIRCLE 10 2 20 2 40 0.5"), 16 - 0.75 * pi, 1);
    row("bulges", dxf("0 LWPOLYLINE 70 1 10 0 20 0 10 4 20 0 42 1 10 4 20 4 10 0 20 4 42 -1"), 16);
    row("old bulge", dxf("0 POLYLINE 70 1 0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 2 20 0 42 1 0 SEQEND"), pi);
    row("chained", dxf(threeSides + "0 ARC 10 0 20 2 40 2 50 90 51 270"), 16 + 2 * pi);
    row("mirrored", dxf(threeSides + "0 ARC 10 0 20 2 40 2 230 -1 50 270 51 90"), 16 + 2 * pi);
    row("half ellipse", dxf(threeSides + "0 ELLIPSE 10 0 20 2 11 0 21 2 40 0.5 41 0 42 3.141592654"),
        16 + pi);
    row("rational spline",
        dxf(line(0, 1, 0, 0) + line(0, 0, 1, 0) +
            "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 "
            "10 1 20 0 41 1 10 1 20 1 41 0.70710678 10 0 20 1 41 1"),
        pi / 4);
    // Each quarter is a Bézier curve from (1, 0) to (0, 1) with handles of length 1/2.
    row("fitted spline", dxf("0 SPLINE 70 1 71 3 11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1"), 3.05);
    row("array",
        dxf(frame + "0 INSERT 2 b 10 1 20 1 41 0.5 42 0.5 70 2 71 2 44 2 45 2",
            "0 BLOCK 2 B 10 2 20 2" + bore + "0 ENDBLK"),
        16 - pi, 4);
    row("rounded ends", dxf(threeSides + line(0, 3.9999, 0, 0.0001)), 16, 0, "Closed gaps");
    row("centre line", dxf(frame + bore + line(2, -1, 2, 5)), 16 - pi, 1, "close no outline");
    row("stray line", dxf(threeSides + "0 ARC 10 0 20 2 40 2 50 90 51 270" + line(9e4, 0, 9e4, 1)),
        16 + 2 * pi, 0, "far from");
    row("pitch circle", dxf(frame + bore + "6 CENTER2"), 16, 0, "centre lines");
    row("divided", dxf(frame + line(2, 0, 2, 4)), 16, 0, "divide");
    row("paper and text", dxf(frame + bore + "67 1 0 MTEXT 1 note"), 16, 0, "paper space");
    row("overlapping", dxf(frame + "0 LWPOLYLINE 70 1 10 3 20 3 10 5 20 3 10 5 20 5 10 3 20 5"), 19, 0,
        "cross");
    row("flange", dxf("0 CIRCLE 10 2 20 2 40 2" + bore + line(2, -1, 2, 5) + line(0, 2, 4, 2)), 3 * pi, 1,
        "divide");
  }

  static void dxfVisibilityRows() {
    const QByteArray layers =
        "0 LAYER 2 off 62 -1 0 LAYER 2 ice 70 1 0 LAYER 2 axes 6 Strichpunkt "
        "0 LTYPE 2 Strichpunkt 49 2 49 -1 0 LTYPE 2 Border 73 0 ";
    const auto inserted = [&](const QByteArray& insert, const QByteArray& own,
                              const QByteArray& tables = {}) {
      return dxf(frame + "8 part 0 INSERT 2 outer " + insert,
                 layers + tables + " 0 BLOCK 2 outer 0 INSERT 2 b 6 BYBLOCK 0 ENDBLK 0 BLOCK 2 b" + bore +
                     own + " 0 ENDBLK");
    };
    row("layer 0 follows its block", inserted("8 off", "8 0"), 16, 0, "hidden");
    row("own layer in a block that is off", inserted("8 off", "8 part"), 16 - pi, 1);
    row("own layer in a frozen block", inserted("8 ice", "8 part"), 16, 0, "hidden");
    row("hidden layer in a block", inserted("8 part", "8 off"), 16, 0, "hidden");
    row("layer 0 frozen", inserted("8 part", "8 0", "0 LAYER 2 0 70 1"), 16 - pi, 1);
    row("dashes by the block's layer", inserted("8 axes", "8 0"), 16, 0, "dashed");
    row("dashes by the block", inserted("6 DASHED2", "6 ByBlock"), 16, 0, "dashed");
    row("solid in a dashed block", inserted("8 axes", "8 part"), 16 - pi, 1);
    row("solid by its pattern", inserted("", "6 BORDER"), 16 - pi, 1);
    row("ISO by its name", dxf(frame + bore + "6 ACAD_ISO10W100"), 16, 0, "dashed");
    row("all dashed", dxf(frame + "6 DASHED" + bore + "6 DASHED"), 16 - pi, 1, "count too");
    row("line of symmetry", dxf(threeSides + bore + line(0, 0, 0, 4) + "6 CENTER"), 16 - pi, 1);
    row("layout by name", dxf(frame + bore + "410 Layout1"), 16, 0, "paper space");
    row("frozen reference", dxf(frame + "0 INSERT 2 x 8 ice", layers + "0 BLOCK 2 x 70 4 0 ENDBLK"), 16, 0,
        "hidden");
    row("arc of no length", dxf(frame + "0 ARC 10 2 20 2 40 1 50 0 51 0"), 16, 0, "no length");
    row("arc of a full turn", dxf(frame + "0 ARC 10 2 20 2 40 1 50 30 51 390"), 16 - pi, 1);
    row("ellipse of no length", dxf(frame + "0 ELLIPSE 10 2 20 2 11 1 21 0 40 .5 41 1 42 1"), 16, 0,
        "no length");
    row("circle of no size", dxf(frame + "0 CIRCLE 10 2 20 2 40 0"), 16, 0, "no length");
  }

  static void dxfHatchRows() {
    const QByteArray hatch = "0 HATCH 10 0 20 0 70 1 91 3 ";
    const QByteArray square = "92 3 72 0 73 1 93 4 10 0 20 0 10 4 20 0 10 4 20 4 10 0 20 4 97 0 ";
    const QByteArray rings =
        "92 16 93 1 72 2 10 2 20 2 40 1 50 0 51 360 73 1 97 0 "
        "92 2 72 1 73 1 93 2 10 1.5 20 2 42 1 10 2.5 20 2 42 1 97 0 ";
    const QByteArray seed = " 76 1 98 1 10 9 20 9 ";
    row("hatch with an island", dxf(hatch + square + rings + "75 0" + seed), 16 - 0.75 * pi, 1, "hatched");
    row("outer hatch", dxf(hatch + square + rings + "75 1" + seed), 16 - pi, 1, "hatched");
    row("hatch over all", dxf(hatch + square + rings + "75 2" + seed), 16, 0, "hatched");
    row("hatch round a drawn hole", dxf(hatch + square + rings + "75 1" + seed + bore), 16 - pi, 1,
        "hatched");
    row("hatch in an outline", dxf(frame + hatch + rings + "75 0"), 16, 0, "hatches");
    row("hatch and a loose line", dxf(hatch + square + "75 0" + line(2, -1, 2, 5)), 16, 0, "hatched");
    row("two hatches", dxf(hatch + square + "75 0 " + hatch + "92 2 93 3 10 4 20 0 10 6 20 0 10 4 20 4 75 0"),
        20, 0, "hatched");
    const QByteArray corner = hatch + "92 1 93 3 72 1 10 0 20 0 11 2 21 0 72 1 10 0 20 0 11 0 21 2 ";
    row("clockwise hatch arc", dxf(corner + "72 2 10 0 20 0 40 2 50 270 51 360 73 0 97 0 75 0"), pi, 0,
        "hatched");
    row("hatch spline",
        dxf(corner + "72 4 94 2 73 1 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 2 20 0 42 1 "
                     "10 2 20 2 42 0.70710678 10 0 20 2 42 1 97 0 75 0"),
        pi, 0, "hatched");
    // On x²/4 + y² = 1, the ray at 45° ends at the parameter atan 2, and a sector's area is its parameter.
    row("hatch ellipse",
        dxf(hatch + "92 1 93 3 72 1 10 0 20 0 11 2 21 0 72 3 10 0 20 0 11 2 21 0 40 0.5 50 0 51 45 73 1 "
                    "72 1 10 0.894427191 20 0.894427191 11 0 21 0 75 0"),
        std::atan(2.0), 0, "hatched");
  }

  static void overshootRows() {
    const auto crossed = [](double low, double high, double by) {
      return line(low - by, low, high + by, low) + line(high, low - by, high, high + by) +
             line(high + by, high, low - by, high) + line(low, low - by, low, high + by);
    };
    row("all corners overshoot", dxf(crossed(0, 4, 0.5) + bore), 16 - pi, 1, "overshoot");
    row("with centre lines", dxf(crossed(0, 4, 0.2) + bore + line(2, -1, 2, 5) + line(-1, 2.1, 5, 2.1)),
        16 - pi, 1, "overshoot");
    row("hole overshoots", dxf(frame + crossed(1, 3, 0.1)), 12, 1, "overshoot");
    row("polyline crosses its start", dxf("0 LWPOLYLINE 10 -1 20 0 10 4 20 0 10 4 20 4 10 0 20 4 10 0 20 -1"),
        16, 0, "overshoot");
    row("arc overshoots", dxf(line(-2.3, 0, 2.3, 0) + "0 ARC 10 0 20 0 40 2 50 -10 51 190"), 2 * pi, 0,
        "overshoot");
    row("one over, one short",
        dxf(line(-1, 0, 4, 0) + line(4, 0, 4, 4) + line(4, 4, 0, 4) + line(0, 4, 0, 0.002)), 16, 0,
        "overshoot");
    QByteArray bolts;
    for (const char* centre : {"1 20 1", "3 20 1", "3 20 3", "1 20 3"})
      bolts += QByteArray(" 0 CIRCLE 40 0.25 10 ") + centre;
    row("centre lines through four holes", dxf(frame + bolts + crossed(1, 3, 0.4)), 16 - pi / 4, 4,
        "close no outline");
  }

  static void arrayRows() {
    row("MATLAB on one line", "p = [0 0; 2 0; 2 1.5; 0 1.5];", 3);
    row("MATLAB with dots", "% plate\np = [ 0, 0; ...\n 2, 0; ... % foot\n 2, 1.5;\n 0, 1.5 ];\n", 3);
    row("NumPy with a type",
        "p = np.array([[0., 0.],\n  [2., 0.],\n  [2., 1.5],\n  [0., 1.5]], dtype=np.float32)\n", 3);
    row("NumPy's print", " [[0.  0. ]\n [2.  0. ]\n [2.  1.5]\n [0.  1.5]]\n", 3);
    row("OpenCV", "array([[[0, 0]],\n\n[[2, 0]],\n\n[[2, 1]],\n\n[[0, 1]]], dtype=int32)", 2);
    row("tuples on one line", "poly = Polygon([(0, 0), (2, 0), (2, 1.5), (0, 1.5)])\n", 3);
    row("braces", "{{0, 0}, {2, 0},\n {2, 1.5}, {0, 1.5}}", 3);
    row("two arrays", "outer = [0 0\n4 0\n4 4\n0 4];\nhole = [1 3\n3 3\n3 1\n1 1];\n", 12, 1);
    row("nested lists", "[[[0,0],[4,0],[4,4],[0,4]],\n [[1,3],[3,3],[3,1],[1,1]]]", 12, 1);
    row("array with NaN", "p = [0 0; 4 0; 4 4; 0 4; NaN NaN; 1 1; 3 1; 3 3; 1 3]", 12, 1);
    row("point in a title", "start: 9 9\n0 0\n2 0\n0 1\n", 1, 0, "as a title");
  }

  static void firstRowAndLoopRows() {
    row("single precision", "4 0\n0 4\n-4 0\n0 -4\n4 7e-7\n1 0\n0 1\n-1 0\n0 -1\n1 1.7e-7\n", 30, 1);
    row("rounded by hand", "4 0\n0 4\n-4 0\n0 -4\n3.999 0\n1 0\n0 1\n-1 0\n0 -1\n", 30, 1,
        "miss their first");
    row("pandas with its index", ",0,1\n0,2,0\n1,6,0\n2,6,3\n3,2,3\n", 12, 0, "header");
    row("columns from 1", "1\t2\n2.0\t0.0\n6.0\t0.0\n6.0\t3.0\n", 6, 0, "header");
    row("three column numbers", "0,1,2\n2.0,0.0,0.0\n6.0,0.0,0.0\n6.0,3.0,0.0\n", 6, 0, "header");
    row("a corner at (0, 1)", "0,1\n0,0\n2,0\n2,2\n1,1\n", 2.5);
    row("an apex at (0, 1)", "0,1\n-1,0\n-1,-1\n1,-1\n1,0\n", 3);
    row("a corner at (3, 2)", "3 2\n0 2\n0 0\n3 0\n", 6);
    row("header over a closed loop", "0,1\n2,0\n6,0\n6,3\n2,3\n2,0\n", 12, 0, "header");
    row("count without the closing point", "4 2\n2 0\n6 0\n6 3\n2 3\n2 0\n", 12, 0, "count");
    row("lone counts", "2\n4\n0 0\n4 0\n4 4\n0 4\n3\n1 1\n3 1\n1 3\n", 14, 1);
    row("poly with pairs", "3 2 0 1\n1 0,0 1\n2 4,0 1\n3 0,2 1\n3 0\n1 1,2\n2 2,3\n3 3,1\n0\n", 4);
    row("count and a flag", "4,1\n2.0,0.0\n6.0,0.0\n6.0,3.0\n2.0,3.0\n", 12, 0, "count");
    row("count over three columns", "4 3\n2 0 7\n6 0 7\n6 3 7\n2 3 7\n", 12, 0, "title");
    row("a slanted strip", "0 0\n3000 4000\n2996 4003\n-4 3\n", 25000);
    row("a count over each loop", "5,1\n0,0\n4,0\n4,4\n0,4\n0,0\n4,0\n1,1\n3,1\n1,3\n1,1\n", 14, 1, "count");
    row("loops by a first column", "1 0 0\n1 4 0\n1 4 4\n1 0 4\n2 1 3\n2 3 3\n2 3 1\n2 1 1\n", 12, 1,
        "new loop");
    row("loops by a last column", "0 0 0\n4 0 0\n4 4 0\n0 4 0\n1 3 1\n3 3 1\n3 1 1\n1 1 1\n", 12, 1,
        "new loop");
    row("loops and their points", "1 1 0 0\n1 2 4 0\n1 3 4 4\n1 4 0 4\n2 1 1 3\n2 2 3 3\n2 3 1 1\n", 14, 1,
        "new loop");
    row("loops by name", "what,x,y\nrim,0,0\nrim,4,0\nrim,4,4\nrim,0,4\ncut,1,3\ncut,3,3\ncut,1,1\n", 14, 1,
        "\"what\"");
    row("islands by id", "id,x,y\n7,1,1\n7,0,1\n7,0,0\n7,1,0\n8,3,0\n8,4,0\n8,4,1\n8,3,1\n", 2, 0,
        "new loop");
    row("a slip in the column", "id,x,y\nO,0,0\n0,6,0\n0,6,4\n0,0,4\n1,1,3\n1,3,3\n1,3,1\n1,1,1\n", 17, 0,
        "Joined");
    row("sides by a column", "x,y,side\n0,0,1\n2,-1,1\n4,0,1\n4,1,2\n2,2,2\n0,1,2\n", 8, 0, "Joined");
    row("poly with bare commas", poly("1\n0 1.5 3\n").replace(' ', ','), 24, 1);
    row("poly with semicolons", poly("1\n0 1,5 3\n").replace(' ', ';'), 24, 1);
    row("poly with decimal commas", poly("1\n0 1,5 3\n"), 24, 1);
    row("Medit's edges",
        "MeshVersionFormatted 2\nDimension 3\nVertices 6\n0 0 5 0\n6 0 5 0\n0 6 5 0\n1 1 5 0\n3 1 5 0\n"
        "1 3 5 0\nEdges 6\n1 2 1\n3 2 1\n3 1 1\n4 5 2\n5 6 2\n6 4 2\nEnd\n",
        16, 1, "as an outline");
  }

  static void listRows() {
    row("no holes", poly("0\n"), 36);
    row("moat", poly("1\n0 1.5 3\n"), 24, 1);
    row("well", poly("1\n0 3 3\n1\n0 .5 .5 7 0.1\n"), 32, 1);
    row("segments from 0", "3 2 0 0\n1 0 0\n2 2 0\n3 0 1\n3 0\n0 0 1\n1 1 2\n2 2 0\n0\n", 1, 0, "from 0");
    row("dated title", "Survey,2024\nx,y\n0,0\n2,0\n0,1\n", 1);
    row("ParaView", "u,Points:0,Points:1,Points:2\n.3,0,0,0\n.1,2,0,0\n.7,0,1,0\n", 1);
    row("crossing loops", "0 0\n4 0\n4 4\n0 4\n0 0\n3 3\n5 3\n5 5\n3 5\n", 19, 0, "cross");
    row("blanks", "0 0\n2 0\n  2\t1.5\n0 1.5\n0 0\n", 3);
    row("commas", "0,0\n2,0\n2,1\n0,1\n", 2);
    row("commas and blanks", "0, 0\n2, 0\n2, 1.5\n0, 1.5\n", 3);
    row("decimal commas", "0;0\n2;0\n2;1,500\n0;1,500\n", 3);
    row("decimal commas and tabs", "0\t0\n2\t0\n2\t1,5\n0\t1,5\n", 3);
    row("decimal commas in quotes", "0,0\n2,0\n2,\"1,5\"\n0,\"1,5\"\n", 3);
    row("thousands", "0;0\n1.000,5;0\n1 000,5;2\n0;2\n", 2001);
    row("tuples", "[(0, 0),\n (2, 0),\n (2, 1.5),\n (0, 1.5)]\n", 3);
    row("counted", "Section 4 of 2024\n4\n0 0\n2 0\n2 1.5 # top\n0 1.5\n", 3);
    row("numbered, with z", "1,0,0,9\n2,2,0,9\n3,2,1.5,9\n4,0,1.5,9\n", 3);
    row("whole numbers with z", "5 3 1\n9 3 1\n9 4 1\n5 4 1\n", 4);
    row("heights", "Name,Northing,Easting,z\nA,6000000,500000,1\nB,6000000,500002,2\nC,6000003,500000,3\n", 3,
        0, "z");
    row("empty rows", "x;y\n0;0\n;\n2;0\n2;1\n\n1;1\n1;2\n0;2\n", 3);
    row("NaN between loops", "0 0\n4 0\n4 4\n0 4\nNaN NaN\n1 1\n3 1\n3 3\n1 3\n", 12, 1);
  }

 private slots:
  void enclosesTheRightArea_data() {
    QTest::addColumn<QByteArray>("file");
    QTest::addColumn<double>("area");
    QTest::addColumn<int>("holes");
    QTest::addColumn<QString>("note");
    svgRows();
    dxfRows();
    dxfVisibilityRows();
    dxfHatchRows();
    overshootRows();
    listRows();
    arrayRows();
    firstRowAndLoopRows();
  }
  void enclosesTheRightArea() {
    QFETCH(QByteArray, file);
    QFETCH(double, area);
    QFETCH(QString, note);
    QCOMPARE(refusalOf("drawing", file), "");
    const ImportedDomain imported = importDomain("drawing", file.toStdString());
    const double found = wavebound::area(combine(imported.domain.shapes, std::sqrt(area) / 100));
    QVERIFY2(std::abs(found / area - 1) < 2e-3, QByteArray::number(found));
    QTEST(statisticsOf(imported).holes, "holes");
    QVERIFY2(note.isEmpty() ? imported.notes.empty() : notesOf(imported).contains(note),
             qPrintable(notesOf(imported)));
  }

  void keepsShapesEditable() {
    const std::vector<Shape> drawn{{Rectangle{{0, 0}, {4, 4}}}, {Circle{{2, 2}, 1}, Operation::subtract}};
    QVERIFY(shapesOf(dxf(bore + frame)) == drawn);
    // y is flipped within the page.
    const std::vector<Shape> painted{{Rectangle{{1, 7}, {4, 9}}}, {Ellipse{{4, 8}, 1, 2}}};
    QVERIFY(shapesOf(svg("<rect x='1' y='1' width='3' height='2'/>"
                         "<ellipse rx='2' ry='1' transform='translate(4 2) rotate(90)'/>")) == painted);
    const std::vector<Shape> listed{{Polygon{{{0, 0}, {2, 0}, {0, 1}}}}};
    QVERIFY(shapesOf("Y,X\n0,0\n0,2\n1,0\n") == listed);
  }

  void refusesWithTheRemedy_data() {
    QTest::addColumn<QByteArray>("file");
    QTest::addColumn<QString>("words");
    const auto refused = [](const QByteArray& file, const char* words) {
      QTest::newRow(words) << file << words;
    };
    refused(svg("<text>Ω</text>"), "Convert text");
    refused(svg("\n\n<path d='M0 0L1 x'/>"), "drawing, line 3");
    refused(svg("<rect width='0,5' height='1'/>"), "decimal point");
    refused(svg("<g transform='spin(3)'/>"), "transform");
    refused(svg("<g id='a'><use href='#a'/><use href='#a'/></g>"), "Unlink the clones");
    refused(svg("<g>\n</a>") + "\n\n", "XML is broken");
    refused(path("M0 0L1e300 1 0 1"), "too large");
    refused(path("M0 0L1 1"), "no area");
    refused(dxf(threeSides), "No outline is closed");
    refused(dxf(threeSides + line(0, 4, 0, 0.25) + bore), "gap between (0, 0) and (0, 0.25)");
    refused(dxf(frame + line(0, 0, 0, 0) + "31 5"), "3D");
    refused(dxf(bore + "210 1 230 0"), "xy plane");
    refused(dxf("0 3DSOLID"), "only \"3DSOLID\"");
    refused(dxf("0 INSERT 2 a", "0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK"), "in a circle");
    refused(dxf("0 INSERT 2 a 70 9999 71 9999", "0 BLOCK 2 a" + frame + "0 ENDBLK"), "limit of 500,000");
    // Cut short, which a reader that went on to the end would say instead.
    refused(dxf("0 LWPOLYLINE " + QByteArray("10 0 ").repeated(500'001)).replace("\n0\nENDSEC\n0\nEOF", ""),
            "500,000 vertices");
    refused("0\nSECTION\n2\nENTITIES\n0\nSPLINE\n" + QByteArray("11\n0\n").repeated(500'001),
            "of 500,000 vertices");
    refused("0\nSECTION\n2\nENTITIES\n" + QByteArray("0\nVERTEX\n10\n0\n").repeated(500'001),
            "outline passes");
    refused(svg("<polygon points='" + QByteArray("0,0 ").repeated(500'001) + "x'/>"), "vertices. Simplify");
    refused("<svg>" + QByteArray("<g>").repeated(100'000), "100,000 elements");
    refused("<svg>" + QByteArray("<g></g>").repeated(99'999), "cut short");
    const QByteArray ballast(64 << 20, ' ');
    refused("<svg>" + ballast, "limit of 64 MiB");
    refused("0\nSECTION\n" + ballast, "64 MiB. Save only the outline");
    refused(QByteArray("0 0\n").repeated(500'001), "500,000 rows");
    refused(dxf("0 SPLINE 71 3 40 0 10 0 20 0"), "Convert it to a polyline");
    refused("0 0\n1 1\n1 0\n0 1\n", "crosses itself at (0.5, 0.5)");
    refused(poly(""), "count of holes");
    refused(dxf(frame + "0 INSERT 2 x", "0 BLOCK 2 x 70 12 1 holes.dwg 0 ENDBLK"), "(xref) \"holes.dwg\"");
    refused(dxf("", "0 BLOCK 2 *Paper_Space0" + frame + "0 ENDBLK"), "move them to model space");
    refused("0,1\n2,0\n6,0\n6,3\n2,3\n", "a header of column numbers");
    refused("5 2\n4 3\n2 4\n0 3\n0 0\n4 0\n", "the count of points");
    refused("4 1\n0.5 0.5\n3.5 0.5\n3.5 2.5\n0.5 2.5\n", "could be a point");
    refused("9 1\n0 0\n4 0\n4 2\n0 2\n", "a header or a count");
    refused("x = [0 4 4 2 0];\ny = [0 0 2 3 2];\n", "Transpose");
    refused("p = [0 0; 4 0; 4 2; 0 2];\nt = [1 2 3; 1 3 4; 2 3 4];\n", "other columns");
    refused("p = [0 0; 2 0; 2 1] / 1000", "calculation");
    refused("p = [0 0; 4 0; 4 4; 0 4]\nq = [1 1; pi 1; 2 2]", "line 2: This array holds more");
    refused("array([[0, 0],\n [2, 0],\n ...,\n [2, 1],\n [1, 2],\n [0, 1]])",
            "line 1: This array holds more");
    refused("p =\n\n  1.0e+03 *\n\n 0 0\n 2 0\n 0 1\n", "scales the numbers");
    refused("MeshVersionFormatted 2\nVertices 2\n0 0 0\n1 0 0\nEdges 1\n1 2 0\n",
            "Medit file has edges but no cells");
    refused("0 0\n1 1\n", "three points");
    refused("0,0,0,0\n1,5,0,5\n0,5,1,2\n", "with decimal commas");
    refused("0,0\n2,0\n2,1,5\n0,1\n", "more numbers than the first");
    refused("0\t0\n1,250\t0\n0\t1\n", "decimals or thousands");
    refused("x,y\n0,O\n2,0\n2,1\n0,1\n", "line 2");
    refused("x,y\n0,0\n2,0\n#DIV/0!,1\n0,1\n", "#DIV/0!");
    refused("x,y\n0,0\n2,0\n2,1\n(0.5),1\n", "\"(0.5)\"");
    refused("x,y\n0,0\n2,0\n2,1\n0", "lacks a coordinate");
    refused("n,x,y\nA,0,0\nB,2,0\nC,2,1\nTotal,4,1\n", "summary");
    refused("0 0\n4 0\n4 4\n0 4\n\n1 3\n3 3\n3 1\n1 1\n", "a hole or a notch");
  }
  void refusesWithTheRemedy() {
    QFETCH(QByteArray, file);
    QFETCH(QString, words);
    const QString message = refusalOf("drawing", file);
    QVERIFY2(message.contains(words) && message.startsWith("drawing"), qPrintable(message));
  }
};

QTEST_GUILESS_MAIN(OutlineImportTest)
#include "outline_import_test.moc"
