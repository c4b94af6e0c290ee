#include "solver/io/problem_file.h"

#include <QProcess>
#include <QScopeGuard>
#include <QStringEncoder>
#include <QTemporaryDir>
#include <QTest>
#include <clocale>
#include <random>

#include "solver/base/limits.h"
#include "solver/io/input_file.h"
#include "solver/io/output_file.h"
#include "solver/io/result_tables.h"
#include "solver/problem/check.h"
#include "solver/problem/wave_data.h"

namespace wavebound {
namespace {

namespace fs = std::filesystem;

const fs::path formatOne = fs::path(qgetenv("WAVEBOUND_SOURCE_DIR").toStdString()) / "tests/io/format-1";

fs::path fixture(const std::string& name) { return formatOne / (name + ".json"); }
Problem open(const std::string& name, const std::vector<std::string>& overrides = {}) {
  return openProblem(fixture(name), overrides).problem;
}

/// A small problem with one more entry.
std::string with(const std::string& entry) { return "{\"domain\": {\"shapes\": []},\n" + entry + "}"; }

std::string faultOf(const std::string& text, const std::vector<std::string>& overrides = {}) {
  try {
    parseProblem(text, {}, overrides);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace

class ProblemFileTest : public QObject {
  Q_OBJECT

 private slots:
  void readsEveryKeyOfFormatOne() {
    const Problem drawn{
        "Größe < \"η₂\" & co",
        {"One", "Two", "Three", "eta2", "velocity", "energy"},
        {{{Rectangle{{0, 0}, {2, 1}}},
          {Circle{{1.2, 0.5}, 0.15}, Operation::subtract},
          {Ellipse{{2, 0.5}, 0.5, 0.25}},
          {Polygon{{{-1, -1}, {6, -1}, {-1, 4}}}, Operation::intersect}}},
        {0.4, {}, CellType::triangle, 1, 2, "if(x<t, 1, 0)", {{0.1, 0.2, 2, {{0.3, 0.4}, {0.5, 0.6}}}}},
        {{"w", 15, 2, 40}, {"c", 3}},
        {"2", "c*x*t", "exp(-w*((x-0.5)^2+(y-0.5)^2))", "y"},
        {0.3, 0, "0.05+t/10"},
        {Scheme::implicit, Projection::interpolation, Forcing::mean},
        {EllipticKind::residual, 0.2, 0.125}};
    QVERIFY(open("drawn") == drawn);

    const Problem adaptive{.domain = {{{Rectangle{{0, 0}, {1, 1}}}}},
                           .mesh = {.grid = std::array{4, 3}},
                           .data = {.a = "1", .exact = "sin(pi*x)*sin(pi*y)*cos(t)"},
                           .time = {0.25, 5},
                           .method = {.projection = Projection::ritz},
                           .estimator = {EllipticKind::enriched},
                           .adapt = AdaptSettings{0.1, true, false, 5000, 0.001}};
    QVERIFY(open("adaptive") == adaptive);

    const Mesh quadrilaterals{CellType::quadrilateral,
                              {{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1.25, 1}, {2, 1}},
                              {0, 1, 4, 3, 1, 2, 5, 4}};
    const Problem embedded{.domain = {{}, std::make_shared<Mesh>(quadrilaterals)},
                           .mesh = {.cells = CellType::quadrilateral, .degree = 3},
                           .data = {.u0 = "x*(2-x)*y*(1-y)"},
                           .time = {.nodes = {0, 0.1, 0.25}},
                           .method = {Scheme::semidiscrete}};
    QVERIFY(open("embedded-quadrilaterals") == embedded);
    QCOMPARE(open("embedded-triangles").domain.mesh->cellCount(), 4);
    QVERIFY(open("embedded-triangles").estimator.elliptic == EllipticKind::explicitConstants);
    QVERIFY(boundingBox(open("from-file").domain.shapes.at(0)) == (Box{{0, 0}, {4, 3}}));
  }

  void aSavedProblemReadsBackEqualWithoutOtherFiles() {
    for (const char* name :
         {"drawn", "adaptive", "embedded-quadrilaterals", "embedded-triangles", "from-file"}) {
      const Problem problem = open(name);
      QVERIFY2(findFaults(problem).empty() && parseProblem(problemToJson(problem)).problem == problem, name);
    }
  }

  void aDraftWithAwkwardTextAndNumbersReadsBackEqual() {
    Problem draft;
    QVERIFY(parseProblem(problemToJson(draft)).problem == draft);
    draft.title = "a \\ \"b\", ] // c /* d \r\n\t\x01 − 😀";
    draft.data.f = "0,5 +";
    draft.parameters = {{"not a name", 1e-300}};
    std::mt19937 random(1);
    for (int i = 0; i < 2000; ++i) {
      draft.time.nodes.push_back(std::ldexp(std::uniform_real_distribution<>(-1, 1)(random), i % 200 - 100));
    }
    QVERIFY(parseProblem(problemToJson(draft)).problem == draft);
  }

  void everyEncodingGivesTheSameProblem() {
    const QString text = QString::fromStdString(readBytes(fixture("drawn"))).replace('\n', "\r\n");
    const QTemporaryDir folder;
    const fs::path file = folder.filePath("PROBLEM.TXT").toStdString();
    for (const auto encoding : {QStringConverter::Utf8, QStringConverter::Utf16LE, QStringConverter::Utf16BE,
                                QStringConverter::Utf32LE}) {
      for (const auto flag : {QStringConverter::Flag::Default, QStringConverter::Flag::WriteBom}) {
        writeAtomically(file, QByteArray(QStringEncoder(encoding, flag)(text)).toStdString());
        QVERIFY(openProblem(file).problem == open("drawn"));
      }
    }
    const OpenedProblem legacy = parseProblem(with("\"title\": \"Gr\xF6\xDF \x96 x\xB2\""));
    QCOMPARE(legacy.problem.title, "Größ – x²");
    QVERIFY(legacy.notes.at(0).find("Windows-1252") != std::string::npos);
  }

  void takesWhatPeopleTypeWhereItHasOneMeaning() {
    const Problem typed = parseProblem(R"(// my notes, with a " in them
      {"domain": {"shapes": [{"rectangle": [1, 1, −1, "-1/2"], /* flipped */ },]},
       "time": {"end": "2*π", "steps": 1e2}, "method": {"projection": "L2"}, "adapt": null,})")
                              .problem;
    const Problem clean = parseProblem(R"({"domain": {"shapes": [{"rectangle": [-1, -0.5, 1, 1]}]},
      "time": {"end": 6.283185307179586, "steps": 100}})")
                              .problem;
    QVERIFY(typed == clean);
    QVERIFY(parseProblem("```json\n" + problemToJson(clean) + "```").problem == clean);
    QVERIFY(open("from-file", {"domain.file=outlines\\triangle.csv"}) == open("from-file"));
  }

  void eachMessageNamesThePlaceAndTheRemedy() {
    std::string manyKeys;
    for (int i = 0; i < 2000; ++i) manyKeys += "\"p" + std::to_string(i) + "\": 1,";
    const std::vector<std::array<std::string, 3>> cases{
        {with(R"("data": {"v0": "1"})"), "data.v0:", "Did you mean \"u1\"?"},
        {with(R"("data": {"u2": "1"})"), "data.u2:", "The keys here are"},
        {with(R"("tme": {})"), "tme:", "Did you mean \"time\"?"},
        {with(R"("mesh": {"Degree": 2})"), "mesh.Degree:", "Did you mean \"degree\"?"},
        {with(R"("degree": 2)"), "degree:", "belongs in mesh"},
        {with(R"("adapt": {"qqq": 2})"), "adapt.qqq:", "tolerance, space, time, max_dofs and min_step"},
        {with(R"("parameters": {"w": {"valeu": 2}})"), "parameters.w.valeu:", "\"value\""},
        {with(R"("new_key": 1, "format": 2)"), "format:", "format 2"},
        {with(R"("format": 0)"), "format:", "format 1"},
        {R"({"type": "Polygon", "coordinates": []})", "This is GeoJSON", "DXF"},
        {with(R"("time": {"end": 0,5})"), "line 2:", "write \"0.5\""},
        {with(R"("time": {"end": "0,5"})"), "time.end:", "write \"0.5\""},
        {with(R"("time": {"end": "t"})"), "time.end:", "a number"},
        {with(R"("time": {"end": 1e999})"), "line 2:", "out of range"},
        {with(R"("time": {"steps": 2.5})"), "time.steps:", "whole number"},
        {with(R"("time": {"steps": 1e12})"), "time.steps:", "limit"},
        {with(R"("time": {"steps": 1, "steps": 2})"), "time:", "twice"},
        {with(R"("time": 3)"), "time:", "an object"},
        {with(R"("time": {"nodes": 3})"), "time.nodes:", "a list"},
        {with(R"("mesh": {"grid": [8]})"), "mesh.grid:", "[nx, ny]"},
        {with(R"("data": {"f": ["x"]})"), "data.f:", "a text"},
        {with(R"("data": {"f": sin(x)})"), "line 2:", "double quotes"},
        {with("“title”: 1"), "line 2:", "straight double quotes"},
        {with(R"("title": "C:\data")"), "line 2:", "backslash"},
        {with(R"("title": "a" "format": 1)"), "line 2:", "comma"},
        {with(R"("method": {"scheme": "implict"})"), "method.scheme:", "Did you mean \"implicit\"?"},
        {with(R"("adapt": {})"), "adapt.tolerance:", "missing"},
        {with(R"("adapt": {"tolerance": 1, "time": "no"})"), "adapt.time:", "true or false"},
        {with("\"parameters\": {" + manyKeys + "}"), "parameters:", "limit"},
        {with("\"title\": " + std::string(100'000, '[')), "", "nested"},
        {with(R"("title": "a")") + '\0' + "b", "line 2:", "not valid JSON"},
        {R"({"domain": {"shapes": [{"circle": [0,5, 0, 1]}]}})", "domain.shapes[0].circle:", "0.5, not 0,5"},
        {R"({"domain": {"shapes": [{"op": "add"}]}})", "domain.shapes[0]:", "exactly one"},
        {R"({"domain": {"shapes": [], "file": "a.msh"}})", "domain:", "exactly one"},
        {R"({"domain": {"file": "absent.msh"}})", "domain.file: absent.msh", "no such file"},
        {R"({"domain": {"mesh": {"vertices": [[0, 0]], "triangles": [[0, 1, 2]]}}})", "domain.mesh:", "node"},
        {R"({"domain": {"shapes": [)", "line 1:", "ends too soon"},
        {"{}", "domain:", "missing"},
        {"[1]", "", "one object"},
        {" \n", "", "empty"}};
    for (const auto& [text, place, remedy] : cases) {
      const std::string fault = faultOf(text);
      QVERIFY2(fault.starts_with(place) && fault.find(remedy) != std::string::npos,
               std::string(remedy).append(" in ").append(fault).c_str());
    }
  }

  void longListsAreRefusedBeforeParsing() {
    // The texts are cut short, so a parser that had read them would say that instead.
    const auto faultOfList = [](const std::string& opening, const std::string& item, int count) {
      std::string text = opening;
      for (int i = 0; i < count; ++i) text += item;
      return faultOf(text);
    };
    const std::string polygon = R"({"domain": {"shapes": [{"polygon": /* ] */ [)";
    constexpr int most = limits::outlineVertices;
    QVERIFY(faultOfList(polygon, "[0,1],", most + 1).starts_with("domain.shapes: This passes the limit"));
    QVERIFY(faultOfList(polygon, "[0,1],", most).find("ends too soon") != std::string::npos);
    QVERIFY(faultOfList(R"({"title": "polygon", "notes": [)", "0,", most + 1).starts_with("line 1:"));
    QVERIFY(faultOfList(R"({"domain": {"mesh": {"triangles": [)", "[],", limits::cells + 1)
                .starts_with("domain.mesh: This passes the limit"));
    QVERIFY(faultOfList(R"({"time": {"nodes": [)", "0,", limits::steps + 2)
                .starts_with("time.nodes: This passes the limit"));
    QVERIFY(faultOfList(R"({"domain": {"shapes": [)", R"({"rectangle": [0,0,1,1]},)", most / 3 + 1)
                .starts_with("domain.shapes: This passes the limit"));
    for (const std::string& opening :
         {std::string(R"({"title": )") + '"', polygon + "[[", std::string("{/*")})
      QVERIFY(faultOfList(opening, "12345678", limits::settingsBytes / 8).find("16 MiB") !=
              std::string::npos);
    QVERIFY(faultOfList(R"({"domain": {"mesh": {"vertices": [)", "[0.12345678, -1.2345678e-09],\n", 1'000'000)
                .find("ends too soon") != std::string::npos);
  }

  void replacesWhatIsNoCharacter() {
    using namespace std::string_literals;
    QVERIFY(decodeText("\xFF\xFEx\0\x35\xD8y\0\x35\xD8"s) == "x\uFFFDy\uFFFD");
    QVERIFY(decodeText("\0\0\0x\0\x11\0\0"s) == "x\uFFFD");
    QVERIFY(isUnicode("12345678 ä 12345678 𝜂"));
    for (const char* bytes : {"12345678\xC3", "\xC0\x80 12345678", "1234567\xED\xA0\x80"})
      QVERIFY(!isUnicode(bytes));
  }

  void decodesALongTextAsAWhole() {
    // Repeats of an odd length put a pair of surrogates, and a CRLF, across any boundary between pieces.
    const QString text = QString("ä𝜂\r\n").repeated(20000);
    const std::string expected = QString(text).remove('\r').toStdString();
    for (const auto encoding : {QStringConverter::Utf8, QStringConverter::Utf16LE, QStringConverter::Utf16BE,
                                QStringConverter::Utf32LE}) {
      const QByteArray bytes = QStringEncoder(encoding, QStringConverter::Flag::WriteBom)(text);
      QVERIFY(decodeText(bytes.toStdString()) == expected);
    }
    const std::string plain(50000, 'a');
    QVERIFY(decodeText("\xE4\r" + plain + "\r\r\n\x80\r") == "ä\n" + plain + "\n\n€\n");
  }

  void overridesChangeOneKeyAndDropItsAlternatives() {
    Problem wanted = open("drawn");
    wanted.time = {0.3, 80};
    wanted.mesh.size.reset();
    wanted.mesh.grid = {2, 3};
    wanted.mesh.level.clear();
    wanted.parameters = {{"w", 99, 2, 40}, {"c", 3, {}, 5}};
    wanted.data.f = "if(x==1, 1/2, 0)";
    wanted.domain.shapes[1].operation = Operation::add;
    QVERIFY(open("drawn", {"time.steps=80", "mesh.grid=[2,3]", "mesh.level=", "parameters.w=99",
                           "parameters.c.max=5", "data.f=if(x==1, 1/2, 0)", "domain.shapes[1].op=add"}) ==
            wanted);
    QVERIFY(open("embedded-quadrilaterals", {"time.steps=7"}).time == TimeSettings({0.25, 7}));
    QCOMPARE(open("drawn", {"data.f=4//2"}).data.f, "4//2");
    QCOMPARE(openProblem(fixture("drawn"), {"parameters.ww=1"}).notes.size(), 1U);

    const std::string text = readBytes(fixture("drawn"));
    QVERIFY(faultOf(text, {"time.stepps=1"}).find("\"steps\"") != std::string::npos);
    QVERIFY(faultOf(text, {"time.steps"}).find("KEY=VALUE") != std::string::npos);
    QVERIFY(faultOf(text, {"domain.shapes[4].op=add"}).find("4 items") != std::string::npos);
  }

  void anOutlineOpensAsAProblemThatRuns() {
    const OpenedProblem opened = openProblem(formatOne / "outlines/triangle.csv", {"time.steps=3"});
    QVERIFY(opened.domainOnly && findFaults(opened.problem).empty());
    QVERIFY(opened.problem.domain == open("from-file").domain);
    QCOMPARE(opened.problem.time.steps, 3);
  }

  void listsTheDifferencesThatMatter() {
    const Problem changed =
        open("drawn", {"title=Other", "parameters.w=20", "parameters.c.max=9",
                       "mesh.strokes=", "domain.shapes[1].op=add", "method.forcing=point"});
    std::string listed;
    for (const auto& [key, before, after] : differences(open("drawn"), changed)) {
      listed.append(key).append(": ").append(before).append(" > ").append(after).append("\n");
    }
    QCOMPARE(listed.c_str(),
             "domain: 4 shapes > 4 shapes, changed\nmesh.strokes: 1 stroke > not set\n"
             "method.forcing: mean > point\nparameters.w: 15 > 20\n");
    QVERIFY(differences(changed, changed).empty());
  }

  void historyCellsAreExactAndCountsAreWhole() {
    HistoryRow row;
    row[Quantity::step] = 100'000;
    row[Quantity::t] = 1.0 / 3;
    row[Quantity::dofs] = 0;
    row[Quantity::errorMax] = 2.5e-30;
    QCOMPARE(historyLine(row).c_str(),
             "100000,0.3333333333333333,,0,,,,,,,,,,,,,,,,,,,,2.5e-30,,,,,,,,,,,,\n");
  }

  void aGermanLocaleChangesNothing() {
    const auto everything = [] {
      const Problem problem = open("drawn");
      StudyLevel level{0.125};
      level.last.values.fill(1234.5 * compileData(problem).u0(0.25, 0.5, 0));
      return problemToJson(problem) + studyCsv({&level, 1}) + studyLatex({&level, 1}) +
             findFaults(open("drawn", {"data.a=-0.5"})).at(0).what();
    };
    const std::string plain = everything();

    const QTemporaryDir locales;
    QCOMPARE(QProcess::execute("localedef", {"-i", "de_DE", "-f", "ISO-8859-1", locales.filePath("de_DE")}),
             0);
    qputenv("LOCPATH", locales.path().toLocal8Bit());
    const auto restore = qScopeGuard([] {
      std::locale::global(std::locale::classic());
      QLocale::setDefault(QLocale::c());
    });
    std::locale::global(std::locale("de_DE"));
    QLocale::setDefault(QLocale(QLocale::German));
    QCOMPARE(std::localeconv()->decimal_point, ",");
    QCOMPARE(everything(), plain);
  }
};

}  // namespace wavebound

QTEST_APPLESS_MAIN(wavebound::ProblemFileTest)
#include "problem_file_test.moc"
