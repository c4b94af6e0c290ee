// What an SVG file paints: against areas that are known exactly, and against librsvg's picture.
#include <QProcess>

#include "solver/geometry/loops.h"
#include "tests/io/import/import_checks.h"

using namespace wavebound;

namespace {

constexpr double whole = 80 * 60;
constexpr double pierced = whole - 20 * 10;

QByteArray page(const QByteArray& body) {
  return "<svg xmlns='http://www.w3.org/2000/svg' width='100' height='100'>" + body + "</svg>";
}

QByteArray plate(const QByteArray& attributes = {}) {
  return "<rect x='10' y='10' width='80' height='60' " + attributes + "/>";
}
QByteArray patch(const QByteArray& attributes) {
  return "<rect x='20' y='30' width='20' height='10' " + attributes + "/>";
}
QByteArray sheet(const QByteArray& attributes) {
  return "<rect width='100' height='100' " + attributes + "/>";
}

/// Grey levels on a white page, 100 by 100 from the top.
QByteArray rendered(const QByteArray& file) {
  QProcess process;
  process.start("sh", {"-c", "rsvg-convert -f pdf | pdftoppm -gray -scale-to 100"});
  process.write(file);
  process.closeWriteChannel();
  process.waitForFinished(600'000);
  return process.readAllStandardOutput().right(100 * 100);
}

}  // namespace

class SvgPaintTest : public QObject {
  Q_OBJECT

  /// librsvg 2.54 does not know all that browsers do, and lines have no picture to compare with.
  enum Check { picture, areaOnly };

  static void row(const QByteArray& name, const QByteArray& body, double area, Check check = picture,
                  const char* note = "") {
    QTest::newRow(name) << page(body) << area << (check == picture) << note;
  }

  static void colourRows() {
    const auto filled = [](const QByteArray& fill, double area, Check check) {
      row(fill, plate() + patch("fill='" + fill + "'"), area, check);
    };
    for (const char* white :
         {"WHITE", "#FFFF", "#fefefe", "rgb(100%, 100%, 100%)", "rgba(255 255 255 / 100%)",
          "rgb(300,255,255)", "hsl(120deg 50% 100%)", "url(#none) white"})
      filled(white, pierced, picture);
    for (const char* white :
         {"hwb(0 100% 0%)", "lab(100 0 0)", "lch(100% 0 0)", "oklab(1 0 0)", "oklch(100% 0 none)",
          "color(display-p3 1 1 1)", "Canvas", "light-dark(rgb(255,255,255), black)",
          "color-mix(in srgb, white 30%, #fff)", "#fff icc-color(print, 0, 0, 0, 0)", "var(--no, white)"})
      filled(white, pierced, areaOnly);
    for (const char* ink :
         {"#ffe", "hsl(0 0% 90%)", "oklch(1 0.2 90)", "color-mix(in lab, white, red 20%)", "snow"})
      filled(ink, whole, areaOnly);
    for (const char* clear : {"fill='#f000'", "fill='rgba(0,0,0,0.0)'", "fill='hsla(0,0%,0%,0%)'",
                              "fill-opacity='.0'", "style='opacity:0 /* ; */'", "visibility='collapse'"})
      row(clear, plate() + sheet(clear), whole);
    row("capitals", plate() + sheet("style='DISPLAY: None'"), whole, areaOnly);
    row("faint frame", plate() + sheet("fill-opacity='0.01'"), whole);
    row("highlight", plate() + patch("fill='white' opacity='0.3'"), whole, picture, "seen through");
    row("late currentColor", "<g fill='currentColor' color='red'>" + plate() + patch("color='#fff'") + "</g>",
        pierced);
    row("faulty colour", plate() + patch("fill='white' style='fill:whit'"), pierced, areaOnly, "\"whit\"");
    const QByteArray gradients =
        "<linearGradient id='W'><stop stop-color='#fff'/><stop offset='1' "
        "style='stop-color:white'/></linearGradient>"
        "<radialGradient id='same' href='#W'/><linearGradient id='clear'><stop "
        "stop-opacity='0'/></linearGradient>"
        "<linearGradient id='ink'><stop/><stop offset='1' stop-color='gray'/></linearGradient>";
    row("gradients",
        gradients + plate("fill='url(#ink)'") + patch("fill='url(\"#same\")'") + sheet("fill='url(#clear)'"),
        pierced);
  }

