#include "ui/views/field_pane.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QComboBox>
#include <QInputDialog>
#include <QMenu>
#include <QToolButton>

#include "solver/base/errors.h"
#include "ui/base/dialogs.h"
#include "ui/base/number_text.h"
#include "ui/run/error_frames.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {

FieldPane::FieldPane(const std::shared_ptr<SceneRenderer>& renderer, const ViewStyle& style,
                     const QList<QAction*>& tools)
    : style_(style), view_(new FieldView(renderer)), colours_(new QMenu(this)), offered_{style.layer} {
  const bool fields = std::holds_alternative<FieldKind>(style.layer);
  view_->setObjectName(fields ? "fieldView" : "indicatorView");
  chooser_ = fields ? makeChooser("fieldChooser", tr("The field to show"))
                    : makeChooser("indicatorChooser", tr("The term whose share in each cell is shown"));
  chooser_->addItem(nameOf(style.layer));
  connect(chooser_, &QComboBox::activated, this, [this](int index) {
    setLayer(offered_[index]);
    emit layerChosen(style_.layer);
  });
  mesh_ = makeAction(this, {fields ? "fieldMesh" : "indicatorMesh",
                            fields ? tr("&Mesh on the field") : tr("Mesh on the indicator"),
                            tr("Mesh lines"),
                            {fields ? tr("M") : tr("Shift+M")},
                            "mesh",
                            true});
  mesh_->setChecked(style.meshLines);
  connect(mesh_, &QAction::toggled, this, [this](bool on) {
    style_.meshLines = on;
    emit styleChanged();
  });
  colours_->setObjectName(fields ? "fieldColours" : "indicatorColours");
  colours_->setTitle(fields ? tr("Colours of the field") : tr("Colours of the indicator"));
  colours_->setIcon(themedIcon("colours"));
  buildColourMenu();

  QHBoxLayout* header = layOutUnderHeader(this, view_);
  header->addWidget(chooser_);
  header->addStretch();
  for (QAction* action : tools + QList{mesh_, colours_->menuAction()})
    header->addWidget(makeToolButton(action));
}

void FieldPane::buildColourMenu() {
  const auto addChoice = [this](QActionGroup* group, const QString& text, const std::function<bool()>& chosen,
                                const std::function<void()>& choose) {
    QAction* action = colours_->addAction(text);
    action->setCheckable(true);
    action->setActionGroup(group);
    connect(colours_, &QMenu::aboutToShow, action, [=] { action->setChecked(chosen()); });
    connect(action, &QAction::triggered, this, [this, choose] {
      choose();
      emit styleChanged();
    });
  };
  auto* maps = new QActionGroup(this);
  for (std::size_t i = 0; i < colourMapNames.size(); ++i) {
    const auto map = static_cast<ColourMap>(i);
    if (diverges(map) && std::holds_alternative<Quantity>(style_.layer)) continue;
    addChoice(
        maps, colourMapNames[i], [this, map] { return style_.map == map; },
        [this, map] { style_.map = map; });
  }
  colours_->addSeparator();
  addChoice(
      nullptr, tr("Logarithmic scale"), [this] { return style_.logarithmic; },
      [this] { style_.logarithmic = !style_.logarithmic; });
  colours_->addSeparator();
  auto* ranges = new QActionGroup(this);
  for (const auto& choice : {std::pair(ColourRange::steady, tr("Steady range")),
                             {ColourRange::eachFrame, tr("Range of each frame")}}) {
    const ColourRange range = choice.first;
    addChoice(
        ranges, choice.second, [this, range] { return style_.range == range; },
        [this, range] { style_.range = range; });
  }
  addChoice(
      ranges, tr("Fixed range…"), [this] { return style_.range == ColourRange::fixed; },
      [this] { askForLimit(); });
}

void FieldPane::askForLimit() {
  bool accepted = false;
  const QString text =
      QInputDialog::getText(this, tr("Fixed range"), tr("The value at the top of the colour bar:"),
                            QLineEdit::Normal, QString::number(view_->picture().colours.limit), &accepted);
  if (!accepted) return;
  try {
    const double limit = parseNumber(text);
    if (!std::isnormal(limit) || limit < 0) throw InputError("", "Give a positive number, such as 0.05.");
    style_.fixedLimit = limit;
    style_.range = ColourRange::fixed;
  } catch (const InputError& fault) {
    showFailure(this, QString::fromStdString(fault.cause()));
  }
}

void FieldPane::offerLayers(const Extents& available) {
  std::vector<Layer> layers;
  for (const auto& [layer, extent] : available) {
    if (layer.index() == style_.layer.index()) layers.push_back(layer);
  }
  if (layers == offered_) return;
  offered_ = std::move(layers);
  chooser_->clear();
  for (const Layer layer : offered_) chooser_->addItem(nameOf(layer));
}

FieldPicture FieldPane::pictureFor(const RunRecord& record, const Snapshot& snapshot,
                                   const ErrorFrames* errors) {
  Extents available = snapshot.extents;
  if (errors) available.insert({{FieldKind::error, {}}, {Quantity::error, {}}});
  offerLayers(available);
  ViewStyle style = style_;
  if (!available.contains(style.layer)) {
    style.layer = std::holds_alternative<FieldKind>(style.layer) ? ViewStyle().layer : indicatorStyle.layer;
  }
  chooser_->setCurrentText(nameOf(style.layer));
  if (snapshot.extents.contains(style.layer)) return pictureOf(record, snapshot, style);
  const RunRecord* completed = errors->record();
  if (!completed) return {.caption = tr("The error appears here with its first band.")};
  return pictureOf(*completed, completed->snapshots().back(), style);
}

void FieldPane::setLayer(Layer layer) {
  if (layer != style_.layer && style_.range == ColourRange::fixed) style_.range = ColourRange::steady;
  style_.layer = layer;
  emit styleChanged();
}

void FieldPane::setMarks(bool axes, bool corners) {
  style_.axes = axes;
  style_.corners = corners;
  emit styleChanged();
}

void FieldPane::setSurface(bool surface) {
  style_.surface = surface;
  emit styleChanged();
}

}  // namespace wavebound
