#include "ui/window/run_page.h"

#include <QBoxLayout>
#include <QLabel>
#include <QMenu>
#include <QSplitter>

#include "ui/base/key_words.h"
#include "ui/bound/band_progress.h"
#include "ui/bound/bound_panel.h"
#include "ui/forms/accuracy_box.h"
#include "ui/forms/fault_offers.h"
#include "ui/forms/slider_bar.h"
#include "ui/modes/mode_strip.h"
#include "ui/plot/plot_panel.h"
#include "ui/run/run_names.h"
#include "ui/run/session.h"
#include "ui/theme/controls.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"
#include "ui/theme/veil.h"
#include "ui/views/field_picture.h"
#include "ui/views/view_pair.h"
#include "ui/window/timeline.h"

namespace wavebound {
namespace {

/// The value whose name this is, or else the first.
template <class Enum, class Names>
Enum named(const std::string& name, const Names& names) {
  const auto found = std::ranges::find(names, name);
  return static_cast<Enum>(found == names.end() ? 0 : found - names.begin());
}

Layer mapOf(const Lesson& lesson) {
  const std::optional<Quantity> quantity = quantityOfColumn(lesson.map.empty() ? lesson.term : lesson.map);
  return quantity && !term(*quantity).mapColumn.empty() ? *quantity : indicatorStyle.layer;
}

}  // namespace

RunPage::RunPage(Session* session)
    : run_(session->run()),
      views_(new ViewPair(session->run(), session->listening())),
      plot_(new PlotPanel(session->run(), session->kept(), session->listening())),
      timeline_(new Timeline(session->run())),
      bounds_(new BoundPanel(session->document(), session->run(), session->kept())),
      modes_(new ModeStrip(session->document(), views_)),
      sliders_(new SliderBar(session->document())),
      splitter_(new QSplitter(Qt::Vertical)),
      fault_(makeNote("fault", Role::banner)),
      subject_(makeNote("subject", Role::heading)) {
  splitter_->setHandleWidth(1);
  splitter_->addWidget(views_);
  splitter_->addWidget(plot_);
  splitter_->setSizes({5600, 4400});
  fault_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  fault_->hide();
  auto* middle = new QVBoxLayout;
  subject_->setContentsMargins(12, 2, 12, 4);
  subject_->hide();
  const auto nameSubject = [this, document = session->document()] {
    subject_->setText(document->subject() + ":  " + mainSettingsOf(document->problem()));
  };
  connect(session->document(), &Document::problemChanged, subject_, nameSubject);
  connect(session->document(), &Document::stateChanged, subject_, nameSubject);
  middle->addWidget(subject_);
  middle->addWidget(sliders_);
  middle->addWidget(fault_);
  auto* offers = new FaultOffers(session->document());
  middle->addWidget(offers);
  middle->addWidget(splitter_, 1);
  middle->addWidget(timeline_);
  middle->addWidget(modes_);
  auto* accuracy = new AccuracyBox(session->document(), session->run());
  auto* right = new QVBoxLayout(rightColumn_);
  right->setContentsMargins({});
  right->setSpacing(0);
  right->addWidget(bounds_, 1);
  auto* rule = new QWidget;
  rule->setFixedHeight(1);
  rule->setBackgroundRole(QPalette::Mid);
  rule->setAutoFillBackground(true);
  right->addWidget(rule);
  right->addWidget(new BandProgress(session->run()));
  right->addWidget(accuracy);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  row->setSpacing(0);
  row->addLayout(middle, 1);
  row->addWidget(rightColumn_);

  connect(views_, &ViewPair::indicatorChosen, this, &RunPage::choose);
  connect(plot_, &PlotPanel::termChosen, this, &RunPage::toggle);
  connect(bounds_, &BoundPanel::termChosen, this, &RunPage::toggle);
  connect(session->run(), &RunController::failed, offers, &FaultOffers::offerFor);
  for (QWidget* part : std::initializer_list<QWidget*>{bounds_, plot_})
    connect(accuracy, &AccuracyBox::outdated, new Veil(part), &QWidget::setVisible);
  connect(views_, &ViewPair::stroked, session, &Session::paint);
  connect(session->document(), &Document::problemChanged, this, [this, session](Document::Change change) {
    if (change != Document::Change::annotated) setNote(fault_, {});
    if (change == Document::Change::replaced) openOn(session->document()->problem().lesson);
  });
  RunController* run = session->run();
  connect(run, &RunController::began, fault_, [this] { setNote(fault_, {}); });
  connect(run, &RunController::failed, this,
          [this, run, session](const QString& place, const QString& cause) {
            QString text = (place.isEmpty() ? "" : placeInWords(place) + ": ") + inWords(cause);
            if (!run->record().empty() && run->record().problem() != session->document()->problem()) {
              text += '\n' + tr("The results below are those of the last problem that ran.");
            }
            setNote(fault_, text);
          });
}

void RunPage::present(bool on) {
  subject_->setVisible(on);
  plot_->setNarrow(on);
  if (on) splitBefore_ = splitter_->saveState();
  splitter_->setOrientation(on ? Qt::Horizontal : Qt::Vertical);
  if (on) {
    splitter_->setSizes({6200, 3800});
  } else {
    splitter_->restoreState(splitBefore_);
  }
}

void RunPage::setTyping(bool typing) { fault_->setVisible(!typing && !fault_->text().isEmpty()); }

QMenu* RunPage::makeTermMenu() {
  auto* menu = new QMenu(tr("&Term"), this);
  for (const Term& each : terms()) {
    const Quantity quantity = each.quantity;
    bool part = false;
    for (int scheme = 0; scheme < schemeCount(); ++scheme)
      part = part || (!isTotal(quantity) && declares(static_cast<Scheme>(scheme), quantity));
    if (!part && each.key == 0) continue;
    QAction* action = makeAction(menu, {"", labelOf(quantity)});
    if (each.key != 0) action->setShortcut(QString(QChar(each.key)));
    menu->addAction(action);
    connect(action, &QAction::triggered, this, [this, quantity] { toggle(quantity); });
    if (!part) continue;
    connect(run_, &RunController::changed, action, [this, action, quantity] {
      const RunRecord& record = run_->record();
      action->setVisible(declares(record.scheme(), quantity) && record.curves().matters(quantity));
    });
  }
  return menu;
}

void RunPage::openOn(const Lesson& lesson) {
  const std::optional<Quantity> quantity = quantityOfColumn(lesson.term);
  std::vector<Quantity> curves;
  for (const std::string& column : lesson.curves) {
    if (const std::optional<Quantity> curve = quantityOfColumn(column)) curves.push_back(*curve);
  }
  plot_->openOn(named<PlotKind>(lesson.plot, plotNames), curves);
  choose(quantity);
  bounds_->showTop();
  modes_->showModes(lesson.modes);
  views_->openOn(named<FieldKind>(lesson.field, fieldNames), mapOf(lesson));
}

void RunPage::describe(Lesson& lesson) const {
  plot_->describe(lesson);
  lesson.modes = modes_->drum().count();
  lesson.term = chosen_ ? term(*chosen_).column : "";
  const auto [field, map] = views_->layers();
  lesson.field =
      field == ViewStyle().layer ? "" : fieldNames[static_cast<std::size_t>(std::get<FieldKind>(field))];
  lesson.map.clear();
  if (map != mapOf(lesson)) lesson.map = term(std::get<Quantity>(map)).column;
}

void RunPage::choose(std::optional<Quantity> quantity) {
  chosen_ = quantity;
  if (quantity) views_->showIndicator(*quantity);
  plot_->choose(quantity);
  bounds_->choose(quantity);
}

}  // namespace wavebound
