cmake_minimum_required(VERSION 3.22)
# VTK's package files probe MPI and HDF5 with the C compiler.
project(Wavebound VERSION 1.0.0 LANGUAGES C CXX)

option(WAVEBOUND_WERROR "Treat compiler warnings as errors" OFF)
option(WAVEBOUND_PRECOMPILE "Precompile Qt's and the standard headers, which nearly halves the time of a build" OFF)
include(CTest)
include(cmake/Toolchain.cmake)

find_package(Qt6 6.2 REQUIRED COMPONENTS Core Gui Widgets Svg)

add_subdirectory(solver)
add_subdirectory(solver/io)
add_subdirectory(resources)
add_subdirectory(ui)
add_subdirectory(app)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
include(cmake/Packaging.cmake)
