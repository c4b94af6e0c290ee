// Opening, saving and recovering, in the real window.
#include <sys/resource.h>

#include <QDir>
#include <QDropEvent>
#include <QMenu>
#include <QMimeData>
#include <QProcess>
#include <QScopeGuard>
#include <QTest>
#include <csignal>

#include "tests/ui/dialog_driver.h"
#include "ui/base/guarded_application.h"
#include "ui/document/file_actions.h"

using namespace wavebound;

namespace {

constexpr const char* small = R"json({"title": "Small", "domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]},
    "mesh": {"grid": [4, 4]}, "data": {"u0": "x*(1-x)*y*(1-y)"}, "time": {"end": 0.1, "steps": 2}})json";

constexpr const char* farMesh =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 10 10 0\n2 12 10 0\n3 12 12 0\n4 10 12 0\n5 11 11 0\n"
    "$EndNodes\n$Elements\n4\n1 2 1 7 1 2 5\n2 2 0 2 3 5\n3 2 0 3 4 5\n4 2 0 4 1 5\n$EndElements\n";

/// Tells a child process of this test where to keep its data.
constexpr const char* victimVariable = "WAVEBOUND_TEST_VICTIM";

QStringList recoveryCopies(const QString& dataFolder) {
  return QDir(dataFolder + "/wavebound/" + QCoreApplication::applicationName() + "/recovery")
      .entryList({"*.json"});
}

void dropOn(QWidget* window, const QString& file) {
  QMimeData data;
  data.setUrls({QUrl::fromLocalFile(file)});
  QDragEnterEvent enter(QPoint(600, 300), Qt::CopyAction | Qt::MoveAction, &data, Qt::LeftButton, {});
  QCoreApplication::sendEvent(window, &enter);
  QDropEvent drop({600, 300}, Qt::CopyAction | Qt::MoveAction, &data, Qt::LeftButton, {});
  if (enter.isAccepted()) QCoreApplication::sendEvent(window, &drop);
}

}  // namespace

class FilesTest : public QObject {
  Q_OBJECT

 private slots:
  /// As a child of unsavedWorkSurvivesAKill, this program edits a saved problem and waits to be killed.
  void initTestCase() {
    if (!qEnvironmentVariableIsSet(victimVariable)) return;
    WindowDriver driver;
    qputenv("XDG_DATA_HOME", qgetenv(victimVariable));
    MainWindow victim;
    Document* document = victim.session()->document();
    document->replace(problemFrom(small), qEnvironmentVariable(victimVariable) + "/own.json");
    document->edit("edit", [](Problem& problem) { problem.data.f = "unfinished("; });
    QTest::qWait(patienceMs);
    QFAIL("The kill did not come");
  }

  void unsavedWorkSurvivesAKill() {
    WindowDriver driver;
    FileActions* files = driver.window().files();
    QProcess victim;
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert(victimVariable, driver.path("data"));
    environment.insert("TMPDIR", driver.path(""));
    victim.setProcessEnvironment(environment);
    victim.start(QCoreApplication::applicationFilePath(), {});
    QVERIFY(eventually([&] { return recoveryCopies(driver.path("data")).size() == 1; }));
    const Replies replies({"Ask next time", "Restore", "Discard"});
    QVERIFY2(!files->offerRecovery(), "The work of a window that still runs is not on offer");

    victim.kill();
    QVERIFY(victim.waitForFinished());
    QVERIFY(!files->offerRecovery());
    QVERIFY(replies.lastText().contains("own.json"));
    QVERIFY(files->offerRecovery());
    QCOMPARE(driver.document().problem().data.f, "unfinished(");
    QCOMPARE(driver.document().path(), driver.path("data/own.json"));
    QVERIFY(driver.document().modified());
    QCOMPARE(recoveryCopies(driver.path("data")).size(), 1);
    QVERIFY(driver.window().close());
    QCOMPARE(recoveryCopies(driver.path("data")).size(), 0);
  }

