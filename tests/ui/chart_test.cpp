// Scales, and charts as widgets and as files.
#include <QProcess>
#include <QSignalSpy>
#include <QTest>
#include <QXmlStreamReader>

#include "solver/io/output_file.h"
#include "tests/ui/dialog_driver.h"
#include "ui/plot/chart_view.h"
#include "ui/plot/figures.h"
#include "ui/views/colour_scale.h"

using namespace wavebound;

namespace {

const QColor blue(0x2F8FE0);
const QColor green(0x00A078);
const QString awkwardName = "δ₁ <b>&amp; $x^2$";

/// 10^(−4x) in blue, a constant in green, and a curve of zeros.
Chart sampleChart() {
  Chart chart{.x = {"t", false, 0, 1}, .y = {"size", true, 1e-3, 10}};
  chart.series = {
      {"η₂ evolution", blue}, {awkwardName, green, {{0, 3}, {1, 3}}}, {"η₁ = 0", {}, {{0, 0}, {1, 0}}}};
  for (int i = 0; i <= 100; ++i) chart.series[0].points.push_back({i / 100.0, std::pow(10, -0.04 * i)});
  chart.series[0].width = chart.series[1].width = 3;
  return chart;
}

QString labels(const std::vector<Tick>& ticks) {
  QStringList list;
  for (const Tick& tick : ticks) list << tick.label;
  return list.join(' ');
}

}  // namespace

class ChartTest : public QObject {
  Q_OBJECT

  PrivateSettings settings_;

 private slots:
  void numbersAreTypeset() {
    QCOMPARE(prettyNumber(0.031249), "0.0312");
    QCOMPARE(prettyNumber(-3.126e-4), "−3.13×10⁻⁴");
    QCOMPARE(prettyNumber(0.99996), "1.00");
    QCOMPARE(prettyNumber(9.9996e-5), "1.00×10⁻⁴");
    QCOMPARE(prettyNumber(1234.5e10), "1.23×10¹³");
    QCOMPARE(prettyNumber(0), "0");
    QCOMPARE(prettyNumber(std::nan("")), "–");
  }

  void intervalsAreRoundedOutwards() {
    QCOMPARE(prettyInterval(0.011799, 0.012801, 3, " to "), "0.0117 to 0.0129");
    QCOMPARE(prettyInterval(0, 9.991e-5, 3, " to "), "0 to 1.00×10⁻⁴");
  }

  void aFigureLeavesOutHiddenCurvesAndCanBeReadInGrey() {
    Chart chart = sampleChart();
    chart.series[2].hidden = true;
    const Chart printed = forPrint(chart);
    QCOMPARE(printed.series.size(), 2U);
    QVERIFY(printed.series[0].symbol && printed.series[1].symbol &&
            printed.series[0].symbol != printed.series[1].symbol);
    saveChart(chart, settings_.path("plot.svg").toStdString());
    QVERIFY(!contentOf(settings_.path("plot.svg")).contains("η₁"));
  }

  void aBandIsFilledBetweenItsEdges() {
    Chart chart = sampleChart();
    chart.series = {
        {.name = "band", .colour = blue, .points = {{0, 1}, {1, 1}}, .lowerEdge = {{0, 0}, {1, 0}}}};
    ChartView view;
    view.resize(600, 400);
    view.setChart(chart);
    const QImage image = widgetImage(&view, view.size());
    const auto colourAt = [&](double y) { return image.pixelColor(view.positionOf({0.53, y}).toPoint()); };
    QVERIFY(colourDistance(colourAt(0.003), blend(Qt::white, blue, 0.3)) < 3);
    QCOMPARE(colourAt(3), Qt::white);
  }

  void ticksAreRound() {
    QCOMPARE(labels(Scale{-0.3, 0.3}.ticks(6)), "−0.3 −0.2 −0.1 0 0.1 0.2 0.3");
    QCOMPARE(labels(Scale{1e-3, 10, true}.ticks(6)), "10⁻³ 10⁻² 10⁻¹ 1 10¹");
    QCOMPARE(labels(Scale{0.015, 0.3, true}.ticks(6)), "0.02 0.05 0.1 0.2");
    QCOMPARE(labels(Scale{61, 69, true}.ticks(6)), "62 64 66 68");
    QCOMPARE(labels(ColourScale{.limit = 1, .symmetric = true, .logarithmic = true}.ticks(6)),
             "−1 −10⁻¹ −10⁻² 0 10⁻² 10⁻¹ 1");
  }

  void colourMapsAreMonotoneInLightness() {
    for (std::size_t i = 0; i < colourMapNames.size(); ++i) {
      for (const bool dark : {false, true}) {
        const auto map = static_cast<ColourMap>(i);
        const auto grey = [&](int sixteenths) {
          const QColor colour = colourAt(map, sixteenths / 16.0, dark);
          return 0.2126 * std::pow(colour.redF(), 2.2) + 0.7152 * std::pow(colour.greenF(), 2.2) +
                 0.0722 * std::pow(colour.blueF(), 2.2);
        };
        const bool risesFirst = grey(1) > grey(0);
        for (int n = 0; n < 16; ++n) QCOMPARE(grey(n + 1) > grey(n), risesFirst != (diverges(map) && n >= 8));
      }
    }
  }

