#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QRegularExpression>
#include <QTest>
#include <QtEndian>
#include <cmath>
#include <csignal>

#include "solver/io/examples.h"
#include "tests/app/workspace.h"

namespace wavebound {
namespace {

const QString withoutDisplay = "env -u DISPLAY -u WAYLAND_DISPLAY -u QT_QPA_PLATFORM ";
/// The first Python on the path that has meshio; another may come before the system's.
const QString python = R"sh("$(for p in $(type -ap python3); do
  "$p" -c 'import importlib.util as i; exit(not i.find_spec("meshio"))' && echo "$p" && break; done)" )sh";
const QString endlessRun = "exec wavebound run wave.json --out out --set time.steps=10000000";

QString messageCases() { return qEnvironmentVariable("WAVEBOUND_SOURCE_DIR") + "/tests/app/messages"; }

bool countsFromZero(const std::vector<Row>& rows) {
  for (std::size_t n = 0; n < rows.size(); ++n) {
    if (rows[n].at("step") != static_cast<double>(n)) return false;
  }
  return !rows.empty();
}

}  // namespace

class CommandsTest : public QObject {
  Q_OBJECT

 private slots:
  void helpAndVersion() {
    const Workspace space;
    QVERIFY(space.shell("wavebound --version")
                .out.contains(QRegularExpression(R"(^wavebound \d+\.\d+\.\d+\n$)")));
    const Outcome overview = space.shell(withoutDisplay + "wavebound --help");
    QCOMPARE(overview.status, 0);
    for (const QString command : {"run", "mesh", "study", "sweep", "examples", "render"}) {
      QVERIFY(overview.out.contains("wavebound " + command + " "));
      QVERIFY(space.shell("wavebound " + command + " --help").out.startsWith("Usage: wavebound " + command));
    }
  }

  void runWritesHistoryAndSummaryWithoutADisplay() {
    const Workspace space;
    const Outcome outcome =
        space.shell(withoutDisplay + "wavebound run wave.json --out 'a b/ü' --set time.steps=80");
    QCOMPARE(outcome.status, 0);
    QVERIFY(outcome.out.contains("guaranteed") && !outcome.err.contains('\r'));
    QCOMPARE(space.list("a b/ü"), QStringList({"history.csv", "summary.json"}));
    QVERIFY(space.read("a b/ü/history.csv")
                .startsWith(
                    "step,t,k,dofs,cells,norm,energy,eta1_1,eta1_2,eta1,eta2,eta3,eta4,residual,residual_dt,"
                    "delta1,delta2,initial,bound,sigma,theta,bound_sharp,error,error_max,distance,radius,"
                    "error_low,error_high,error_time,error_space,norm_max,energy_lost,eta5,unseen,"
                    "oscillation,energy_in\n"));
    const std::vector<Row> rows = space.table("a b/ü/history.csv");
    QVERIFY(rows.size() == 81 && countsFromZero(rows));

    const QJsonObject summary = space.json("a b/ü/summary.json");
    for (const auto& [column, value] : rows.back())
      QVERIFY2(std::isnan(value) ? summary[column].isNull() : summary[column].toDouble() == value,
               qPrintable(column));
    QVERIFY(summary["complete"].toBool() && summary["guaranteed"].toBool() &&
            summary["reasons"].toArray().isEmpty());
    QCOMPARE(summary["work"].toInt(), 80 * 25);
    QVERIFY(summary["seconds"].toDouble() > 0 && summary["constants"]["alpha"].toDouble() == 1);
    QCOMPARE("wavebound " + summary["version"].toString() + "\n", space.shell("wavebound --version").out);

    // The summary's problem repeats the run.
    space.write("again.json", QJsonDocument(summary["problem"].toObject()).toJson());
    VERIFY_RUNS(space, "wavebound run again.json --out again --threads 1");
    QCOMPARE(space.table("again/history.csv").back().at("bound"), rows.back().at("bound"));
  }

