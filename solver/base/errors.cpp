#include "solver/base/errors.h"

namespace wavebound {

InputError::InputError(const std::string& place, const std::string& cause)
    : std::runtime_error(place.empty() ? cause : place + ": " + cause), place_(place), cause_(cause) {}

}  // namespace wavebound
