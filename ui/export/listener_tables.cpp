#include "ui/export/listener_tables.h"

#include "solver/base/errors.h"
#include "solver/io/result_tables.h"
#include "solver/simulation/frame.h"
#include "ui/run/probe_record.h"

namespace wavebound {
namespace {

std::string headerOf(std::string first, const Problem& problem, const ProbeRecord& record) {
  for (std::size_t probe = 0; probe < record.probes(); ++probe)
    first += ',' + csvText(nameOfProbe(problem, probe));
  return first + '\n';
}

}  // namespace

std::string signalTable(const Problem& problem, const ProbeRecord& record, const std::stop_token& stop) {
  std::string table = headerOf("t", problem, record);
  for (std::size_t sample = 0; sample < record.samples(); ++sample) {
    throwIfCancelled(stop);
    table += csvCell(record.time(sample));
    for (std::size_t probe = 0; probe < record.probes(); ++probe)
      table += ',' + csvCell(record.value(sample, probe));
    table += '\n';
  }
  return table;
}

std::string spectrumTable(const Problem& problem, const ProbeRecord& record, const std::stop_token& stop) {
  std::vector<std::string> lines;
  for (std::size_t probe = 0; probe < record.probes(); ++probe) {
    throwIfCancelled(stop);
    const std::vector<Point> spectrum = spectrumOf(record.signal(probe));
    lines.resize(spectrum.size());
    for (std::size_t k = 0; k < lines.size(); ++k)
      lines[k] += (probe == 0 ? csvCell(spectrum[k].x) : "") + ',' + csvCell(spectrum[k].y);
  }
  std::string table = headerOf("omega", problem, record);
  for (std::string& line : lines) table += std::exchange(line, {}) + '\n';
  return table;
}

std::string cutTable(const Problem& problem, const Frame& frame) {
  std::string table = "cut,t,distance,x,y,u,root_mean_square\n";
  for (std::size_t index = 0; index < frame.cuts.size(); ++index) {
    const CutLine& cut = problem.cuts[index];
    const auto& [values, means] = frame.cuts[index];
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Point at =
          cut.from + static_cast<double>(i) / static_cast<double>(values.size() - 1) * (cut.to - cut.from);
      table += csvText(nameOfCut(problem, index));
      for (const double cell : {frame.row.time(), length(at - cut.from), at.x, at.y, values[i], means[i]})
        table += ',' + csvCell(cell);
      table += '\n';
    }
  }
  return table;
}

}  // namespace wavebound