  void anEstimateGivesItsReasonsAndUnknownValuesStayEmpty() {
    const Workspace space;
    VERIFY_RUNS(space,
                "wavebound run wave.json --out out --set data.exact= --set data.f=1 --set "
                "estimator.elliptic=residual");
    const QJsonObject summary = space.json("out/summary.json");
    QVERIFY(summary["guaranteed"] == false && !summary["reasons"].toArray().isEmpty() &&
            summary["error"].isNull());
    const QList<QByteArray> lines = space.read("out/history.csv").trimmed().split('\n');
    for (const char* unknown : {"error", "error_max", "error_low", "error_high"})
      QCOMPARE(lines.back().split(',').value(lines.front().split(',').indexOf(unknown), "no column"), "");
  }

  void progressShowsOnATerminal() {
    const Outcome outcome = Workspace().shell(
        python +
        "-c 'import pty, sys; pty.spawn(sys.argv[1:])' wavebound study wave.json --levels 2 --refine time "
        "--out out </dev/null");
    QVERIFY2(outcome.out.contains("\rlevel 2 of 2"), qPrintable(outcome.out + outcome.err));
  }

  void anAdaptiveRunKeepsOnlyItsLastPassAndSaysHowItEnded() {
    const Workspace space;
    VERIFY_RUNS(space, "wavebound run wave.json --out met --set adapt.tolerance=0.05 --fields 1000");
    const QJsonObject met = space.json("met/summary.json");
    QVERIFY(met["adapt"]["met"].toBool() && met["bound_sharp"].toDouble() <= 0.05);
    QVERIFY(countsFromZero(space.table("met/history.csv")));
    QCOMPARE(space.read("met/fields.pvd").count("timestep=\"0\""), 1);

    const Outcome missed = space.shell(
        "wavebound run wave.json --out missed --set adapt.tolerance=0.01 --set adapt.max_dofs=40");
    QVERIFY2(missed.status == 0 && missed.err.contains("tolerance was missed"), qPrintable(missed.err));
    QVERIFY(space.json("missed/summary.json").value("adapt")["met"] == false);
  }

  void meshioReadsTheFields() {
    const Workspace space;
    const QString quadrilaterals = "--set mesh.cells=quadrilaterals ";
    for (const QString& changes :
         QStringList{"", "--set mesh.degree=2 --set 'mesh.level=if(x<2*t, 2, 0)'", "--set mesh.degree=3",
                     "--set mesh.degree=4", quadrilaterals, quadrilaterals + "--set mesh.degree=2",
                     quadrilaterals + "--set mesh.degree=3"}) {
      const Outcome outcome =
          space.shell("wavebound run wave.json --out out --fields 4 " + changes + " >&2 && " + python +
                      "\"$WAVEBOUND_SOURCE_DIR/tests/app/check_fields.py\" out");
      QVERIFY2(outcome.out == "[0, 4, 8, 10]\n", qPrintable(changes + outcome.out + outcome.err));
    }
    QCOMPARE(space.list("out").size(), 7);
  }

  void newFieldsReplaceTheWholeEarlierSeries() {
    const Workspace space;
    VERIFY_RUNS(space, "wavebound run wave.json --out out --fields 3 && touch out/fields_000077.vtu");
    QVERIFY(space.shell("wavebound run wave.json --out out").err.contains("earlier run"));
    VERIFY_RUNS(space, "wavebound run wave.json --out out --fields 10");
    QCOMPARE(space.list("out"), QStringList({"fields.pvd", "fields_000000.vtu", "fields_000010.vtu",
                                             "fields_000077.vtu", "history.csv", "summary.json"}));
  }

