// The Export menu, with its files read back by other programs.
#include <QClipboard>
#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QLabel>
#include <QProcess>
#include <QProgressBar>
#include <QSpinBox>
#include <QStatusBar>
#include <QTest>
#include <clocale>

#include "tests/ui/dialog_driver.h"
#include "ui/export/export_progress.h"
#include "ui/views/field_view.h"

using namespace wavebound;

namespace {

/// The solution that tests/app/check_fields.py expects.
constexpr const char* wave =
    R"json({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "mesh": {"grid": [8, 8]},
    "data": {"exact": "sin(pi*x)*sin(pi*y)*cos(2*t)"}, "time": {"end": 1.5, "steps": 60}})json";

/// Its standard output; empty if it fails.
QByteArray outputOf(const QString& program, const QStringList& arguments) {
  QProcess process;
  process.start(program, arguments);
  return process.waitForFinished(patienceMs) && process.exitCode() == 0 ? process.readAllStandardOutput()
                                                                        : QByteArray();
}

bool exportEnded(WindowDriver& driver) {
  return eventually(
      [&] { return !driver.window().findChild<ExportProgress*>() && !BackgroundJob::anyThreadAlive(); });
}

QStringList hiddenFiles(const WindowDriver& driver) {
  return QDir(driver.path("")).entryList({".*"}, QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
}

void openDialog(WindowDriver& driver, const QString& entry, const QString& source, QSize size) {
  QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
  driver.pick("exportMenu", entry);
  driver.choose("export source", source);
  driver.find<QSpinBox>("export width")->setValue(size.width());
  driver.find<QSpinBox>("export height")->setValue(size.height());
}

void startFilm(WindowDriver& driver, const QString& format, int seconds) {
  openDialog(driver, "Animation…", "The wavefield", {321, 240});
  driver.choose("export format", format);
  driver.find<QSpinBox>("export seconds")->setValue(seconds);
  clickButton(driver, "export save");
}

/// Positive for a red middle, negative for a blue one.
int warmth(const QImage& image) {
  const QColor colour = image.pixel(image.width() * 2 / 5, image.height() / 2);
  return colour.red() - colour.blue();
}

/// Leaves on the path only an ffmpeg that lists this encoder, and otherwise repeats its options and fails.
void useFailingFfmpeg(WindowDriver& driver, const QByteArray& encoder) {
  writeFile(driver.path("ffmpeg"), "#!/bin/sh\ncase $* in *-encoders) echo ' V..... " + encoder +
                                       " video' && exit ;; esac\necho \"$* No space left\" >&2\nexit 1\n");
  QFile::setPermissions(driver.path("ffmpeg"), QFile::ReadOwner | QFile::ExeOwner);
  qputenv("PATH", driver.path("").toLocal8Bit());
}

}  // namespace

class ExportTest : public QObject {
  Q_OBJECT

