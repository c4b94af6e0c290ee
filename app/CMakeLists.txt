add_library(wavebound_commands OBJECT arguments.cpp commands.cpp main.cpp terminal.cpp)
target_compile_definitions(wavebound_commands PRIVATE WAVEBOUND_VERSION="${PROJECT_VERSION}")
target_link_libraries(wavebound_commands PUBLIC wavebound_io Qt6::Core)
wavebound_compile_quickly(wavebound_commands)

add_executable(wavebound)
target_link_libraries(wavebound PRIVATE wavebound_commands wavebound_ui wavebound_resources)

# The same commands without the window and render, for machines that have neither VTK nor OpenGL.
add_executable(wavebound_headless no_window.cpp)
target_link_libraries(wavebound_headless PRIVATE wavebound_commands wavebound_resources)
