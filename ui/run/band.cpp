#include "ui/run/band.h"

#include <cmath>

namespace wavebound {

void Band::add(const HistoryRow& row) {
  if (std::isnan(row[Quantity::errorHigh])) return;
  const std::size_t step = row.step();
  if (step == 0) {
    entries_.resize(fresh_);
    earlier_ = outcome_;
  } else if (step != fresh_) {
    return;
  }
  Entry entry{row.time(), row.identity};
  for (std::size_t i = 0; i < bandColumns.size(); ++i) entry.values[i] = row[bandColumns[i]];
  fresh_ = step + 1;
  entries_.resize(std::max(entries_.size(), fresh_));
  entries_[step] = entry;
}

void Band::forgetAfter(double time) {
  while (!entries_.empty() && entries_.back().time > time) entries_.pop_back();
  fresh_ = std::min(fresh_, entries_.size());
}

void Band::fill(HistoryRow& row) const {
  const std::size_t step = row.step();
  const bool fits = step < size() && entries_[step].identity == row.identity;
  for (std::size_t i = 0; i < bandColumns.size(); ++i)
    row[bandColumns[i]] = fits ? entries_[step].values[i] : std::nan("");
}

}  // namespace wavebound
