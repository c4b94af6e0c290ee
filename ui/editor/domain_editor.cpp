#include "ui/editor/domain_editor.h"

#include <QActionGroup>
#include <QKeyEvent>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QToolBar>
#include <QToolButton>
#include <QVBoxLayout>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "ui/base/number_text.h"
#include "ui/document/offer_button.h"
#include "ui/editor/canvas.h"
#include "ui/editor/domain_preview.h"
#include "ui/editor/drawing.h"
#include "ui/editor/placed_data.h"
#include "ui/editor/shape_edits.h"
#include "ui/editor/shape_panel.h"
#include "ui/forms/text_box.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

struct ToolEntry {
  const char* name;
  char key;
  const char* hint;
};

/// In the order of Tool.
constexpr std::array<ToolEntry, 14> toolEntries{{
    {"Select", 'V',
     "Click a shape to change it, or pick a tool above to draw one. The wheel zooms, and the right button "
     "pans."},
    {"Rectangle", 'R',
     "Drag from one corner to the opposite one. For a wall or a hole, choose Subtract first."},
    {"Circle", 'C', "Drag from the centre outwards. For a hole, choose Subtract first."},
    {"Ellipse", 'E', "Drag across the box that the ellipse should fill."},
    {"Polygon", 'P',
     "Click each vertex. To finish, click the first one again or press Enter. Backspace takes one back."},
    {"Freehand", 'F', "Hold the button down and draw round. The outline closes when you let go."},
    {"Fixed", 'X',
     "A fixed wall sends a wave back upside down. Click a side, or inside a shape for all its sides."},
    {"Free", 'Y',
     "A free wall sends a wave back upright. Click a side, or inside a shape for all its sides."},
    {"Open", 'W', "An open wall lets a wave out. Click a side, or inside a shape for all its sides."},
    {"Shake", 'K',
     "A shaken wall moves up and down, and sends out waves. Click a side, or inside a shape for all its "
     "sides."},
    {"Inlet", 'N',
     "An inlet lets a plane wave in, and its echoes out. Click a side, or inside a shape for all its sides."},
    {"Pulse", 'U', "Click where the pulse should start. Shift+click adds one more."},
    {"Source", 'O', "Click where the source should oscillate. Shift+click adds one more."},
    {"Plane", 'L', "Click where straight waves should start, or drag to aim them. Shift adds one more."},
}};

QString meshReport(const PreviewMesh& mesh) {
  const MeshStatistics& statistics = mesh.statistics;
  const auto count = [](int value) { return QString::fromStdString(formatCount(value)); };
  QStringList traits{QString("Area %1").arg(statistics.area, 0, 'g', 4)};
  if (statistics.pieces > 1) traits << count(statistics.pieces) + " pieces";
  if (statistics.holes > 0) traits << count(statistics.holes) + (statistics.holes == 1 ? " hole" : " holes");
  traits << (statistics.convex() ? "convex" : "not convex");
  return QString("%1 %2\n%3 vertices\nLeast angle %4°\n%5")
      .arg(count(statistics.cells), mesh.type == CellType::triangle ? "triangles" : "quadrilaterals",
           count(statistics.vertices), QString::number(statistics.leastAngleDegrees, 'f', 1),
           traits.join(", "));
}

}  // namespace