  void meshDescribesProblemsOutlinesAndItsOwnOutput() {
    const Workspace space;
    space.write("ell.csv", "0,0\n2,0\n2,1\n1,1\n1,2\n0,2\n");
    VERIFY_RUNS(
        space,
        "wavebound mesh wave.json >grid.json && wavebound mesh ell.csv --size 0.2 --out ell.vtu >ell.json "
        "&& wavebound mesh ell.vtu >again.json");
    const QJsonObject grid = space.json("grid.json");
    QVERIFY(grid["cells"] == 72 && grid["vertices"] == 49 && grid["holes"] == 0 && grid["convex"] == true);
    const QJsonObject ell = space.json("ell.json");
    QCOMPARE(ell["area"].toDouble(), 3.0);
    QVERIFY(ell["convex"] == false && ell["h"].toDouble() < 0.2001 && ell["h"].toDouble() > 0.1);
    QCOMPARE(space.json("again.json").value("cells"), ell["cells"]);
    QCOMPARE(space.shell(python + "-c 'import meshio; print(len(meshio.read(\"ell.vtu\").cells[0].data))'")
                 .out.toInt(),
             ell["cells"].toInt());
  }

  void meshListsTheLabels() {
    const Workspace space;
    VERIFY_RUNS(space, "wavebound mesh \"$WAVEBOUND_SOURCE_DIR/tests/io/domains/plate-v41.msh\" >plate.json");
    const QJsonObject plate = space.json("plate.json");
    QCOMPARE(plate["boundaries"].toArray(),
             QJsonArray({QJsonObject{{"label", 1}, {"name", "rim"}, {"edges", 4}}}));
    QCOMPARE(plate["regions"].toArray(),
             QJsonArray({QJsonObject{{"label", 2}, {"name", "plate"}, {"cells", 10}}}));
  }

  void studyHalvesWhatItIsAskedToAndFindsTheOrders() {
    const Workspace space;
    for (const auto& [refine, hRatio, kRatio] : {std::tuple{"space", 4, 1}, {"time", 1, 4}, {"both", 4, 4}}) {
      VERIFY_RUNS(
          space,
          QString("wavebound study wave.json --levels 3 --out out --set method.projection=ritz --refine ") +
              refine);
      const std::vector<Row> levels = space.table("out/study.csv");
      QCOMPARE(levels.size(), 3U);
      const Row& last = levels.back();
      QCOMPARE(last.at("h"), std::sqrt(2) / 6 / hRatio);
      QCOMPARE(last.at("k"), 0.05 / kRatio);
      QVERIFY(std::isnan(levels[0].at("order_bound")) && std::isnan(last.at("order_eta1")));
      QVERIFY(std::abs(last.at("order_sigma") - (hRatio > 1 ? 2 : 0)) < 0.2);
      QVERIFY(std::abs(last.at("order_eta4") - (kRatio > 1 ? 1 : 0)) < 0.2);
      QCOMPARE(last.at("effectivity"), last.at("bound") / last.at("error_max"));
    }
    VERIFY_RUNS(space,
                "wavebound run wave.json --out one --set method.projection=ritz --set mesh.grid=[24,24] "
                "--set time.steps=40");
    QCOMPARE(space.table("out/study.csv").back().at("bound"),
             space.table("one/history.csv").back().at("bound"));
    QVERIFY(space.read("out/study.tex").contains("$5.89\\cdot10^{-2}$ & $1.25\\cdot10^{-2}$ & "));
    // Seven columns, three of them with powers of ten, are what fits the text of LaTeX's article.
    QVERIFY(space.read("out/study.tex").contains("level & $\\eta_2$ & order & "));
    QVERIFY(!space.read("out/study.tex").contains("{rrrrrrrr"));

    VERIFY_RUNS(space,
                "wavebound study wave.json --levels 2 --refine time --out out --set time.nodes=[0,0.1,0.5]");
    QCOMPARE(space.table("out/study.csv").back().at("k"), 0.2);
  }