  static void cascadeRows() {
    const auto styled = [](const QByteArray& rules, double area, Check check = picture) {
      row(rules,
          "<style>" + rules + "</style>" + plate("class='part'") + "<g id='G'><desc/>" +
              patch("id='p' class='a b' lang='en-GB'") + "</g>",
          area, check);
    };
    for (const char* selector : {"g rect", "svg>g>*", ".a.b", "#G .a", ".part + g rect", "style~g",
                                 "[lang|=en]", "[class^=\"a \"]", "g :last-child", "g>:nth-child(2n)",
                                 "g :only-of-type", "rect:not(.part)", ":root #p", "circle, .b"})
      styled(selector + QByteArray("{fill:white}"), pierced);
    for (const char* selector :
         {"svg>.a", ".a.c", ".A", "g :first-child", "#p:hover", "style+g", "g :nth-child(n+3)"})
      styled(selector + QByteArray("{fill:white}"), whole);
    styled("#p{fill:white} rect.a.b{fill:red}", pierced);
    styled(".b{fill:red} .a{fill:white}", pierced);
    styled(".a{fill:white!important} #p{fill:red}", pierced);
    styled("g{fill:white} .a{fill:red} #p{fill:inherit}", pierced);
    styled("@font-face{src:url(\"}\")} @media print{.a{fill:red}} .b{content:\"/*\"; fill:white}", pierced);
    styled(".a{fill:white} @media print, (prefers-color-scheme: dark){.a{fill:red}}", pierced);
    styled("@media screen and (min-width: 50px){.a{fill:white}}", pierced, areaOnly);
    styled(":root{--Cut:#fff; --b:var(--Cut)} .a{fill:var(--b, red)}", pierced, areaOnly);
    styled(".a{fill:white} @layer base{#p{fill:red}}", pierced, areaOnly);
    styled(":is(.a){fill:white} :where(#p){fill:red}", pierced, areaOnly);
    styled("g{fill:white} .a{fill:initial}", whole, areaOnly);
    styled(".a{fill:white; width:10px}", whole - 100, areaOnly);
    row("sheet elsewhere", "<style>@import url(a.css);</style>" + plate(), whole, areaOnly, "another file");
    row("inherited by a clone",
        "<defs>" + patch("id='p'") + "</defs>" + plate() + "<use href='#p' fill='white'/>", pierced);
  }

  static void structureRows() {
    row("switch",
        "<switch><title/><foreignObject requiredExtensions='x'/>" + sheet("systemLanguage='tlh'") + plate() +
            sheet("") + "</switch>",
        whole, areaOnly);
    row("visible in a hidden group",
        "<g visibility='hidden'>" + sheet("") + plate("visibility='visible'") + "</g>", whole);
    row("clipped",
        "<clipPath id='c'>" + plate() + "</clipPath><g clip-path='url(#c)' transform='translate(5)'>" +
            sheet("") + "</g>",
        whole);
    row("clipped by its box",
        "<clipPath id='c' clipPathUnits='objectBoundingBox'><rect width='.5' height='1'/></clipPath>" +
            plate("clip-path='url(#c)'"),
        whole / 2);
    row("inner page", "<svg x='10' y='10' width='80' height='60'>" + sheet("") + "</svg>", whole);
    row("styled transform", plate("transform='scale(3)' style='transform: translateX(10px) scale(.5)'"),
        whole / 4, areaOnly);
    // Turned about its centre, half of this bar lies below the plate.
    const QByteArray bar = plate() + "<rect x='40' y='65' width='20' height='10' fill='white' ";
    row("origin", bar + "transform='scale(1 2)' transform-origin='50% 75'/>", whole - 20 * 15, areaOnly);
    row("origin by name", bar + "style='transform:rotate(.5turn); transform-origin:center'/>", pierced,
        areaOnly);
    row("own box", bar + "style='rotate:90deg; transform-box:fill-box; transform-origin:top left'/>",
        whole - 50, areaOnly);
    row("off the page", plate() + "<path d='M-30 0h30v9zM0 120h9v9z'/>", whole, picture, "off the page");
    row("over the edge", "<g transform='translate(85)'>" + plate() + patch("fill='white'") + "</g>", pierced,
        areaOnly, "hang over");
  }

