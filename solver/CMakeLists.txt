find_package(Threads REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
wavebound_require_version(Eigen "${Eigen3_VERSION}" 3.4)

add_library(wavebound_solver STATIC)
foreach(concept base formula geometry mesh problem linear fem guarantee system flux collocation scheme estimators bounds adapt enclosure simulation)
  file(GLOB sources CONFIGURE_DEPENDS "${concept}/*.cpp")
  target_sources(wavebound_solver PRIVATE ${sources})
endforeach()
target_link_libraries(wavebound_solver PUBLIC Threads::Threads PRIVATE Eigen3::Eigen)
# Without errno, square roots vectorise. GCC's note on vector arguments concerns calls that are all inlined.
target_compile_options(wavebound_solver PRIVATE -fno-math-errno -Wno-psabi)
# GCC would clear each cell's small Gram matrix with string instructions, which are slow to start.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  file(GLOB sources CONFIGURE_DEPENDS "bounds/*_bound.cpp")
  set_source_files_properties(${sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS
                              "-mmemset-strategy=vector_loop:1024:noalign,libcall:-1:noalign")
endif()

wavebound_precompile(wavebound_solver PRIVATE <algorithm> <array> <cmath> <complex> <functional> <list> <map>
                     <memory> <numeric> <optional> <set> <span> <string> <thread> <variant> <vector>)

include(formula/dependencies.cmake)
include(geometry/dependencies.cmake)
include(linear/dependencies.cmake)
include(mesh/dependencies.cmake)