  void examplesAreListedAndWrittenOut() {
    const Workspace space;
    const QString listed = space.shell(withoutDisplay + "wavebound examples").out;
    VERIFY_RUNS(space, "wavebound examples --out lessons");
    QVERIFY(!builtInExamples().empty());
    for (const Example& example : builtInExamples()) {
      QVERIFY(listed.contains(QString::fromStdString(example.problem.title)));
      QCOMPARE(space.read("lessons/" + QString::fromStdString(example.name) + ".json").toStdString(),
               example.text);
    }
  }

  void renderSavesEachViewAtItsSize() {
    const Workspace space;
    QList<QByteArray> pictures;
    for (const QString view :
         {"field", "field --time 0", "field --dark", "indicator", "indicator --term eta2", "plot"}) {
      VERIFY_RUNS(space, "wavebound render wave.json --out view.png --size 500x300 --view " + view);
      const QByteArray png = space.read("view.png");
      QVERIFY2(png.startsWith("\x89PNG") && !pictures.contains(png), qPrintable(view));
      QCOMPARE(QSize(qFromBigEndian<int>(png.data() + 16), qFromBigEndian<int>(png.data() + 20)),
               QSize(500, 300));
      pictures.append(png);
    }
    VERIFY_RUNS(
        space,
        "for kind in svg pdf; do wavebound render wave.json --view plot --out plot.$kind || exit; done");
    QVERIFY(space.read("plot.svg").contains("η") && space.read("plot.pdf").startsWith("%PDF"));
    VERIFY_RUNS(
        space,
        "for view in field indicator plot; do wavebound render wave.json --view $view --term error "
        "--set data.exact=null --set 'data.u0=sin(pi*x)*sin(pi*y)' --axes --out $view.png || exit; done; "
        "wavebound render wave.json --view plot --set 'enclosure={}' --out band.svg");
    QVERIFY(space.read("band.svg").contains("largest error, enclosed"));
  }

  void badInputNamesItsCauseAndKeepsEarlierResults() {
    const Workspace space;
    VERIFY_RUNS(space, "wavebound run wave.json --out out && truncate -s 600M huge.json");
    const QByteArray before = space.read("out/history.csv") + space.read("out/summary.json");
    const QString run = "run wave.json --out out ";
    const QString set = run + "--set ";
    const QString render = "render wave.json --view indicator --out out/view.png ";
    const std::vector<std::pair<QString, QString>> cases{
        {set + "'data.exact=sin(x'", "wave.json: data.exact: .*not closed"},
        {set + "data.a=x-0.5", "wave.json: data.a: .*positive"},
        {set + "data.a=1+t", "wave.json: data.a: .*depend on t"},
        {set + "data.exact=1+x", "wave.json: data.exact: .*boundary"},
        {set + "mesh.grid=[1,1]", "wave.json: .*no unknowns"},
        {set + "mesh.degre=2", "wave.json: mesh.degre: .*\"degree\""},
        {set + "format=2", "wave.json: format: .*format 2"},
        {set + "data.a=t --set mesh.degree=7", "mesh.degree: .*\n.*data.a: "},
        {set + "mesh.size=1e-6", "mesh.size: .*limit"},
        {set + "mesh.level=30", "mesh.level: .*limit"},
        {"run huge.json --out out", "huge.json: .*limit"},
        {"run absent.json --out out", "absent.json: .*no such file"},
        {"absent.json", "absent.json: .*no such file"},
        {"run wave.json", "--out DIR is missing"},
        {"run --out out", "PROBLEM is missing"},
        {run + "extra", "no use for \"extra\""},
        {run + "--feilds 2", "Did you mean --fields"},
        {run + "--fields 0", "--fields: .*from 1"},
        {run + "--threads many", "--threads: "},
        {run + "--threads", "--threads"},
        {"stdy wave.json", "Did you mean \"study\""},
        {"mesh wave.json --size 0,1", "--size: .*0\\.5"},
        {"mesh wave.json --out out/history.csv", "--out: .*\\.vtu"},
        {"study wave.json --out out --levels 2 --refine h", "space, time or both"},
        {"study wave.json --out out --levels 12 --refine space", "limit .* at most 9"},
        {"study wave.json --out out --levels 30 --refine time", "limit .* at most 20"},
        {"study wave.json --out out --levels 2 --refine time --set adapt.tolerance=1", "adapt: "},
        {render + "--size 800", "--size: "},
        {render + "--time 0.6", "--time: .*0\\.5"},
        {render + "--term eta9", "--term: .*eta2"},
        {render + "--out out/view.svg", "--out: .*\\.png"}};
    for (const auto& [line, message] : cases) {
      const Outcome outcome = space.shell("wavebound " + line);
      QVERIFY2(
          outcome.status == 2 && outcome.out.isEmpty() && outcome.err.contains(QRegularExpression(message)),
          qPrintable(line + "\n" + outcome.err));
    }
    QCOMPARE(space.list("out").size(), 2);
    QCOMPARE(space.read("out/history.csv") + space.read("out/summary.json"), before);
  }

