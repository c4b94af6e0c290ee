add_executable(wavebound_solver_check solver_check.cpp ../solver/reference.cpp)
target_link_libraries(wavebound_solver_check PRIVATE wavebound_io)
wavebound_compile_quickly(wavebound_solver_check)
add_test(NAME portability_solver_check
         COMMAND wavebound_solver_check "${PROJECT_SOURCE_DIR}/tests/solver/simulation/reference"
                 "${CMAKE_CURRENT_BINARY_DIR}/Schrödinger's η₂ 波")

# A project of its own, since cmake/Toolchain.cmake must see -mfma as it would a user's -march=native.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT WAVEBOUND_LIBRARY_ONLY)
  add_test(NAME portability_fused_test
           COMMAND "${CMAKE_CTEST_COMMAND}" --build-and-test "${CMAKE_CURRENT_SOURCE_DIR}/fused" fused
                   --build-generator "${CMAKE_GENERATOR}" --build-target edge_points
                   --build-options "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}" -DCMAKE_CXX_FLAGS=-mfma
                   --test-command bin/edge_points)
  set_tests_properties(portability_fused_test PROPERTIES SKIP_REGULAR_EXPRESSION "This processor cannot fuse")
endif()
