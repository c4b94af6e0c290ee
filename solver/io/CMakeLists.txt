find_package(nlohmann_json 3.10 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(wavebound_io STATIC ${sources})
target_link_libraries(wavebound_io PUBLIC wavebound_solver PRIVATE nlohmann_json::nlohmann_json Qt6::Core)
target_compile_definitions(wavebound_io PRIVATE WAVEBOUND_VERSION="${PROJECT_VERSION}")
wavebound_precompile(wavebound_io PRIVATE <algorithm> <charconv> <cmath> <filesystem> <functional> <map> <memory>
                     <optional> <span> <thread> <unordered_map> <variant> <vector>)

include(import/dependencies.cmake)
