# CGAL's target would put -frounding-math on every source, which slows the solver's kernels. Only the file
# that includes CGAL gets it.
# In the cache, since CGAL looks for it from the top folder.
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE CACHE INTERNAL "")
set(CGAL_DATA_DIR unused)
find_package(CGAL REQUIRED)
wavebound_require_version(CGAL "${CGAL_VERSION}" 5.5)
add_library(wavebound_mesher OBJECT mesh/cgal/delaunay_refinement.cpp)
target_link_libraries(wavebound_mesher PRIVATE CGAL::CGAL)
target_compile_options(wavebound_mesher PRIVATE $<$<CONFIG:Release>:-O2>)
target_sources(wavebound_solver PRIVATE $<TARGET_OBJECTS:wavebound_mesher>)
target_link_libraries(wavebound_solver PRIVATE ${GMP_LIBRARIES} ${MPFR_LIBRARIES})
