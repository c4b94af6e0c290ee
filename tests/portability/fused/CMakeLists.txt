cmake_minimum_required(VERSION 3.25)
project(Fused LANGUAGES CXX)
include(../../../cmake/Toolchain.cmake)
add_executable(edge_points edge_points.cpp)
target_include_directories(edge_points PRIVATE ../../..)
# Unrolled or in one vector, the products happen to stay apart, and there would be nothing to find.
target_compile_options(edge_points PRIVATE -O2 -fno-tree-vectorize)