DomainEditor::DomainEditor(Document* document, QWidget* parent)
    : QWidget(parent),
      drawing_(new Drawing(document, this)),
      preview_(new DomainPreview(this)),
      canvas_(new Canvas(drawing_, preview_)),
      tools_(new QActionGroup(this)),
      operations_(new QActionGroup(this)),
      hint_(makeNote("hint", Role::muted)),
      cutOut_(new QPushButton(tr("Cut it out"))),
      useTrapezoidal_(
          new OfferButton("use trapezoidal", tr("Use the trapezoidal rule"), document, useTrapezoidalRule)),
      report_(makeNote("mesh report", Role::plain)),
      removeEntry_(new QPushButton(tr("Remove it"))) {
  removeEntry_->setObjectName("remove entry");
  removeEntry_->hide();
  cutOut_->setObjectName("cut out");
  auto* done = new QPushButton(tr("Done"));
  done->setObjectName("done");
  done->setToolTip(tr("Go back to the views, and run"));
  setRole(done, Role::primary);
  setRole(cutOut_, Role::primary);
  setFocusProxy(canvas_);

  auto* foot = new QHBoxLayout;
  foot->setContentsMargins(10, 2, 10, 2);
  foot->addWidget(hint_, 1);
  foot->addWidget(cutOut_);
  foot->addWidget(useTrapezoidal_);
  auto* top = new QHBoxLayout;
  top->setContentsMargins(0, 0, 10, 0);
  top->addWidget(makeToolBar(), 1);
  top->addWidget(done);
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setSpacing(0);
  grid->addLayout(top, 0, 0, 1, 3);
  grid->addWidget(makeWaveBar(), 1, 0);
  grid->addWidget(canvas_, 1, 1);
  grid->addLayout(foot, 2, 0, 1, 2);
  grid->addWidget(makeSideColumn(), 1, 2, 2, 1);
  grid->setRowStretch(1, 1);
  grid->setColumnStretch(1, 1);

  connect(document, &Document::problemChanged, this, [this, document](Document::Change change) {
    if (change == Document::Change::replaced && !isVisible()) {
      operations_->actions().front()->trigger();
      tools_->actions().front()->trigger();
    }
    if (isVisible()) preview_->follow(document->problem());
    showHint();
  });
  connect(preview_, &DomainPreview::changed, this, &DomainEditor::showMeshReport);
  connect(drawing_, &Drawing::selectionChanged, this, &DomainEditor::showHint);
  connect(drawing_, &Drawing::noticed, this, &DomainEditor::showNotice);
  connect(drawing_, &Drawing::sourcePlaced, this, &DomainEditor::adviseOnScheme);
  connect(canvas_, &Canvas::selectToolWanted, tools_->actions().front(), &QAction::trigger);
  connect(canvas_, &Canvas::shapeDrawn, this, &DomainEditor::adviseOnNewShape);
  connect(cutOut_, &QPushButton::clicked, this, [this] {
    drawing_->setOperation(Operation::subtract);
    operations_->actions()[static_cast<int>(Operation::subtract)]->trigger();
  });
  connect(removeEntry_, &QPushButton::clicked, this,
          [this] { drawing_->removeEntry(std::string(preview_->faultyEntry())); });
  connect(done, &QPushButton::clicked, this, [this] {
    canvas_->finishPolygon();
    emit finished();
  });
  followStyle();
  showHint();
}

// Keys are matched in keyPressEvent, so that they take precedence over the window's while the editor has the
// focus.
QAction* DomainEditor::addKeyedAction(QToolBar* bar, const QString& text, const QString& tip, char key,
                                      QActionGroup* group) {
  QAction* action = bar->addAction(themedIcon(text == "Open" ? "open-wall" : text.toLower()), text);
  action->setObjectName("editor " + text.toLower());
  action->setToolTip(QString("%1 (%2)").arg(tip).arg(key));
  action->setData(static_cast<int>(key));
  action->setCheckable(group != nullptr);
  action->setActionGroup(group);
  connect(action, &QAction::triggered, canvas_, qOverload<>(&QWidget::setFocus));
  return action;
}

void DomainEditor::addTools(QToolBar* bar, Tool first, Tool last) {
  for (int index = static_cast<int>(first); index <= static_cast<int>(last); ++index) {
    const ToolEntry& entry = toolEntries[index];
    const QString tip = first == Tool::select ? QString(entry.name) : QString(entry.hint).section('.', 0, 0);
    connect(addKeyedAction(bar, entry.name, tip, entry.key, tools_), &QAction::triggered, this,
            [this, index] {
              canvas_->setTool(static_cast<Tool>(index));
              showHint();
            });
  }
}

QToolBar* DomainEditor::makeWaveBar() {
  waveBar_ = new QToolBar;
  waveBar_->setOrientation(Qt::Vertical);
  const auto addHeading = [this](const QString& text) {
    QLabel* heading = makeNote("", Role::heading, text);
    heading->setAlignment(Qt::AlignCenter);
    heading->setContentsMargins(0, 3, 0, 3);
    waveBar_->addWidget(heading);
  };
  addHeading(tr("Walls"));
  addTools(waveBar_, Tool::fixed, Tool::inlet);
  waveBar_->addSeparator();
  addHeading(tr("Waves"));
  addTools(waveBar_, Tool::pulse, Tool::plane);
  return waveBar_;
}

