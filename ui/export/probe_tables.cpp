#include "ui/export/probe_tables.h"

#include <utility>
#include "solver/base/errors.h"
#include "solver/io/listener_tables.h"
#include "solver/io/result_tables.h"
#include "ui/run/probe_record.h"

namespace wavebound {

std::string signalTable(const Problem& problem, const ProbeRecord& record, const std::stop_token& stop) {
  std::string table = probeHeader(problem);
  std::vector<double> values(record.probes());
  for (std::size_t sample = 0; sample < record.samples(); ++sample) {
    throwIfCancelled(stop);
    for (std::size_t probe = 0; probe < values.size(); ++probe) values[probe] = record.value(sample, probe);
    table += probeLine(record.time(sample), values);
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
  std::string table = probeHeader(problem).replace(0, 1, "omega");
  for (std::string& line : lines) table += std::exchange(line, {}) + '\n';
  return table;
}

}  // namespace wavebound
