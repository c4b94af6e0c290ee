#include <sched.h>

#include <QDirIterator>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <QTest>

#include "solver/base/cgroups.h"
#include "solver/base/os.h"
#include "solver/io/output_file.h"

using namespace wavebound;

namespace {

/// A folder that stands for the root of a Linux system.
class System {
 public:
  explicit System(std::initializer_list<std::pair<const char*, const char*>> files) {
    for (const auto& [name, text] : files) {
      makeFolder((root() / name).parent_path());
      writeAtomically(root() / name, text);
    }
  }

  std::filesystem::path root() const { return os::pathOf(folder_.path().toStdString()); }

 private:
  QTemporaryDir folder_;
};

using Sources = QMap<QString, QString>;

bool reaches(const Sources& sources, const QString& file, const QString& header, QSet<QString>& seen) {
  static const QRegularExpression include("#include [<\"]([^>\"]+)");
  if (file == header) return true;
  if (seen.contains(file)) return false;
  seen.insert(file);
  for (const QRegularExpressionMatch& match : include.globalMatch(sources.value(file))) {
    if (reaches(sources, match.captured(1), header, seen)) return true;
  }
  return false;
}

/// What this compiler accepts in a source, and another system would not. Empty if there is nothing.
QString unportableIn(const Sources& sources, const QString& file) {
  static const QRegularExpression system(
      R"(#include <(sys/\w+|unistd|fcntl|sched|pthread|dlfcn|windows)\.h>|hardware_concurrency)");
  static const QRegularExpression anywhere(R"(\.string\(\)|std::cyl_\w+|\bM_PI\b)");
  static const QRegularExpression sizedInteger(R"(std::u?int\d+_t)");
  const QString text = sources[file];
  if (const auto match = anywhere.match(text); match.hasMatch()) return match.captured();
  if (const auto match = system.match(text); match.hasMatch() && !file.startsWith("solver/base/os_"))
    return match.captured();
  // Until GCC 12, nearly every standard header brought <cstdint> along.
  if (QSet<QString> seen; text.contains(sizedInteger) && !reaches(sources, file, "cstdint", seen))
    return "no <cstdint>";
  return {};
}

}  // namespace

class PortabilityTest : public QObject {
  Q_OBJECT

 private slots:
  void takesTheTightestGroupAboveTheProcess() {
    const System system{
        {"proc/self/cgroup", "0::/class/job/step\n"},
        {"proc/self/mountinfo", "29 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"},
        {"sys/fs/cgroup/class/cpu.max", "800000 100000\n"},
        {"sys/fs/cgroup/class/memory.max", "3000000000\n"},
        {"sys/fs/cgroup/class/job/cpu.max", "125000 50000\n"},
        {"sys/fs/cgroup/class/job/memory.max", "5000000000\n"},
        {"sys/fs/cgroup/class/job/step/cpu.max", "max 100000\n"},
        {"sys/fs/cgroup/class/job/step/memory.max", "max\n"},
        {"sys/fs/cgroup/class/other/memory.max", "1000\n"}};
    QCOMPARE(os::cgroupCores(system.root()), 3);
    QCOMPARE(os::cgroupMemory(system.root()), 3'000'000'000U);
  }

  void findsItsGroupInsideAContainerOfVersionOne() {
    const System system{{"proc/self/cgroup", "5:cpuset:/\n4:memory:/box/job\n3:cpu,cpuacct:/box\n0::/\n"},
                        {"proc/self/mountinfo",
                         "31 30 0:27 /box /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
                         "32 30 0:28 /box /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"},
                        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n"},
                        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
                        {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"},
                        {"sys/fs/cgroup/memory/job/memory.limit_in_bytes", "700000000\n"}};
    QCOMPARE(os::cgroupCores(system.root()), 1);
    QCOMPARE(os::cgroupMemory(system.root()), 700'000'000U);
  }

  void findsNoLimitWhereThereIsNone() {
    const System unlimited{{"proc/self/cgroup", "1:cpu:/\n"},
                           {"proc/self/mountinfo", "31 30 0:27 / /cpu rw - cgroup cgroup rw,cpu\n"},
                           {"cpu/cpu.cfs_quota_us", "-1\n"},
                           {"cpu/cpu.cfs_period_us", "100000\n"}};
    const System withoutProc{{"sys/fs/cgroup/memory.max", "1000\n"}};
    for (const System* system : {&unlimited, &withoutProc})
      QVERIFY(!os::cgroupCores(system->root()) && !os::cgroupMemory(system->root()));
  }

#if defined(__linux__)
  void usesOnlyTheCoresOfItsAffinity() {
    cpu_set_t all;
    QCOMPARE(sched_getaffinity(0, sizeof all, &all), 0);
    QCOMPARE(os::usableCores(), std::min(CPU_COUNT(&all), os::cgroupCores().value_or(CPU_SETSIZE)));
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    QCOMPARE(sched_setaffinity(0, sizeof one, &one), 0);
    const int cores = os::usableCores();
    sched_setaffinity(0, sizeof all, &all);
    QCOMPARE(cores, 1);
  }
#endif

  void knowsAnUnportableSource() {
    const Sources sources{{"bare.h", "std::uint8_t a;"},
                          {"sound.h", "#include <cstdint>\nstd::uint8_t a;"},
                          {"sound.cpp", "#include \"sound.h\"\nstd::int64_t b;"},
                          {"posix.cpp", "#include <sys/mman.h>"},
                          {"bytes.cpp", "file.string()"}};
    for (const QString& file : sources.keys())
      QCOMPARE(unportableIn(sources, file).isEmpty(), file.startsWith("sound"));
  }

  void theSourcesKeepToWhatEverySystemHas() {
    const QDir root(qEnvironmentVariable("WAVEBOUND_SOURCE_DIR"));
    Sources sources;
    for (const char* top : {"solver", "ui", "app"}) {
      QDirIterator files(root.filePath(top), {"*.h", "*.cpp"}, QDir::Files, QDirIterator::Subdirectories);
      while (files.hasNext()) {
        QFile file(files.next());
        QVERIFY(file.open(QIODevice::ReadOnly));
        sources[root.relativeFilePath(file.fileName())] = QString::fromUtf8(file.readAll());
      }
    }
    QVERIFY(sources.size() > 100);
    QStringList faults;
    for (const QString& file : sources.keys()) {
      if (const QString fault = unportableIn(sources, file); !fault.isEmpty()) faults << file + ": " + fault;
    }
    QVERIFY2(faults.isEmpty(), qPrintable(faults.join('\n')));
  }
};

QTEST_GUILESS_MAIN(PortabilityTest)
#include "portability_test.moc"
