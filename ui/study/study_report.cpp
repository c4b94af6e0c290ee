#include "ui/study/study_report.h"

#include <QObject>

#include <set>
#include <sstream>

#include "solver/base/text.h"
#include "solver/io/result_tables.h"
#include "ui/compare/measures.h"
#include "ui/plot/scale.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

using enum Quantity;

/// Without an exact solution, the largest error is the middle of its band.
double valueOf(const StudyLevel& level, Quantity quantity) {
  return quantity == errorMax ? level.last.trueError() : level.last[quantity];
}

bool isBand(const std::vector<StudyLevel>& levels, Quantity quantity) {
  return quantity == errorMax && std::isnan(levels.front().last[errorMax]);
}

std::vector<Quantity> quantitiesToShow(const std::vector<StudyLevel>& levels, Scheme scheme) {
  std::vector<Quantity> quantities{errorMax, bound, boundSharp};
  for (const Quantity part : partsOf(bound, scheme)) quantities.push_back(part);
  std::erase_if(quantities, [&](Quantity quantity) {
    return std::ranges::none_of(levels, [&](const StudyLevel& level) {
      return valueOf(level, quantity) > (quantity == unseen ? leastUnseenShare * level.last[boundSharp]
                                                            : roundingShare * level.last[bound]);
    });
  });
  return quantities;
}

QString fixed(double value, int decimals) {
  return std::isfinite(value) ? QString::number(value, 'f', decimals).replace('-', u'−') : "–";
}

/// A line of a whole slope, a little below the curve that it is to be compared with. Its tag keeps clear of
/// the others'.
ChartSeries referenceFor(const ChartSeries& curve, int order, const QString& variable,
                         const std::vector<ChartSeries>& others) {
  const Point fine = curve.points.back();
  const double coarse = curve.points.front().x;
  double height = 0.6 * fine.y;
  const auto collides = [&](const ChartSeries& other) {
    return std::abs(std::log(other.points.back().y / height)) < 0.4;
  };
  while (std::ranges::any_of(others, collides)) height *= 0.8;
  return {.name = QObject::tr("slope %1").arg(order),
          .colour = themeColours().mutedText,
          .points = {{coarse, height * std::pow(coarse / fine.x, order)}, {fine.x, height}},
          .line = LineStyle::dotted,
          .width = 1.6,
          .inLegend = false,
          .tag = variable + (order == 1 ? QString() : QString(u"⁰¹²³⁴⁵⁶"[order]))};
}

/// A tick at each level, and whole decades upwards.
void fitAxes(Chart& chart) {
  Box box;
  for (const ChartSeries& series : chart.series) {
    for (const Point& point : series.points) {
      if (point.y > 0 && std::isfinite(point.y)) box.include(point);
    }
  }
  if (box.empty()) return;
  for (const Point& point : chart.series.front().points) chart.x.ticks.push_back(point.x);
  const double span = std::max(2.0, box.high.x / box.low.x);
  chart.x.min = box.low.x / std::pow(span, 0.09);
  chart.x.max = box.high.x * std::pow(span, 0.04);
  chart.y.min = std::pow(10, std::floor(std::log10(box.low.y)));
  chart.y.max = std::pow(10, std::floor(std::log10(box.high.y)) + 1);
}

ChartAxis sizeAxis(Refinement refinement) {
  if (refinement == Refinement::time) return {"time step k", true};
  return {refinement == Refinement::both ? "mesh size h, with k in proportion" : "mesh size h", true};
}

}  // namespace

Chart studyChart(const std::vector<StudyLevel>& levels, Refinement refinement, Scheme scheme) {
  const bool inTime = refinement == Refinement::time;
  Chart chart;
  chart.x = sizeAxis(refinement);
  chart.y = {"size in L² at the end time", true};
  std::set<int> orders;
  std::vector<ChartSeries> references;
  for (const Quantity quantity : quantitiesToShow(levels, scheme)) {
    const bool total = isTotal(quantity) || quantity == errorMax;
    ChartSeries series{.name = shortLabelOf(quantity, scheme),
                       .colour = colourOf(quantity),
                       .width = total ? 3 : 1.5,
                       .markers = true};
    if (const double slope = levels.back().orders[quantity]; std::isfinite(slope))
      series.name += ", slope " + fixed(slope, 2);
    for (const StudyLevel& level : levels)
      series.points.push_back({inTime ? level.last[k] : level.h, valueOf(level, quantity)});
    const double order = std::round(levels.back().orders[quantity]);
    if (order >= 1 && order <= 6 && orders.insert(static_cast<int>(order)).second)
      references.push_back(referenceFor(series, static_cast<int>(order), inTime ? "k" : "h", references));
    if (isBand(levels, quantity)) {
      ChartSeries band{.name = QObject::tr("its band"), .colour = series.colour, .width = 0.8};
      for (std::size_t i = 0; i < levels.size(); ++i) {
        band.points.push_back({series.points[i].x, levels[i].last[errorHigh]});
        band.lowerEdge.push_back({series.points[i].x, levels[i].last[errorLow]});
      }
      chart.series.insert(chart.series.end(), {series, band});
      continue;
    }
    chart.series.push_back(std::move(series));
  }
  chart.series.insert(chart.series.end(), references.begin(), references.end());
  fitAxes(chart);
  return chart;
}

