#include "solver/enclosure/step_store.h"

#include <algorithm>
#include <cmath>
#include <system_error>

namespace wavebound {
namespace {

constexpr int modes = StepPolynomial::modes;

std::size_t countOf(const StepPolynomial& step) { return static_cast<std::size_t>(step.unknowns()) * modes; }

/// Σₘ ‖what rounding does to mode m‖, since no Legendre polynomial is above 1.
double roundingOf(const StepPolynomial& step, const std::vector<float>& rounded, const Vector& weights) {
  std::array<double, modes> squares{};
  for (int i = 0; i < step.unknowns(); ++i) {
    for (int m = 0; m < modes; ++m) {
      const double change = step[i][m] - rounded[static_cast<std::size_t>(i) * modes + m];
      squares[m] += weights[i] * change * change;
    }
  }
  double sum = 0;
  for (const double square : squares) sum += std::sqrt(square);
  return sum;
}

}  // namespace

StoreFull::StoreFull(const std::string& cause)
    : InputError("enclosure", "The band cannot keep its companion on the disk: " + cause +
                                  ". Make room, or name another folder in TMPDIR.") {}

double StepStore::add(StepPolynomial step, const Vector& weights, double allowed) {
  const std::size_t count = countOf(step);
  if (first_.empty() || (first_.size() + 1) * count * sizeof(double) <= bytesInMemory_) {
    first_.push_back(std::move(step));
    return 0;
  }
  const std::vector<float> rounded(step[0], step[0] + count);
  const double rounding = roundingOf(step, rounded, weights);
  const bool single = rounding <= allowed;
  const std::size_t bytes = count * (single ? sizeof(float) : sizeof(double));
  try {
    if (!file_) file_ = std::make_shared<const os::ScratchFile>();
    file_->write(end_, single ? static_cast<const void*>(rounded.data()) : step[0], bytes);
  } catch (const std::system_error& error) {
    throw StoreFull(error.code().message());
  }
  records_.push_back({end_, single});
  end_ += static_cast<std::int64_t>(bytes);
  return single ? rounding : 0;
}

StepPolynomial StepStore::operator[](int step) const {
  if (step < std::ssize(first_)) return first_[step];
  const auto [offset, single] = records_[step - first_.size()];
  StepPolynomial result(first_.front().unknowns());
  const std::size_t count = countOf(result);
  if (!single) {
    file_->read(offset, result[0], count * sizeof(double));
    return result;
  }
  std::vector<float> rounded(count);
  file_->read(offset, rounded.data(), count * sizeof(float));
  std::ranges::copy(rounded, result[0]);
  return result;
}

}  // namespace wavebound
