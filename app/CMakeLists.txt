file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(wavebound ${sources})
target_link_libraries(wavebound PRIVATE wavebound_ui wavebound_resources)
wavebound_compile_quickly(wavebound)