  void dataThatTurnBadInMidRunLeaveTheStepsBefore() {
    const Workspace space;
    for (const QString source : {"sqrt(0.26-t)", "if(t>0.26, 1/0, 1)*x"}) {
      const Outcome outcome =
          space.shell("wavebound run wave.json --out out --set data.exact= --set 'data.f=" + source + "'");
      QVERIFY2(outcome.status == 2 && outcome.err.contains("wave.json: data.f: "), qPrintable(outcome.err));
      const std::vector<Row> rows = space.table("out/history.csv");
      QVERIFY(rows.size() == 6 && std::isfinite(rows.back().at("bound")));
      const QJsonObject summary = space.json("out/summary.json");
      QVERIFY(summary["complete"] == false && summary["step"] == 5 &&
              summary["stopped"].toString().contains("data.f"));
    }
  }

  void anInterruptedRunLeavesAValidHistoryMarkedIncomplete() {
    for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
      const Workspace space;
      QProcess process;
      space.start(process, endlessRun + " --fields 1000000");
      QTRY_VERIFY_WITH_TIMEOUT(space.read("out/history.csv").count('\n') > 10, 120'000);
      // A stop lets a write that is under way finish, as it would on any file system.
      kill(static_cast<pid_t>(process.processId()), SIGSTOP);
      QTest::qSleep(50);
      for (const int sent : {signal, SIGCONT}) kill(static_cast<pid_t>(process.processId()), sent);
      const Outcome outcome = Workspace::finish(process);
      const std::vector<Row> rows = space.table("out/history.csv");
      const QJsonObject summary = space.json("out/summary.json");
      QVERIFY(countsFromZero(rows) && summary["complete"] == false);
      if (signal == SIGKILL) continue;
      QVERIFY(outcome.status == 1 && outcome.err.contains("incomplete"));
      QCOMPARE(summary["step"].toDouble(), rows.back().at("step"));
      QCOMPARE(space.list("out"),
               QStringList({"fields.pvd", "fields_000000.vtu", "history.csv", "summary.json"}));
    }
  }