  void closingAsksFirstAndSavesWhatIsBeingTyped() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(small)));
    typeInto(driver, "data.f", "sin(t)", false);
    const Replies replies({"Cancel", "Save", "Cancel", "Save", driver.path("v0.5")});
    QVERIFY(!driver.window().close());
    QVERIFY(replies.lastText().contains("Small"));
    QVERIFY(!driver.window().close());
    QVERIFY(driver.window().close());
    QCOMPARE(openProblem(driver.path("v0.5.json").toStdString()).problem.data.f, "sin(t)");
    QVERIFY(recoveryCopies(driver.path("data")).isEmpty());
  }

  void aFailedSaveSaysSoAndKeepsTheFile() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(small)));
    const QString file = driver.path("kept.json");
    QVERIFY(driver.window().files()->saveTo(file));
    const QByteArray before = contentOf(file);
    typeInto(driver, "data.f", "1");
    {
      // A limit on file sizes fails a write as a full disk does, for root too.
      rlimit usual{};
      getrlimit(RLIMIT_FSIZE, &usual);
      const rlimit tight{20, usual.rlim_max};
      std::signal(SIGXFSZ, SIG_IGN);
      setrlimit(RLIMIT_FSIZE, &tight);
      const auto restore = qScopeGuard([&] { setrlimit(RLIMIT_FSIZE, &usual); });
      driver.press(QKeySequence::Save);
    }
    for (const QString& target : {file, driver.path("absent/a.json")}) {
      if (target != file) QVERIFY(!driver.window().files()->saveTo(target));
      const Replies replies({"OK"});
      QVERIFY(replies.given());
      QVERIFY(replies.lastText().contains("Cannot write " + target));
    }
    QCOMPARE(contentOf(file), before);
    QVERIFY(driver.document().modified());
  }

  void aBadFileLeavesTheWindowAsItWas() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(small)));
    writeFile(driver.path("bad.json"), QByteArray(small).replace("\"steps\"", "\"stepz\""));
    const Replies replies({"OK"});
    dropOn(&driver.window(), driver.path("bad.json"));
    QVERIFY(replies.given());
    QVERIFY(replies.lastText().contains("stepz"));
    QCOMPARE(driver.document().problem(), problemFrom(small));
    QCOMPARE(driver.run().record().rows().size(), 3);
  }

  void aDroppedMeshRunsAndTravelsInsideTheProblem() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(small)));
    writeFile(driver.path("far.msh"), farMesh);
    dropOn(&driver.window(), driver.path("far.msh"));
    QVERIFY(eventually([&] { return driver.document().problem().domain.mesh != nullptr; }));
    QVERIFY(driver.settle());
    Problem expected = openProblem(driver.path("far.msh").toStdString()).problem;
    expected.estimator.elliptic = EllipticKind::flux;
    QCOMPARE(driver.run().record().problem(), expected);
    QVERIFY(driver.window().files()->saveTo(driver.path("class.json")));
    QVERIFY(driver.run().record().problem().domain.labels);
    QVERIFY(QFile::remove(driver.path("far.msh")));
    QCOMPARE(openProblem(driver.path("class.json").toStdString()).problem, driver.document().problem());
  }

  void importingKeepsTheUsersDataAndCanBeUndone() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(small)));
    typeInto(driver, "data.f", "1");
    writeFile(driver.path("wedge.csv"), "0,0\n2,0\n0,2\n");
    const Replies replies({driver.path("wedge.csv")});
    clickButton(driver, "domain open");
    const auto problem = [&] { return driver.document().problem(); };
    QVERIFY(eventually([&] { return !problem().domain.isOneRectangle(); }));
    QCOMPARE(problem().data.f, "1");
    QVERIFY(driver.settle());
    QCOMPARE(driver.run().record().problem(), problem());
    driver.click("undo");
    QVERIFY(problem().mesh.grid && problem().domain.isOneRectangle());
  }

  void recentFilesOpenAgain() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(small)));
    for (const char* name : {"R&D.json", "b.json", "R&D.json", "b.json"})
      QVERIFY(driver.window().files()->saveTo(driver.path(name)));
    QMenu* menu = driver.window().files()->recentMenu();
    menu->popup({});
    QCOMPARE(menu->actions().size(), 2);
    QVERIFY(menu->actions()[1]->text().startsWith("R&&D.json"));
    menu->setActiveAction(menu->actions()[1]);
    QTest::keyClick(menu, Qt::Key_Return);
    QVERIFY(eventually([&] { return driver.document().displayName() == "R&D.json"; }));
  }

  void aProblemOpenedAfterARestoredOneIsUnchanged() {
    Document document;
    document.markUnsaved();
    QVERIFY(document.modified());
    document.replace(problemFrom(small));
    QVERIFY(!document.modified());
  }

  void anExceptionInAHandlerIsToldAndKeepsTheWork() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(small)));
    typeInto(driver, "data.f", "1");
    const Replies replies({"OK"});
    QTimer::singleShot(0, [] { throw std::bad_alloc(); });
    QVERIFY(replies.given());
    QVERIFY(replies.lastText().contains("memory ran out"));
    QVERIFY(driver.settle() && driver.window().files()->saveTo(driver.path("kept.json")));
    QCOMPARE(openProblem(driver.path("kept.json").toStdString()).problem.data.f, "1");
  }
};

int main(int argc, char** argv) {
  const GuardedApplication application(argc, argv);
  FilesTest test;
  return QTest::qExec(&test, argc, argv);
}

#include "files_test.moc"
