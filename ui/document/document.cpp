#include "ui/document/document.h"
#include "ui/document/listener_edits.h"

#include <QFileInfo>
#include <QScopedValueRollback>
#include <QUndoStack>
#include <utility>

namespace wavebound {
namespace {

/// Whether `tried` differs from `lesson` only by numbers, by choices from lists, by strokes of the brush and
/// by deleted shapes: what a lesson asks for, and takes a moment to do again.
bool onlyTriedOut(const Problem& lesson, const Problem& tried) {
  const auto sameShapes = [&](const Shape& shape) {
    return std::ranges::find(lesson.domain.shapes, shape) != lesson.domain.shapes.end();
  };
  const auto sameValue = [&](const Wall& wall) {
    return wall.value.empty() || std::ranges::count(lesson.walls, wall.value, &Wall::value) > 0;
  };
  return std::ranges::all_of(tried.walls, sameValue) && tried.title == lesson.title &&
         tried.lesson == lesson.lesson && tried.data == lesson.data &&
         tried.mesh.level == lesson.mesh.level && tried.time.step == lesson.time.step &&
         tried.time.nodes == lesson.time.nodes && tried.domain.mesh == lesson.domain.mesh &&
         tried.media == lesson.media && std::ranges::all_of(tried.domain.shapes, sameShapes) &&
         std::ranges::equal(tried.parameters, lesson.parameters, {}, &Parameter::name, &Parameter::name);
}

}  // namespace

class Document::Edit : public QUndoCommand {
 public:
  Edit(Document& document, const QString& name, Problem after, QString mergeKey)
      : QUndoCommand(name),
        document_(document),
        before_(document.problem_),
        after_(std::make_shared<const Problem>(std::move(after))),
        mergeKey_(std::move(mergeKey)),
        mergeRound_(document.mergeRound_) {}

  void undo() override {
    document_.finishMerging();
    document_.show(before_);
  }
  void redo() override { document_.show(after_); }
  int id() const override { return mergeKey_.isEmpty() ? -1 : 1; }

  bool mergeWith(const QUndoCommand* command) override {
    const auto* next = static_cast<const Edit*>(command);
    if (next->mergeKey_ != mergeKey_ || next->mergeRound_ != mergeRound_) return false;
    after_ = next->after_;
    setObsolete(*after_ == *before_);
    return true;
  }

 private:
  Document& document_;
  std::shared_ptr<const Problem> before_;
  std::shared_ptr<const Problem> after_;
  QString mergeKey_;
  int mergeRound_;
};

Document::Document(QObject* parent)
    : QObject(parent),
      problem_(std::make_shared<const Problem>(blankProblem())),
      undoStack_(new QUndoStack(this)) {
  undoStack_->setUndoLimit(1000);
  connect(undoStack_, &QUndoStack::cleanChanged, this, &Document::stateChanged);
}

// The stack clears itself as it goes, which must not look like a save.
Document::~Document() { undoStack_->disconnect(); }

bool Document::modified() const { return !undoStack_->isClean(); }

bool Document::needsSaving() const {
  const bool lesson = path_.isEmpty() && opened_ && opened_->lesson != Lesson();
  return modified() && !(lesson && onlyTriedOut(*opened_, *problem_));
}

QString Document::displayName() const {
  if (!path_.isEmpty()) return QFileInfo(path_).fileName();
  return problem_->title.empty() ? tr("Untitled") : QString::fromStdString(problem_->title);
}

QString Document::subject() const {
  return (problem_->title.empty() ? displayName() : QString::fromStdString(problem_->title)).left(80);
}

void Document::replace(Problem problem, const QString& path) {
  opened_ = problem_ = std::make_shared<const Problem>(std::move(problem));
  path_ = path;
  undoStack_->clear();
  undoStack_->setClean();  // clear() leaves an empty stack as it is, and a restored one is not clean
  emit problemChanged(Change::replaced);
  emit stateChanged();
}

void Document::edit(const QString& name, const std::function<void(Problem&)>& change,
                    const QString& mergeKey) {
  Problem after = *problem_;
  change(after);
  if (after != *problem_) undoStack_->push(new Edit(*this, name, std::move(after), mergeKey));
}

void Document::addStroke(const BrushStroke& stroke) {
  const QScopedValueRollback recording(recordingStroke_, true);
  edit(tr("brush stroke"), [&](Problem& problem) { problem.mesh.strokes.push_back(stroke); });
}

void Document::markSaved(const QString& path) {
  path_ = path;
  undoStack_->setClean();
  emit stateChanged();
}

void Document::markUnsaved() {
  opened_.reset();
  undoStack_->resetClean();
}

void Document::show(std::shared_ptr<const Problem> problem) {
  const bool runStands = recordingStroke_ || withoutAnnotations(*problem) == withoutAnnotations(*problem_);
  const bool renamed = problem->title != problem_->title;
  problem_ = std::move(problem);
  emit problemChanged(runStands ? Change::annotated : Change::edited);
  if (renamed) emit stateChanged();
}

bool sameRun(const Problem& one, const Problem& other) {
  return withoutListeners(withoutAnnotations(one)) == withoutListeners(withoutAnnotations(other));
}

Problem blankProblem() {
  Problem problem;
  problem.domain.shapes = {{Rectangle{{0, 0}, {1, 1}}}};
  problem.mesh.degree = 2;
  problem.data.u0 = "exp(-200*((x-0.35)^2+(y-0.5)^2))";
  problem.time = {.end = 1, .steps = 2000};
  problem.estimator.elliptic = EllipticKind::flux;
  return problem;
}

Problem withoutAnnotations(Problem problem) {
  problem.title.clear();
  problem.lesson = {};
  for (Parameter& parameter : problem.parameters) parameter.min = parameter.max = std::nullopt;
  for (ProbePoint& probe : problem.probes) probe.name.clear();
  for (CutLine& cut : problem.cuts) cut.name.clear();
  return problem;
}

}  // namespace wavebound
