# Of SuiteSparse only the ordering CAMD is used, which needs no BLAS.
find_path(CAMD_INCLUDE_DIR suitesparse/camd.h REQUIRED)
find_library(CAMD_LIBRARY camd REQUIRED)
target_include_directories(wavebound_solver SYSTEM PRIVATE "${CAMD_INCLUDE_DIR}")
target_link_libraries(wavebound_solver PRIVATE "${CAMD_LIBRARY}")
