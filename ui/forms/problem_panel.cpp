#include "ui/forms/problem_panel.h"

#include <QLabel>
#include <QPushButton>
#include <QScrollBar>
#include <QTimer>
#include <QVBoxLayout>

#include "solver/problem/check.h"
#include "ui/base/key_words.h"
#include "ui/forms/adapt_rows.h"
#include "ui/forms/form.h"
#include "ui/forms/lesson_text.h"
#include "ui/forms/mesh_rows.h"
#include "ui/forms/parameter_rows.h"
#include "ui/forms/problem_forms.h"
#include "ui/forms/time_rows.h"
#include "ui/theme/controls.h"
#include "ui/theme/section.h"
#include "ui/theme/theme.h"

namespace wavebound {

ProblemPanel::ProblemPanel(Document* document, QWidget* parent)
    : QScrollArea(parent),
      document_(document),
      column_(new QVBoxLayout(new QWidget)),
      title_(makeNote("problem title", Role::title)),
      lesson_(new LessonText),
      otherFaults_(makeNote("other faults", Role::error)),
      lessonHeading_(new SectionHeading(tr("Lesson"), lesson_)),
      sliders_(newForm()) {
  setWidgetResizable(true);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setFocusPolicy(Qt::NoFocus);
  column_->setContentsMargins(12, 8, 10, 8);
  column_->setSpacing(0);
  title_->setContentsMargins(0, 0, 0, 8);
  otherFaults_->setContentsMargins(0, 0, 0, 8);
  for (QWidget* part :
       std::initializer_list<QWidget*>{title_, otherFaults_, lessonHeading_, lesson_, sliders_}) {
    column_->addWidget(part);
  }
  lessonHeading_->setChecked(true);

  addDomainRows(addSection(tr("Domain"), domainSummary));
  Form& formulas = addSection(tr("Data"), [](const Problem& problem) {
    return QString("∂²u/∂t² %1− ∇·(a∇u) = f").arg(problem.data.damping.empty() ? "" : "+ c ∂u/∂t ");
  });
  addDataRows(formulas, *document);
  addNewParameterRow(formulas, *document);
  formulas.setLabelWidth(0);
  connect(&formulas, &Form::changedElsewhere, this, &ProblemPanel::reveal);
  addMeshRows(addSection(tr("Mesh"), meshSummary), *document);
  addTimeRows(addSection(tr("Time"), timeSummary));
  addMethodRows(addSection(tr("Method"), methodSummary));
  addEstimatorRows(addSection(tr("Estimator"), estimatorSummary));
  addAdaptRows(addSection(tr("Adaptivity"), adaptSummary));
  addAdvancedRows(addSection(tr("Advanced"), advancedSummary));
  addLessonRows(addSection(tr("Title and notes"), [](const Problem&) { return QString(); }));
  column_->addStretch();
  setWidget(column_->parentWidget());
  reveal(&formulas);

  // After the forms' own connections, so that they are up to date when their faults are shown.
  connect(document, &Document::problemChanged, this, [this](Document::Change change) {
    if (change != Document::Change::annotated) runError_.reset();
    showProblem(change == Document::Change::replaced);
  });
  showProblem(true);
}

QSize ProblemPanel::sizeHint() const { return {qRound(290 * typeScale()), 600}; }

QSize ProblemPanel::minimumSizeHint() const { return {qRound(250 * typeScale()), 100}; }

Form* ProblemPanel::newForm() {
  auto* form = new Form(document_);
  form->setContentsMargins(0, 0, 0, 9);
  connect(form, &Form::draftChanged, this, &ProblemPanel::showFaults);
  return form;
}

Form& ProblemPanel::addSection(const QString& title, QString (*summary)(const Problem&)) {
  Form* form = forms_.emplace_back(newForm());
  form->setLabelWidth(66);
  sections_.push_back({new SectionHeading(title, form), summary});
  column_->addWidget(sections_.back().heading);
  column_->addWidget(form);
  connect(sections_.back().heading, &QAbstractButton::clicked, this, [this, form](bool open) {
    if (open) reveal(form);
  });
  return *form;
}

void ProblemPanel::addDomainRows(Form& form) {
  auto* buttons = new QWidget;
  auto* row = new QHBoxLayout(buttons);
  row->setContentsMargins(0, 0, 0, 0);
  const auto addButton = [&](const QString& icon, const QString& text, const QString& tip, auto signal) {
    auto* button = new QPushButton(themedIcon(icon), text);
    button->setObjectName("domain " + icon);
    button->setToolTip(tip);
    row->addWidget(button);
    connect(button, &QPushButton::clicked, this, signal);
  };
  addButton("draw", tr("Draw"), tr("Draw or change the domain"), &ProblemPanel::drawRequested);
  addButton("open", tr("Import…"), tr("Take the domain from a mesh or an outline"),
            &ProblemPanel::importRequested);
  form.addWidget({"domain"}, buttons);
}

void ProblemPanel::showRunError(const QString& place, const QString& cause) {
  runError_.emplace(place.toStdString(), cause.toStdString());
  showFaults();
}

void ProblemPanel::reveal(QWidget* control) {
  for (const Section& section : sections_) {
    if (section.heading->body()->isAncestorOf(control)) section.heading->setChecked(true);
  }
  // The layouts need some turns of the event loop to settle.
  QTimer::singleShot(30, control, [this, control] {
    if (control->isVisible()) ensureWidgetVisible(control, 0, 12);
  });
}

void ProblemPanel::showProblem(bool replaced) {
  const Problem& problem = document_->problem();
  showLesson(replaced);
  QStringList names;
  for (const Parameter& parameter : problem.parameters) names << QString::fromStdString(parameter.name);
  if (std::exchange(sliderNames_, names) != names || replaced) rebuildSliders();
  for (const Section& section : sections_) section.heading->setSummary(section.summary(problem));
  if (replaced) verticalScrollBar()->setValue(0);
  showFaults();
}

void ProblemPanel::showLesson(bool replaced) {
  const Problem& problem = document_->problem();
  setNote(title_, QString::fromStdString(problem.title));
  lesson_->showLesson(problem.lesson, replaced);
  const QString html = lesson_->text();
  lesson_->setContentsMargins(0, 0, 0, 6);
  lessonHeading_->setVisible(!html.isEmpty());
  lesson_->setVisible(!html.isEmpty() && lessonHeading_->isChecked());
}

void ProblemPanel::rebuildSliders() {
  Form* old = std::exchange(sliders_, newForm());
  addParameterRows(*sliders_, *document_);
  delete column_->replaceWidget(old, sliders_);
  old->disconnect(this);
  old->refresh(true);
  old->hide();
  old->deleteLater();
  for (QWidget* control : old->findChildren<QWidget*>()) control->setObjectName({});
  sliders_->setVisible(!sliderNames_.isEmpty());
}

void ProblemPanel::showFaults() {
  std::vector<Form*> forms = forms_;
  forms.push_back(sliders_);
  Problem draft = document_->problem();
  std::vector<InputError> faults;
  for (const Form* form : forms) form->applyDrafts(draft, faults);
  emit typingChanged(!faults.empty() || draft != document_->problem());
  for (const InputError& fault : findFaults(draft)) faults.push_back(fault);
  if (runError_ && draft == document_->problem()) faults.push_back(*runError_);

  for (Form* form : forms) {
    if (QWidget* news = form->claimFaults(faults)) reveal(news);
  }
  QStringList others;
  for (const InputError& fault : faults) others << inWords(QString::fromUtf8(fault.what()));
  others.removeDuplicates();
  const QString text = others.mid(0, 5).join('\n');
  if (!text.isEmpty() && text != otherFaults_->text()) reveal(otherFaults_);
  setNote(otherFaults_, text);
}

}  // namespace wavebound
