find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
target_link_libraries(wavebound_io PRIVATE pugixml::pugixml ZLIB::ZLIB)