std::vector<StudyRow> studyRows(const std::vector<StudyLevel>& levels, Scheme scheme) {
  std::vector<StudyRow> rows;
  const auto add = [&](const QString& heading, const auto& cell) {
    rows.push_back({heading});
    for (const StudyLevel& level : levels) rows.back().values << cell(level);
  };
  add("h", [](const StudyLevel& level) { return prettyNumber(level.h); });
  add("k", [](const StudyLevel& level) { return prettyNumber(level.last[k]); });
  add("unknowns", [](const StudyLevel& level) {
    return QString::fromStdString(formatCount(std::llround(level.last[dofs])));
  });
  for (const Quantity quantity : quantitiesToShow(levels, scheme)) {
    add(shortLabelOf(quantity, scheme),
        [=](const StudyLevel& level) { return prettyNumber(valueOf(level, quantity)); });
    for (const StudyLevel& level : levels) rows.back().orders << fixed(level.orders[quantity], 2);
    if (isBand(levels, quantity)) {
      add("give or take", [](const StudyLevel& level) {
        return prettyNumber((level.last[errorHigh] - level.last[errorLow]) / 2, 2);
      });
    }
    if (!isTotal(quantity) || !(effectivity(levels.front(), quantity) > 0)) continue;
    add("effectivity", [=](const StudyLevel& level) { return fixed(effectivity(level, quantity), 1); });
  }
  return rows;
}

Chart studiesChart(const std::vector<Study>& studies, Quantity quantity, Refinement refinement,
                   bool againstWork) {
  Chart chart{
      .x = againstWork ? ChartAxis{QObject::tr("work: unknowns × steps"), true} : sizeAxis(refinement),
      .y = {Measure{quantity}.label(), true}};
  double calmest = std::numeric_limits<double>::infinity();
  for (const Study& study : studies) calmest = std::min(calmest, study.levels.front().last[normMax]);
  bool known = false;
  for (const Study& study : studies) {
    ChartSeries series{.name = study.name, .colour = colourOfRun(chart.series.size()), .markers = true};
    bool blownUp = false;
    for (const StudyLevel& level : study.levels) {
      blownUp = level.last[normMax] > 100 * calmest;
      if (blownUp) continue;  // it would flatten all other curves
      const double size = refinement == Refinement::time ? level.last[k] : level.h;
      series.points.push_back(
          {againstWork ? level.last[dofs] * level.last[step] : size, valueOf(level, quantity)});
      known = known || series.points.back().y > 0;
    }
    const double order = study.levels.back().orders[quantity];
    series.name += blownUp                ? QObject::tr(", blows up")
                   : std::isfinite(order) ? ", order " + fixed(order, 2)
                                          : "";
    chart.series.push_back(std::move(series));
  }
  if (!known)
    chart.message =
        QObject::tr("This is zero, or not known. The true error needs an exact solution, or its enclosure.");
  return chart;
}

std::vector<StudyRow> studiesRows(const std::vector<Study>& studies, Quantity quantity) {
  std::vector<StudyRow> rows;
  for (const Study& study : studies) {
    StudyRow values{study.name};
    StudyRow unknowns{QObject::tr("   unknowns")};
    for (const StudyLevel& level : study.levels) {
      values.values << prettyNumber(valueOf(level, quantity));
      values.orders << fixed(level.orders[quantity], 2);
      unknowns.values << QString::fromStdString(formatCount(std::llround(level.last[dofs])));
    }
    rows.insert(rows.end(), {values, unknowns});
  }
  return rows;
}

std::string studiesCsv(const std::vector<Study>& studies) {
  if (studies.size() == 1) return studyCsv(studies.front().levels);
  std::string table;
  for (const Study& study : studies) {
    std::istringstream lines(studyCsv(study.levels));
    std::string line;
    std::getline(lines, line);
    if (table.empty()) table = "method," + line + '\n';
    while (std::getline(lines, line)) table += csvText(study.name.toStdString()) + ',' + line + '\n';
  }
  return table;
}

std::string studiesLatex(const std::vector<Study>& studies) {
  if (studies.size() == 1) return studyLatex(studies.front().levels);
  std::string tables;
  for (const Study& study : studies)
    tables += "\\par\\bigskip\\noindent\\textbf{" + latexText(study.name.toStdString()) +
              "}\\par\\nopagebreak\n" + studyLatex(study.levels);
  return tables;
}

}  // namespace wavebound