  void curvesLieWhereTheLogAxisSays() {
    ChartView view;
    view.resize(600, 400);
    view.setChart(sampleChart());
    const QImage image = widgetImage(&view, view.size());
    const auto colourAt = [&](QPointF at) {
      return image.pixelColor(static_cast<int>(at.x()), static_cast<int>(at.y()));
    };
    const double decade = view.positionOf({0, 0.1}).y() - view.positionOf({0, 1}).y();
    QVERIFY(decade > 50);
    QCOMPARE(view.positionOf({0, 0.001}).y() - view.positionOf({0, 0.01}).y(), decade);
    for (const double x : {0.1, 0.4, 0.7}) {
      QVERIFY(colourDistance(colourAt(view.positionOf({x, std::pow(10, -4 * x)})), blue) < 30);
      QVERIFY(colourDistance(colourAt(view.positionOf({x, 3})), green) < 30);
    }
    const int foot = qRound(view.positionOf({0, 1e-3}).y()) + 3;
    QCOMPARE(countPixels(image.copy(0, foot, image.width(), image.height() - foot), blue), 0);
  }

  void theLegendHidesAndChooses() {
    ChartView view;
    view.resize(600, 400);
    view.setChart(sampleChart());
    const QSignalSpy chosen(&view, &ChartView::seriesChosen);
    const QSignalSpy moved(&view, &ChartView::cursorMoved);
    dragMouse(&view, {view.legendEntry(1).center()});
    dragMouse(&view, {view.positionOf({0.5, 0.01})});
    QCOMPARE(chosen, (QList<QVariantList>{{1}, {0}}));
    dragMouse(&view, {view.positionOf({0.5, 0.5}), view.positionOf({2, 0.5})});
    QCOMPARE(moved, (QList<QVariantList>{{0.5}, {1.0}}));

    QVERIFY(countPixels(view.grab().toImage(), green) > 500);
    dragMouse(&view, {view.legendEntry(1).topLeft() + QPointF(8, 8)});
    QVERIFY(view.chart().series[1].hidden);
    QCOMPARE(countPixels(view.grab().toImage(), green), 0);
  }

  void aCrowdedLegendUsesShortNames() {
    Chart chart = sampleChart();
    for (ChartSeries& series : chart.series) series.shortName = series.name.left(2);
    const auto legendIn = [&](QSizeF page) { return layOutChart(chart, page, QApplication::font()).legend; };
    const std::vector<QRectF> roomy = legendIn({250, 600});
    const std::vector<QRectF> crowded = legendIn({250, 130});
    QVERIFY(roomy[2].top() > roomy[0].top());
    QCOMPARE(crowded[2].top(), crowded[0].top());
  }

  void hoveringGivesACurvesValue() {
    ChartView view;
    view.resize(600, 400);
    view.setChart(sampleChart());
    hoverMouse(&view, view.positionOf({0.5, 0.01}));
    QCOMPARE(view.hoverText(), "η₂ evolution\n0.01000 at t = 0.5000");
    hoverMouse(&view, view.positionOf({0.9, 0.3}));
    QCOMPARE(view.hoverText(), "");
  }

  void linesGrowWithThePicture() {
    const int small = countPixels(chartImage(sampleChart(), {900, 600}), green, 100);
    const int large = countPixels(chartImage(sampleChart(), {2700, 1800}), green, 100);
    QVERIFY2(std::abs(large / 9.0 / small - 1) < 0.25,
             qPrintable(QString("%1 and %2").arg(small).arg(large)));
  }

  void svgIsVectorWithItsTextIntact() {
    const QString file = settings_.path("plot.svg");
    saveChart(sampleChart(), file.toStdString());
    QXmlStreamReader xml(contentOf(file));
    QString texts;
    QStringList elements;
    while (!xml.atEnd()) {
      if (xml.readNext() != QXmlStreamReader::StartElement) continue;
      elements << xml.name().toString();
      if (elements.back() == "text") texts += xml.readElementText();
    }
    QVERIFY(!xml.hasError());
    QVERIFY(elements.contains("polyline") && !elements.contains("image"));
    for (const QString& text : {awkwardName, QString("η₂ evolution"), QString("10⁻²")})
      QVERIFY2(texts.contains(text), qPrintable(text));
  }

  void pdfIsVectorWithItsTextIntact() {
    const QString file = settings_.path("plot.pdf");
    saveChart(sampleChart(), file.toStdString());
    QVERIFY(!contentOf(file).contains("/Subtype /Image"));
    QProcess reader;
    reader.start("pdftotext", {"-enc", "UTF-8", file, "-"});
    QVERIFY(reader.waitForFinished(patienceMs));
    const QString text = QString::fromUtf8(reader.readAllStandardOutput()).remove(' ');
    QVERIFY2(text.contains("η₂evolution") && text.contains("δ₁<b>"), qPrintable(text));
  }

  void aRefusedNameLeavesTheFile() {
    const QString file = settings_.path("notes.txt");
    writeAtomically(file.toStdString(), "mine");
    QVERIFY_EXCEPTION_THROWN(saveChart(sampleChart(), file.toStdString()), OutputError);
    QCOMPARE(contentOf(file), "mine");
  }
};

QTEST_MAIN(ChartTest)
#include "chart_test.moc"