QToolBar* DomainEditor::makeToolBar() {
  toolBar_ = new QToolBar;
  const auto addAction = [this](const QString& text, const QString& tip, char key, QActionGroup* group) {
    return addKeyedAction(toolBar_, text, tip, key, group);
  };
  toolBar_->addAction(readyMadeAction());
  toolBar_->addSeparator();
  addTools(toolBar_, Tool::select, Tool::freehand);
  toolBar_->addSeparator();
  addAction("Add", tr("The next shapes join the domain"), 'A', operations_)->setChecked(true);
  addAction("Subtract", tr("The next shapes are cut out of the domain"), 'S', operations_);
  addAction("Intersect", tr("Only what lies in the next shape is kept"), 'I', operations_);
  addAction("Medium", tr("The next shapes are media, with a wave speed of their own"), 'M', operations_);
  connect(operations_, &QActionGroup::triggered, this, [this](QAction* action) {
    const auto operation = static_cast<Operation>(operations_->actions().indexOf(action));
    canvas_->setOperation(action == operations_->actions().back() ? std::nullopt : std::optional(operation));
    const bool draws = canvas_->tool() > Tool::select && canvas_->tool() <= Tool::freehand;
    if (!draws) tools_->actions()[static_cast<int>(Tool::rectangle)]->trigger();
    showHint();
  });
  toolBar_->addSeparator();
  QAction* snap =
      addAction("Snap", tr("Snap to the grid and to other shapes; holding Ctrl suspends it"), 'G', nullptr);
  snap->setCheckable(true);
  snap->setChecked(true);
  connect(snap, &QAction::toggled, canvas_, &Canvas::setSnapping);
  connect(addAction("Fit", tr("Show the whole domain"), '0', nullptr), &QAction::triggered, canvas_,
          &Canvas::fit);
  tools_->actions().front()->setChecked(true);
  qobject_cast<QToolButton*>(toolBar_->widgetForAction(toolBar_->actions().front()))
      ->setPopupMode(QToolButton::InstantPopup);
  return toolBar_;
}

QAction* DomainEditor::readyMadeAction() {
  auto* menu = new QMenu(tr("Start from"), this);
  menu->setObjectName("start from");
  menu->setIcon(themedIcon("shapes"));
  menu->menuAction()->setToolTip(tr("Replace the domain by a ready-made one, or by an empty page"));
  std::vector<ReadyMade> domains = readyMadeDomains();
  domains.insert(domains.begin(), {tr("Empty page"), {}});
  for (const ReadyMade& domain : domains) {
    menu->addAction(domain.name, this, [this, shapes = domain.shapes] {
      drawing_->startFrom(shapes);
      canvas_->fit();
      if (shapes.empty()) operations_->actions().front()->trigger();
    });
    if (domain.shapes.empty()) menu->addSeparator();
  }
  return menu->menuAction();
}

QWidget* DomainEditor::makeSideColumn() {
  side_ = new QWidget;
  auto* column = new QVBoxLayout(side_);
  column->setContentsMargins(10, 0, 10, 8);
  column->setSpacing(5);
  column->addWidget(new ShapePanel(drawing_), 1);
  column->addLayout(makeGridRow());
  column->addSpacing(3);
  column->addWidget(makeNote("", Role::heading, tr("Mesh")));
  report_->setAlignment(Qt::AlignTop);
  column->addWidget(report_);
  column->addWidget(removeEntry_);
  return side_;
}

QLayout* DomainEditor::makeGridRow() {
  auto* spacing = new TextBox;
  spacing->setObjectName("snap spacing");
  spacing->setPlaceholderText(tr("automatic"));
  spacing->setToolTip(tr("The spacing of the grid that points snap to. Left empty, it follows the zoom."));
  connect(spacing, &TextBox::typed, this, [this, spacing] {
    spacing->acceptDraft();
    const QString text = spacing->toPlainText().trimmed();
    try {
      const std::optional<double> value = text.isEmpty() ? std::nullopt : std::optional(parseNumber(text));
      if (value && *value < 1e-30) throw InputError("", "The grid's spacing must be positive.");
      canvas_->setGridSpacing(value);
      setRole(spacing, Role::plain);
      showHint();
    } catch (const InputError& error) {
      setRole(spacing, Role::invalid);
      showNotice(QString::fromStdString(error.cause()));
    }
  });
  auto* row = new QHBoxLayout;
  row->addWidget(new QLabel(tr("Snap every")));
  row->addWidget(spacing);
  return row;
}