  void theRowsAreSavedBeforeTheBandStarts() {
    const Workspace space;
    VERIFY_RUNS(space, "wavebound run wave.json --out plain");
    VERIFY_RUNS(space, "wavebound run wave.json --out out --set time.steps=3");
    QProcess process;
    space.start(process,
                "wavebound run wave.json --out out --set enclosure.degree=5 --set enclosure.steps=20000");
    QTRY_VERIFY_WITH_TIMEOUT(space.json("out/summary.json")["stopped"].toString().contains("band"), 120'000);
    kill(static_cast<pid_t>(process.processId()), SIGINT);
    QVERIFY(Workspace::finish(process).err.contains("while the band"));
    const QJsonObject summary = space.json("out/summary.json");
    QVERIFY(summary["complete"] == false && summary["step"] == 10);
    QCOMPARE(space.table("out/history.csv").back().at("bound"),
             space.table("plain/history.csv").back().at("bound"));

    const Outcome wide = space.shell("wavebound run wave.json --out out --set enclosure.degree=1");
    QVERIFY2(wide.status == 0 && wide.err.contains("10% was asked for"), qPrintable(wide.err));
    const Row last = space.table("out/history.csv").back();
    QCOMPARE(last.at("bound"), space.table("plain/history.csv").back().at("bound"));
    QVERIFY(last.at("error_high") > last.at("error_max"));
    QCOMPARE(space.list("out"), QStringList({"history.csv", "summary.json"}));
  }

  void probesCutsAndModesHaveTheirFiles() {
    const Workspace space;
    VERIFY_RUNS(
        space,
        R"(wavebound run wave.json --out out --set mesh.degree=3 --set method.scheme=newmark --set enclosure={})"
        R"( --set 'probes=[{"at":[0.5,0.5]},{"at":[0.5,0.25],"name":"=1+1"}]' --set 'cuts=[{"from":[0,0.5],"to":[1,0.5]}]')");
    QVERIFY(space.read("out/probes.csv").startsWith("t,probe1,\"'=1+1\"\n"));
    const std::vector<Row> signal = space.table("out/probes.csv");
    QCOMPARE(signal.size(), 11U);
    QVERIFY(std::abs(signal.back().at("probe1") - std::cos(1.0)) < 0.005);
    QCOMPARE(space.table("out/cuts.csv").at(200).at("u"), signal.back().at("probe1"));

    VERIFY_RUNS(space, "wavebound modes wave.json --count 3 --out drum --set mesh.degree=2");
    QVERIFY(space.read("drum/modes.csv").startsWith("mode,lambda,lambda_low,omega,"));
    const Row third = space.table("drum/modes.csv").at(2);
    QVERIFY(third.at("lambda_low") < 49.348 && 49.349 < third.at("lambda"));
    QVERIFY(space.read("drum/modes.vtu").contains("Name=\"mode3\""));
    QCOMPARE(space.shell("wavebound modes wave.json --count 26 --out drum").status, 2);
  }

  void aFullDiskOrAnUnwritableFolderIsReported() {
    const Workspace space;
    // A limit on the size of files stands in for the disk filling up in mid-run.
    const Outcome full = space.shell("ulimit -f 200; " + endlessRun);
    QVERIFY2(full.status == 1 && full.err.contains("Cannot write out/history.csv"), qPrintable(full.err));
    QVERIFY(countsFromZero(space.table("out/history.csv")) &&
            space.json("out/summary.json").value("complete") == false);
    QVERIFY(space.json("out/summary.json")["stopped"].toString().contains("disk has no room"));
    constexpr qsizetype limit = 200 * 1024LL;
    constexpr qsizetype longestRow = 1000;
    QVERIFY(space.read("out/history.csv").size() > limit - longestRow);

    space.write("kept.vtu", "earlier work");
    for (const QString line :
         {"ulimit -f 1; wavebound mesh wave.json --out kept.vtu",
          "ulimit -f 8; wavebound run wave.json --out small --fields 1 --set mesh.degree=2",
          "wavebound run wave.json --out kept.vtu", "wavebound run wave.json --out /proc",
          "wavebound study wave.json --levels 1 --refine time --out /proc", "wavebound examples --out /proc",
          "wavebound mesh wave.json >/dev/full"}) {
      const Outcome outcome = space.shell(line);
      QVERIFY2(outcome.status == 1 && outcome.err.contains("Cannot write"),
               qPrintable(line + "\n" + outcome.err));
    }
    QCOMPARE(space.read("kept.vtu"), "earlier work");
    QCOMPARE(space.list("small"), QStringList({"history.csv", "summary.json"}));
  }

  void messagesNameTheCause_data() {
    QTest::addColumn<QStringList>("row");
    QFile table(messageCases() + "/expected.tsv");
    QVERIFY(table.open(QIODevice::ReadOnly));
    for (const QString& line : QString::fromUtf8(table.readAll()).split('\n', Qt::SkipEmptyParts).mid(1))
      QTest::newRow(qPrintable(line.section('\t', 0, 0))) << line.split('\t');
  }

  void messagesNameTheCause() {
    QFETCH(const QStringList, row);
    const Workspace space;
    const QString out = row[1].startsWith("run") ? " --out '" + space.path("out") + "'" : "";
    const Outcome outcome = space.shell("cd '" + messageCases() + "' && wavebound " + row[1] + out);
    const QString said = QString(outcome.err + outcome.out).replace('\n', ' ');
    QVERIFY2(outcome.status == row[2].toInt() && said.contains(QRegularExpression(row[3])) &&
                 (row[4].isEmpty() || !said.contains(row[4])),
             qPrintable(said));
  }

  void aNameInQuotesGoesBeforeANumber() {
    const Workspace space;
    const auto lost = [&](const QString& setting) {
      const Outcome outcome =
          space.shell("wavebound run '" + messageCases() + "/name-of-digits.json' --out out " + setting);
      return std::pair(space.json("out/summary.json")["energy_lost"].toDouble(),
                       outcome.err.contains("both"));
    };
    const auto [left, noted] = lost("");
    QVERIFY(noted && std::abs(left - 0.678) < 0.005);
    QCOMPARE(lost("--set 'walls[0].label=7'"), std::pair(left, false));
    QCOMPARE(lost("--set 'walls[0].label=2'"), std::pair(lost("--set 'walls[0].label=rim'").first, true));
  }

  void namesNeedNotBeUnicode() {
    const Workspace space;
    VERIFY_RUNS(
        space,
        R"(n=$'caf\xe9' && trap 'rm -rf ../"$n"' EXIT && mkdir "$n" && cd "$n" && cp ../wave.json "$n.json" &&
        wavebound run "$n.json" --out "$n" --fields 10 && wavebound mesh "$n.json" --out "$n/$n.vtu" &&
        wavebound study "$n.json" --levels 1 --refine time --out "$n" && wavebound examples --out "$n/$n" &&
        wavebound render "$n.json" --view plot --out "$n/$n.svg" &&
        ls "$n"/{history.csv,summary.json,fields.pvd,fields_000010.vtu,study.csv,"$n".vtu,"$n".svg,"$n"/obstacle.json} &&
        test $(ls -A "$n" | wc -l) = 10)");
  }

  void replacingAFileKeepsItsLinkAndPermissions() {
    VERIFY_RUNS(Workspace(),
                "touch real.vtu && chmod 640 real.vtu && ln -s real.vtu link.vtu && "
                "wavebound mesh wave.json --out link.vtu && test -L link.vtu -a -s real.vtu && "
                "test $(stat -c %a real.vtu) = 640");
  }

  void drawsThroughXWhenWaylandIsAskedFor() {
    VERIFY_RUNS(
        Workspace(),
        "QT_QPA_PLATFORM=wayland wavebound render wave.json --view field --out view.png && test -s view.png");
  }

  void noDisplayOrNoOpenGlGetsOneSentence() {
    const Workspace space;
    for (const QString command : {"wavebound", "wavebound render wave.json --view field --out view.png"}) {
      for (const auto& [setting, cause] : {std::pair{withoutDisplay, "display"},
                                           {"QT_QPA_PLATFORM=xcb QT_XCB_GL_INTEGRATION=none ", "OpenGL"}}) {
        const Outcome outcome = space.shell(setting + command);
        QVERIFY2(outcome.status == 1 && outcome.err.contains(cause) && outcome.err.count('\n') == 1,
                 qPrintable(outcome.err));
      }
    }
  }

  void installsUnderAnyPrefix() {
    const Workspace space;
    VERIFY_RUNS(space,
                R"(cmake --install "$WAVEBOUND_BINARY_DIR" --prefix "$PWD/my prefix" && cd "my prefix" &&
        bin/wavebound examples --out lessons && bin/wavebound run ../wave.json --out out &&
        ls share/applications/wavebound.desktop share/icons/hicolor/scalable/apps/wavebound.svg)");
    // The manual page names every option.
    const QString manual =
        space.shell("gzip -dc 'my prefix'/share/man/man1/wavebound.1.gz").out.replace("\\-", "-");
    const QString help = space.shell("wavebound --help").out;
    for (const auto& option : QRegularExpression("--[a-z]+").globalMatch(help)) {
      QVERIFY2(manual.contains(option.captured()), qPrintable(option.captured()));
    }
  }

  void eachRowOfASweepIsTheSingleRun() {
    const Workspace space;
    const QString common =
        R"( wave.json --set estimator.elliptic=flux --set 'probes=[{"at":[0.5,0.5],"name":"mid"}]')";
    VERIFY_RUNS(space,
                "wavebound sweep" + common + " --vary mesh.degree=1,2 --vary time.steps=10:20:2 --out sweep");
    const std::vector<Row> rows = space.table("sweep/sweep.csv");
    QCOMPARE(rows.size(), 4U);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      VERIFY_RUNS(space, "wavebound run" + common +
                             QString(" --set mesh.degree=%1 --set time.steps=%2 --out one")
                                 .arg(1 + i / 2)
                                 .arg(10 + 10 * (i % 2)));
      const Row last = space.table("one/history.csv").back();
      for (const auto& [column, value] : last) {
        const double swept = rows[i].at(column);
        QVERIFY2(
            std::isnan(value) ? std::isnan(swept) : std::abs(swept - value) <= 1e-8 * std::abs(value) + 1e-12,
            qPrintable(column));
      }
      QCOMPARE(rows[i].at("effectivity"), last.at("bound") / last.at("error_max"));
      QVERIFY(std::abs(rows[i].at("peak_mid") - 1) < 0.06);  // u is 1 there at the start
    }
  }

