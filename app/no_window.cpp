// Takes the place of ui/ in wavebound_headless.

#include <stdexcept>

#include "ui/launch.h"

namespace wavebound {
namespace {

constexpr const char* absent =
    "This copy was built without the window, so it cannot show or render anything.";

}  // namespace

int runWindow(const std::filesystem::path&, bool) { throw std::runtime_error(absent); }

void renderPicture(const Problem&, const RenderRequest&) { throw std::runtime_error(absent); }

}  // namespace wavebound
