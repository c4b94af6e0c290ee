# Debian builds VTK's own Qt widgets for Qt 5, so we use none of its GUISupportQt modules.
find_package(VTK 9.1 REQUIRED COMPONENTS
  ChartsCore CommonCore CommonDataModel RenderingContext2D
  RenderingCore RenderingOpenGL2)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(wavebound_ui STATIC ${sources})
set_target_properties(wavebound_ui PROPERTIES AUTOMOC ON)
target_link_libraries(wavebound_ui
  PUBLIC wavebound_io Qt6::Widgets
  PRIVATE Qt6::Svg ${VTK_LIBRARIES})
set_source_files_properties(window/help.cpp PROPERTIES COMPILE_DEFINITIONS WAVEBOUND_VERSION="${PROJECT_VERSION}")
vtk_module_autoinit(TARGETS wavebound_ui MODULES ${VTK_LIBRARIES})
wavebound_compile_quickly(wavebound_ui)
wavebound_precompile(wavebound_ui PRIVATE <algorithm> <filesystem> <functional> <memory> <QPainter> <QWidget>)
