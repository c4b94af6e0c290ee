#include "solver/problem/keys.h"

#include <QTest>

#include "solver/io/problem_file.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;

namespace {

KeyValue anotherValue(const Key& key, const Problem& problem) {
  switch (key.member.type) {
    case KeyMember::Type::flag:
      return false;
    case KeyMember::Type::count:
      return 3;
    case KeyMember::Type::number:
      return 0.375;
    case KeyMember::Type::text:
      return std::string("w");
    case KeyMember::Type::choice:
      return key.member.get(problem) == KeyValue(1) ? 0 : 1;
  }
  return {};
}

}  // namespace

class KeysTest : public QObject {
  Q_OBJECT

 private slots:
  void everyKeyIsSavedAndReadBack() {
    const Problem plain = onUnitSquare({"adapt.tolerance=1", "enclosure={}"});
    for (const Key& key : keys()) {
      Problem changed = plain;
      key.member.set(changed, anotherValue(key, plain));
      QVERIFY2(changed != plain && !key.label.empty(), key.name.data());
      QVERIFY2(parseProblem(problemToJson(changed)).problem == changed, key.name.data());
    }
  }

  void theEquationHasTheDataAndTheParametersThatTheyUse() {
    const Problem plain = onUnitSquare({"parameters.w=2"});
    for (const Key& key : keys()) {
      Problem changed = plain;
      key.member.set(changed, anotherValue(key, plain));
      const bool isData = key.section() == "data";
      QVERIFY2((equationOf(changed) != equationOf(plain)) == isData, key.name.data());
      QCOMPARE(equationOf(changed).parameters.size(), isData ? 1U : 0U);
    }
    for (const char* user :
         {R"(walls=[{"kind":"free","where":"x<w"}])", R"(media=[{"circle":[0,0,1],"damping":"2w"}])"})
      QCOMPARE(equationOf(onUnitSquare({"parameters.w=2", user})).parameters.size(), 1U);
  }
};

QTEST_GUILESS_MAIN(KeysTest)
#include "keys_test.moc"