  void aSweepGoesOnAfterAFailureAndRefusesTooManyRuns() {
    const Workspace space;
    const Outcome mixed = space.shell("wavebound sweep wave.json --vary data.a=1,x-0.5,2 --out out");
    QVERIFY2(mixed.status == 0 && mixed.err.contains("1 of 3 runs failed"), qPrintable(mixed.err));
    const QList<QByteArray> lines = space.read("out/sweep.csv").trimmed().split('\n');
    QCOMPARE(lines.size(), 4);
    QVERIFY(lines[2].contains("positive") && lines[3].startsWith("2,10,0.5,"));
    const Outcome vast =
        space.shell("wavebound sweep wave.json --vary data.a=1:2:101 --vary time.end=1:2:100 --out vast");
    QVERIFY2(vast.status == 2 && vast.err.contains("10,100 runs"), qPrintable(vast.err));
  }

  void aFolderInUseIsRefusedButACrashBarsNothing() {
    const Workspace space;
    QProcess process;
    space.start(process, "exec wavebound sweep wave.json --vary time.steps=10,10000000 --out out");
    QTRY_VERIFY_WITH_TIMEOUT(space.read("out/sweep.csv").count('\n') == 2,
                             120'000);  // rows are saved as they come
    for (const QString command : {"run wave.json", "sweep wave.json --vary mesh.degree=1,2",
                                  "study wave.json --levels 2 --refine time"}) {
      const Outcome second = space.shell("wavebound " + command + " --out out");
      QVERIFY2(second.status == 1 && second.err.contains("Another Wavebound"), qPrintable(second.err));
    }
    process.kill();
    Workspace::finish(process);
    VERIFY_RUNS(space, "wavebound run wave.json --out out");
  }
};

}  // namespace wavebound

QTEST_GUILESS_MAIN(wavebound::CommandsTest)
#include "commands_test.moc"
