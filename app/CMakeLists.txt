add_executable(wavebound arguments.cpp commands.cpp main.cpp terminal.cpp)
target_compile_definitions(wavebound PRIVATE WAVEBOUND_VERSION="${PROJECT_VERSION}")
target_link_libraries(wavebound PRIVATE wavebound_ui wavebound_resources)
wavebound_compile_quickly(wavebound)

add_executable(wavebound_headless EXCLUDE_FROM_ALL arguments.cpp commands.cpp main.cpp terminal.cpp no_window.cpp)
target_compile_definitions(wavebound_headless PRIVATE WAVEBOUND_VERSION="${PROJECT_VERSION}")
target_link_libraries(wavebound_headless PRIVATE wavebound_io wavebound_resources)
wavebound_compile_quickly(wavebound_headless)
