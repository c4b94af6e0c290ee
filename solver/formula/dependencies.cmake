target_include_directories(wavebound_solver SYSTEM PRIVATE "${BOOST_HEADERS}")

# Elsewhere the batch evaluator calls <cmath>. On Windows, compilers disagree on how vectors are passed.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND NOT WIN32)
  find_library(SLEEF_LIBRARY sleef REQUIRED)
  target_link_libraries(wavebound_solver PRIVATE "${SLEEF_LIBRARY}")
  set_source_files_properties(formula/vector_math.cpp PROPERTIES COMPILE_DEFINITIONS WAVEBOUND_SLEEF)
endif()
# Lets loops with a comparison or a floor vectorise. It changes no value.
set_source_files_properties(formula/batch_evaluator.cpp formula/vector_math.cpp
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS -fno-trapping-math)
