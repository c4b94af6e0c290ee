# Wavebound's tools and libraries from conda-forge, at their newest. docs/dependencies.md has the commands.
name: wavebound
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gcc
  - gxx
  - cmake
  - ninja
  - ccache
  - qt6-main
  - vtk-base
  # Unused, but the CMake files of vtk-base fail without them.
  - tbb-devel
  - vtk-io-ffmpeg
  - eigen
  - cgal-cpp
  - libboost-devel
  - libcamd
  - sleef
  - nlohmann_json
  - pugixml
  - zlib
  - libgl-devel
  - libopengl-devel
  # For films, and for the tests that read exported files back.
  - ffmpeg
  - librsvg
  - meshio
  - poppler