 private slots:
  void everyPictureIsSavedAtItsSize() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(wave)));
    std::vector<QImage> pictures;
    for (const char* source :
         {"The wavefield", "The indicator", "Both views", "The plot", "Both views and", "The window"}) {
      const QString file = driver.path(QString::number(pictures.size()));
      const Replies replies({file});
      openDialog(driver, "Picture…", source, {901, 555});
      clickButton(driver, "export save");
      const QImage picture(file + ".png");
      QCOMPARE(picture.size(), QSize(901, 555));
      QVERIFY2(countPixels(picture, picture.pixel(0, 0)) < 901 * 555 * 0.99, source);
      QVERIFY(std::ranges::find(pictures, picture) == pictures.end());
      pictures.push_back(picture);
    }
    QCOMPARE(pictures[0], driver.field()->image({901, 555}).convertToFormat(pictures[0].format()));
    QVERIFY(warmth(pictures[0]) < -40);
  }

  void picturesGoToTheClipboard() {
    WindowDriver driver;
    QVERIFY(!driver.find<QAction>("exportPicture")->isEnabled());
    QVERIFY(driver.load(problemFrom(wave)));
    driver.press(Qt::CTRL | Qt::SHIFT | Qt::Key_C);
    QCOMPARE(QGuiApplication::clipboard()->image().size(), QSize(1920, 1200));
    openDialog(driver, "Picture…", "The indicator", {400, 300});
    clickButton(driver, "export copy");
    QCOMPARE(QGuiApplication::clipboard()->image(), driver.indicator()->image({400, 300}));
  }

  void thePlotIsSavedAsVectorsWithItsGreek() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(wave)));
    const Replies replies({driver.path("plot"), driver.path("plot.svg")});
    for (int file = 0; file < 2; ++file) driver.pick("exportMenu", "Plot as PDF or SVG…");
    QVERIFY(outputOf("pdftotext", {driver.path("plot.pdf"), "-"}).contains("η"));
    QVERIFY(contentOf(driver.path("plot.svg")).contains("η₂"));
  }

  void meshioReadsTheFieldsAndFindsTheHistorysNumbers() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(wave)));
    const auto stepsRead = [&] {
      const QStringList script{qEnvironmentVariable("WAVEBOUND_SOURCE_DIR") + "/tests/app/check_fields.py",
                               driver.path("")};
      for (const QString& folder : qEnvironmentVariable("PATH").split(':')) {
        if (const QByteArray steps = outputOf(folder + "/python3", script); !steps.isEmpty())
          return QJsonDocument::fromJson(steps).array();
      }
      return QJsonArray();
    };
    const Replies replies({driver.path("history"), driver.path("fields"), driver.path("fields"), "Yes"});
    driver.pick("exportMenu", "History as CSV…");
    QVERIFY(exportEnded(driver));
    QCOMPARE(contentOf(driver.path("history.csv")).count('\n'), 62);
    driver.pick("exportMenu", "Fields for ParaView…");
    QVERIFY(exportEnded(driver));
    QCOMPARE(stepsRead().size(), std::ssize(driver.run().record().snapshots()));
    driver.run().seek(0.5);
    driver.pick("exportMenu", "This frame for ParaView…");
    QVERIFY(exportEnded(driver));
    QCOMPARE(stepsRead(), QJsonArray{20});
  }

  void aGermanLocaleChangesNoFile() {
    const auto written = [] {
      WindowDriver driver;
      QList<QByteArray> contents;
      if (!driver.load(problemFrom(wave))) return contents;
      const Replies replies(
          {driver.path("a.json"), driver.path("a.csv"), driver.path("a.svg"), driver.path("a.pvd")});
      driver.press(QKeySequence::Save);
      for (const char* entry : {"History as CSV…", "Plot as PDF or SVG…", "This frame for ParaView…"}) {
        driver.pick("exportMenu", entry);
        if (!exportEnded(driver)) return contents;
      }
      for (const QFileInfo& file : QDir(driver.path("")).entryInfoList(QDir::Files))
        contents << contentOf(file.filePath());
      return contents;
    };
    const QList<QByteArray> usual = written();
    QCOMPARE(usual.size(), 5);

    const QTemporaryDir locales;
    QCOMPARE(QProcess::execute("localedef", {"-i", "de_DE", "-f", "UTF-8", locales.filePath("de_DE.UTF-8")}),
             0);
    const auto restore = qScopeGuard([name = std::string(std::setlocale(LC_ALL, nullptr))] {
      qunsetenv("LOCPATH");
      std::setlocale(LC_ALL, name.c_str());
      QLocale::setDefault(QLocale::system());
    });
    qputenv("LOCPATH", locales.path().toLocal8Bit());
    QVERIFY(std::setlocale(LC_ALL, "de_DE.UTF-8") && *std::localeconv()->decimal_point == ',');
    QLocale::setDefault(QLocale::German);
    QVERIFY(written() == usual);
  }

  void anAnimationPlaysTheRun_data() {
    QTest::addColumn<QString>("format");
    QTest::addColumn<QString>("name");
    QTest::addColumn<QByteArray>("stream");
    QTest::newRow("mp4") << "MP4"
                         << "-y 100%d: a.mp4" << QByteArray("h264,320,240,yuv420p,bt709,25");
    QTest::newRow("gif") << "GIF"
                         << "wave.gif" << QByteArray("gif,321,240,bgra,unknown,25");
  }
  void anAnimationPlaysTheRun() {
    QFETCH(QString, format);
    QFETCH(QString, name);
    QFETCH(QByteArray, stream);
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(wave)));
    driver.run().seek(0.5);
    const QString file = driver.path(name);
    const Replies replies({file});
    startFilm(driver, format, 1);
    QVERIFY(exportEnded(driver));
    QCOMPARE(outputOf("ffprobe", {"-count_frames", "-show_entries",
                                  "stream=codec_name,width,height,pix_fmt,color_space,nb_read_frames", "-of",
                                  "csv=p=0", file})
                 .trimmed(),
             stream);
    const auto frame = [&](int index) {
      return QImage::fromData(outputOf("ffmpeg", {"-i", file, "-vf", QString("select=eq(n\\,%1)").arg(index),
                                                  "-frames:v", "1", "-c:v", "png", "-f", "image2pipe", "-"}));
    };
    QVERIFY(warmth(frame(0)) > 40 && warmth(frame(24)) < -40);
    QCOMPARE(driver.run().shown()->time(), 0.5);
    QVERIFY(hiddenFiles(driver).isEmpty());
  }

  void withoutFfmpegAnAnimationIsNumberedPictures() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(wave)));
    const auto restore = qScopeGuard([path = qgetenv("PATH")] { qputenv("PATH", path); });
    qputenv("PATH", driver.path("").toLocal8Bit());
    const Replies replies({driver.path("frames")});
    startFilm(driver, "", 1);
    QVERIFY(exportEnded(driver));
    QCOMPARE(QDir(driver.path("frames")).entryList(QDir::Files).size(), 25);
    QVERIFY(warmth(QImage(driver.path("frames/frame-0024.png"))) < -40);
  }

  void aCancelledOrFailedExportLeavesTheFile() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(wave)));
    const QString file = driver.path("old.mp4");
    writeFile(file, "precious");
    const Replies replies({file, "Yes", file, "Yes", "OK"});
    startFilm(driver, "MP4", 20);
    auto* progress = driver.find<ExportProgress>({});
    QVERIFY(eventually([&] { return progress->findChild<QProgressBar*>()->value() > 0; }));
    QTest::keyClick(progress, Qt::Key_Escape);
    QVERIFY(exportEnded(driver));
    QVERIFY(driver.window().statusBar()->currentMessage().contains("cancelled"));

    const auto restore = qScopeGuard([path = qgetenv("PATH")] { qputenv("PATH", path); });
    useFailingFfmpeg(driver, "libx264");
    startFilm(driver, "MP4", 1);
    QVERIFY(replies.given());
    QVERIFY(replies.lastText().contains("No space left"));
    QVERIFY(exportEnded(driver));
    QCOMPARE(contentOf(file), "precious");
    QVERIFY(hiddenFiles(driver).isEmpty());
  }

  void aFilmIsH264OrSaysWhatIsMissing_data() {
    QTest::addColumn<QByteArray>("encoder");
    QTest::addColumn<QString>("message");
    QTest::newRow("another") << QByteArray("libopenh264") << "-c:v libopenh264";
    QTest::newRow("none") << QByteArray("mpeg4") << "no H.264 encoder";
  }
  void aFilmIsH264OrSaysWhatIsMissing() {
    QFETCH(QByteArray, encoder);
    QFETCH(QString, message);
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(wave)));
    const auto restore = qScopeGuard([path = qgetenv("PATH")] { qputenv("PATH", path); });
    useFailingFfmpeg(driver, encoder);
    const Replies replies({driver.path("wave.mp4"), "OK"});
    startFilm(driver, "MP4", 1);
    QVERIFY(replies.given());
    QVERIFY2(replies.lastText().contains(message), qPrintable(replies.lastText()));
    QVERIFY(exportEnded(driver));
    QVERIFY(!QFile::exists(driver.path("wave.mp4")) && hiddenFiles(driver).isEmpty());
  }
};

QTEST_MAIN(ExportTest)
#include "export_test.moc"
