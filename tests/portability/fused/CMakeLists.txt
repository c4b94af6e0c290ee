cmake_minimum_required(VERSION 3.25)
project(Fused LANGUAGES CXX)
include(../../../cmake/Toolchain.cmake)
add_executable(edge_points edge_points.cpp)
target_include_directories(edge_points PRIVATE ../../..)
# With both products in one vector there would be nothing left to fuse, and so nothing to find.
target_compile_options(edge_points PRIVATE -fno-tree-vectorize)