  static void lineRows() {
    const QByteArray lines = "<g fill='none' stroke='black'>" + plate() + patch("") + "</g>";
    for (const QByteArray unseen : {"stroke='red' stroke-width='0mm'", "stroke='#0000'", "stroke='white'",
                                    "stroke='red' stroke-opacity='0%'"})
      row(unseen, lines + sheet("fill='none' " + unseen), pierced, areaOnly);
    row("arrowheads", lines + "<path d='M50 50h3v3zM2 2h3v3z'/>", pierced, areaOnly, "small filled");
    row("speck on white shapes",
        "<circle r='1' cx='5' cy='5'/><g fill='white' stroke='black'>" + plate() + patch("") + "</g>",
        pierced, areaOnly, "small filled");
    row("frame", plate() + sheet("fill='none' stroke='black'"), whole, areaOnly, "without a fill");
  }

 private slots:
  void isWhatShows_data() {
    QTest::addColumn<QByteArray>("file");
    QTest::addColumn<double>("area");
    QTest::addColumn<bool>("compare");
    QTest::addColumn<QString>("note");
    colourRows();
    cascadeRows();
    structureRows();
    lineRows();
  }
  void isWhatShows() {
    QFETCH(QByteArray, file);
    QFETCH(QString, note);
    QFETCH(bool, compare);
    QCOMPARE(refusalOf("drawing", file), "");
    const ImportedDomain imported = importDomain("drawing", file.toStdString());
    const Region region = combine(imported.domain.shapes, 1);
    QTEST(area(region), "area");
    QVERIFY2(notesOf(imported).contains(note), qPrintable(notesOf(imported)));
    if (!compare) return;
    const QByteArray greys = rendered(file);
    QCOMPARE(greys.size(), 100 * 100);
    int differing = 0;
    for (int pixel = 0; pixel < greys.size(); ++pixel) {
      const auto [down, across] = std::div(pixel, 100);
      int turns = 0;
      for (const Loop& loop : region.loops) turns += windingNumber(loop, {across + 0.5, 99.5 - down});
      differing += (turns != 0) != (static_cast<unsigned char>(greys[pixel]) < 200) ? 1 : 0;
    }
    QCOMPARE(differing, 0);
  }

  void refusesWhatItCannotJudge() {
    const std::pair<QByteArray, const char*> cases[] = {
        {plate("fill='rgb(from red r g b)'"), "#rrggbb"},
        {plate("opacity='calc(1 - 1)'"), "from 0 to 1"},
        {"<style>g:has(rect){fill:none}</style>" + plate(), "selector"},
        {"<style>g{rect{fill:none}}</style>" + plate(), "nested"},
        {"<style>@media (hover){rect{fill:none}}</style>" + plate(), "media query"},
        {plate("style='--a:var(--a); fill:var(--a)'"), "variable"},
        {plate("style='transform:rotateX(60deg)'"), "transform"},
        {plate("fill='none' stroke='red'") + patch(""), "could be the filled shapes"}};
    for (const auto& [body, words] : cases) QVERIFY2(refusalOf("drawing", page(body)).contains(words), body);
  }
};

QTEST_GUILESS_MAIN(SvgPaintTest)
#include "svg_paint_test.moc"
