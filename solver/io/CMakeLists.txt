find_package(nlohmann_json 3.11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(wavebound_io STATIC)
target_link_libraries(wavebound_io PUBLIC wavebound_solver PRIVATE nlohmann_json::nlohmann_json)
target_include_directories(wavebound_io SYSTEM PRIVATE "${BOOST_HEADERS}")
target_compile_definitions(wavebound_io PRIVATE WAVEBOUND_VERSION="${PROJECT_VERSION}")
wavebound_precompile(wavebound_io PRIVATE <algorithm> <charconv> <cmath> <filesystem> <functional> <map> <memory>
                     <optional> <span> <thread> <unordered_map> <variant> <vector>)
if(WAVEBOUND_LIBRARY_ONLY)
  list(FILTER sources EXCLUDE REGEX "/(examples|field_series|result_folder)\\.cpp$")
else()
  target_link_libraries(wavebound_io PRIVATE Qt6::Core)
endif()
target_sources(wavebound_io PRIVATE ${sources})

include(import/dependencies.cmake)
