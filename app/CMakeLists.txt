add_executable(wavebound arguments.cpp command_inputs.cpp commands.cpp main.cpp modes_command.cpp
               run_command.cpp run_recorder.cpp sweep_command.cpp terminal.cpp)
target_compile_definitions(wavebound PRIVATE WAVEBOUND_VERSION="${PROJECT_VERSION}")
target_link_libraries(wavebound PRIVATE wavebound_io wavebound_ui wavebound_resources Qt6::Core)
wavebound_compile_quickly(wavebound)