void DomainEditor::followStyle() {
  if (!side_) return;
  side_->setFixedWidth(qRound(215 * typeScale()));
  for (QToolBar* bar : {toolBar_, waveBar_}) {
    bar->setIconSize(QSize(20, 20) * typeScale());
    bar->setToolButtonStyle(currentAppearance().presentation ? Qt::ToolButtonIconOnly
                                                             : Qt::ToolButtonTextUnderIcon);
  }
  hint_->setMinimumHeight(qRound(34 * typeScale()));
  report_->setMinimumHeight(qRound(66 * typeScale()));
}

bool DomainEditor::event(QEvent* event) {
  if (event->type() == QEvent::Show) {
    preview_->follow(drawing_->document().problem());
    canvas_->setFocus();
  }
  if (event->type() == QEvent::Hide) preview_->suspend();
  if (event->type() == QEvent::StyleChange) followStyle();
  if (event->type() == QEvent::ShortcutOverride) {
    const auto* key = static_cast<QKeyEvent*>(event);
    if (actionFor(*key) || key->keyCombination() == (Qt::CTRL | Qt::Key_D)) {
      event->accept();
      return true;
    }
  }
  return QWidget::event(event);
}

QAction* DomainEditor::actionFor(const QKeyEvent& key) const {
  if (key.modifiers() != Qt::NoModifier) return nullptr;
  for (QAction* action : toolBar_->actions() + waveBar_->actions()) {
    if (action->data() == key.key()) return action;
  }
  return nullptr;
}

void DomainEditor::keyPressEvent(QKeyEvent* event) {
  if (QAction* action = actionFor(*event)) return action->trigger();
  if (event->key() == Qt::Key_Delete || event->key() == Qt::Key_Backspace) return drawing_->removeSelected();
  if (event->keyCombination() == (Qt::CTRL | Qt::Key_D)) return drawing_->duplicateSelected();
  QWidget::keyPressEvent(event);
}

void DomainEditor::showHint() {
  QString hint = toolEntries[static_cast<int>(canvas_->tool())].hint;
  if (canvas_->tool() > Tool::select && canvas_->tool() <= Tool::freehand &&
      operations_->actions().back()->isChecked())
    hint = hint.section(" For a ", 0, 0) + tr(" The shape becomes a medium; set its speed on the right.");
  if (canvas_->tool() == Tool::select) {
    if (drawing_->document().problem().domain.mesh)
      hint = tr("This mesh was loaded from a file. Drawing on it replaces it by its outline.");
    if (drawing_->selectedShape())
      hint = tr("Drag the shape to move it, or a square handle to resize it. The arrow keys nudge it.");
    if (drawing_->selectedPolygon())
      hint =
          tr("Drag the shape, a vertex or a square handle. A plus inserts a vertex, and a double click "
             "removes one.");
  }
  hint_->setText(hint);
  setRole(hint_, Role::muted);
  cutOut_->hide();
  useTrapezoidal_->hide();
}

void DomainEditor::showNotice(const QString& text) {
  hint_->setText(text);
  setRole(hint_, Role::heading);
  cutOut_->hide();
  useTrapezoidal_->hide();
}

void DomainEditor::adviseOnNewShape() {
  const std::vector<Shape>& shapes = drawing_->shapes();
  if (shapes.back().operation != Operation::add ||
      !liesWithin(shapes.back(), {shapes.begin(), shapes.end() - 1}))
    return;
  showNotice(
      tr("This shape lies inside the domain, so adding it changes nothing. Did you mean a hole or a wall?"));
  cutOut_->show();
}

void DomainEditor::adviseOnScheme() {
  if (drawing_->document().problem().method.scheme != Scheme::implicit) return;
  showNotice(
      tr("Its frequency is a slider on the left. The paper’s scheme damps these waves unless the steps are "
         "very short; the "
         "trapezoidal rule keeps their height."));
  useTrapezoidal_->show();
}

void DomainEditor::showMeshReport() {
  const bool faulty = !preview_->fault().isEmpty();
  const bool blank = drawing_->shapes().empty() && !drawing_->document().problem().domain.mesh;
  removeEntry_->setVisible(faulty && !preview_->faultyEntry().empty());
  setRole(report_, faulty && !blank ? Role::error : preview_->mesh() ? Role::plain : Role::muted);
  report_->setText(faulty             ? preview_->fault()
                   : preview_->mesh() ? meshReport(*preview_->mesh())
                                      : tr("Meshing…"));
}

}  // namespace wavebound
