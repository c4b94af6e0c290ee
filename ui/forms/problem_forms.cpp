#include "ui/forms/problem_forms.h"

#include <QComboBox>

#include "solver/base/limits.h"
#include "solver/problem/check.h"
#include "solver/problem/schemes.h"
#include "ui/base/number_text.h"
#include "ui/document/domain_edits.h"
#include "ui/document/drive.h"
#include "ui/forms/key_rows.h"
#include "ui/forms/scheme_rows.h"
#include "ui/forms/text_box.h"
#include "ui/forms/wall_rows.h"
#include "ui/run/enclosure_runner.h"
#include "ui/theme/controls.h"
#include "ui/theme/term_style.h"

namespace wavebound {

void addDataRows(Form& form, Document& document) {
  addKey(form, "data.a");
  addKey(form, "data.damping");
  for (const char* key : {"data.f", "data.u0", "data.u1"}) {
    TextBox* box = addKey(form, key);
    form.follow([box, key](const Problem& problem) {
      const bool derived = !problem.data.exact.empty() && findKey(key)->hasDefaultIn(problem);
      box->setEnabled(!derived);
      box->setPlaceholderText(derived ? "derived from u" : "0");
    });
  }

  // An exact solution displaces the other data, which come back when it is erased.
  const auto displaced = std::make_shared<DataFormulas>();
  QObject::connect(&document, &Document::problemChanged, &form, [displaced](Document::Change change) {
    if (change == Document::Change::replaced) *displaced = {};
  });
  form.addText(
          captionOf("data.exact"),
          [](const Problem& problem) { return QString::fromStdString(problem.data.exact); },
          [displaced](Problem& problem, const QString& text) {
            DataFormulas& data = problem.data;
            if (data.exact.empty()) *displaced = data;
            for (const auto derived : {&DataFormulas::f, &DataFormulas::u0, &DataFormulas::u1})
              data.*derived = text.isEmpty() ? *displaced.*derived : std::string();
            data.exact = text.toStdString();
            if (text.isEmpty()) dropExact(problem);
          })
      ->setPlaceholderText(toText(findKey("data.exact")->placeholder));
  addDrivenWallRows(form);
}

void addMethodRows(Form& form) {
  addSchemeRows(form);
  addKey(form, "method.projection");
  addKey(form, "method.forcing", [](const Problem& problem) {
    return traitsOf(problem.method.scheme).takesMeanForcing || problem.method.forcing == Forcing::mean;
  });
}

void addEstimatorRows(Form& form) {
  Form::Caption caption = captionOf("estimator.elliptic");
  QStringList summaries;
  for (const EstimatorTraits& each : estimators())
    summaries << toText(each.key) + ": " + toText(each.summary);
  caption.tip = summaries.join('\n');
  QComboBox* list = form.addChoice(
      caption, choicesOf("estimator.elliptic"),
      [](const Problem& problem) { return static_cast<int>(ellipticKindOf(problem)); },
      [](Problem& problem, int index) { chooseEstimator(problem, static_cast<EllipticKind>(index)); });
  for (int index = 0; index < list->count(); ++index)
    list->setItemData(index, plainTip(summaries[index]), Qt::ToolTipRole);
  addKey(form, "estimator.c_el", [](const Problem& problem) {
    return ellipticKindOf(problem) == EllipticKind::residual || problem.estimator.cEl != 1;
  });
}

void addAdvancedRows(Form& form) {
  for (const char* key : {"mesh.refine", "mesh.level", "estimator.c_omega"}) addKey(form, key);
  addBetaRow(form);
  const auto own = [](const Problem& problem) { return problem.enclosure.has_value(); };
  form.addCheck({"enclosure.enabled", "Own settings for the error’s band",
                 "They are saved with the problem, and the command line then encloses its true error too."},
                own, [](Problem& problem, bool on) {
                  problem.enclosure = on ? std::optional(enclosureSettingsOf(problem)) : std::nullopt;
                });
  for (const Key& key : keys()) {
    if (key.section() == "enclosure") addKey(form, key.name, own);
  }
}

void addLessonRows(Form& form) {
  for (const char* key : {"title", "lesson.watch", "lesson.change", "lesson.expect"}) addKey(form, key);
}

QString domainSummary(const Problem& problem) {
  const Domain& domain = problem.domain;
  if (domain.mesh) return "mesh of " + countText(domain.mesh->cellCount(), "cell", "cells");
  if (domain.shapes.empty()) return "empty";
  const Box box = boundingBox(domain);
  return QString("%1, %2 × %3")
      .arg(domain.shapes.size() == 1 ? shapeName(domain.shapes[0])
                                     : countText(domain.shapes.size(), "shape", "shapes"))
      .arg(box.width(), 0, 'g', 3)
      .arg(box.height(), 0, 'g', 3);
}

QString methodSummary(const Problem& problem) {
  return schemeSummary(problem.method) + ", " +
         choicesOf("method.projection")[static_cast<int>(problem.method.projection)].section(' ', 0, 0);
}

QString estimatorSummary(const Problem& problem) { return traitsOf(ellipticKindOf(problem)).key; }

QString advancedSummary(const Problem& problem) {
  QStringList set;
  for (const char* key : {"mesh.refine", "mesh.level", "estimator.c_omega"}) {
    if (!findKey(key)->hasDefaultIn(problem)) set << toText(findKey(key)->label);
  }
  if (problem.enclosure) set << "band";
  return set.join(", ");
}

}  // namespace wavebound
