find_package(Qt6 REQUIRED COMPONENTS Test)

# Tests find their files and the program through the environment.
set(environment "WAVEBOUND_SOURCE_DIR=${PROJECT_SOURCE_DIR}" "WAVEBOUND_BINARY_DIR=${PROJECT_BINARY_DIR}"
                "WAVEBOUND_PROGRAM=$<TARGET_FILE:wavebound>")

# One precompiled <QTest> for all tests of a library.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
foreach(library wavebound_io wavebound_ui)
  add_library(${library}_test_headers OBJECT "${CMAKE_CURRENT_BINARY_DIR}/empty.cpp")
  target_link_libraries(${library}_test_headers PRIVATE ${library} Qt6::Test)
  wavebound_compile_quickly(${library}_test_headers)
  wavebound_precompile(${library}_test_headers PRIVATE <filesystem> <random> <QTest>)
endforeach()

# Each NAME_test.cpp below FOLDER becomes the program and the test FOLDER_NAME_test. The other sources there
# are helpers that its tests share.
function(wavebound_add_tests folder library)
  file(GLOB_RECURSE tests CONFIGURE_DEPENDS "${folder}/*_test.cpp")
  file(GLOB_RECURSE helpers CONFIGURE_DEPENDS "${folder}/*.cpp")
  list(FILTER helpers EXCLUDE REGEX "_test\\.cpp$")
  set(libraries ${library} ${ARGN} Qt6::Test)
  if(helpers)
    add_library(${folder}_test_helpers STATIC ${helpers})
    target_link_libraries(${folder}_test_helpers PUBLIC ${libraries})
    wavebound_compile_quickly(${folder}_test_helpers)
    list(PREPEND libraries ${folder}_test_helpers)
  endif()
  foreach(source ${tests})
    get_filename_component(name "${source}" NAME_WE)
    set(target ${folder}_${name})
    add_executable(${target} "${source}")
    set_target_properties(${target} PROPERTIES
      AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
    target_link_libraries(${target} PRIVATE ${libraries} wavebound_resources)
    wavebound_compile_quickly(${target})
    # As the precompiled header has it. CMake would choose -fPIE, unless Qt asks for this.
    target_compile_options(${target} PRIVATE -fPIC)
    wavebound_precompile(${target} REUSE_FROM ${library}_test_headers)
    set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/${target}_autogen/mocs_compilation.cpp"
                                PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    add_test(NAME ${target} COMMAND ${target})
    set_tests_properties(${target} PROPERTIES LABELS ${folder} TIMEOUT 1200 ENVIRONMENT "${environment}")
  endforeach()
endfunction()

wavebound_add_tests(solver wavebound_io)
wavebound_add_tests(io wavebound_io)
wavebound_add_tests(app wavebound_io)
wavebound_add_tests(ui wavebound_ui)

# The kernels of processors with narrower vectors must give the reference values too.
foreach(set baseline avx2)
  add_test(NAME solver_${set}_test COMMAND solver_accuracy_test matchesAnIndependentImplementation)
  add_test(NAME solver_factorisation_${set}_test COMMAND solver_factorisation_test findsKnownSolutions takesAnyPattern)
  set_tests_properties(solver_${set}_test solver_factorisation_${set}_test
                       PROPERTIES LABELS solver ENVIRONMENT "${environment};WAVEBOUND_SIMD=${set}")
endforeach()

# Programs that work the window like its tests, built only when asked for.
function(wavebound_add_window_tool target source)
  add_executable(${target} EXCLUDE_FROM_ALL "${source}")
  target_link_libraries(${target} PRIVATE ui_test_helpers wavebound_resources)
endfunction()

wavebound_add_window_tool(wavebound_window_bench bench/window_bench.cpp)
wavebound_add_window_tool(wavebound_pictures "${PROJECT_SOURCE_DIR}/docs/pictures/make_pictures.cpp")
add_custom_target(wavebound_benchmarks)
add_dependencies(wavebound_benchmarks wavebound_window_bench)
add_subdirectory(fuzz)
