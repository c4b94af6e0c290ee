# Every file below these folders is built into the program as ":/FOLDER/NAME".
file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     examples/* fonts/* icons/* styles/* thumbnails/*)
set(entries "")
foreach(file ${files})
  string(APPEND entries "<file alias=\"${file}\">${CMAKE_CURRENT_SOURCE_DIR}/${file}</file>\n")
endforeach()
# So is the manual, as ":/manual/NAME".
file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/docs"
     "${PROJECT_SOURCE_DIR}/docs/*.md" "${PROJECT_SOURCE_DIR}/docs/*.png")
foreach(page ${pages})
  string(APPEND entries "<file alias=\"manual/${page}\">${PROJECT_SOURCE_DIR}/docs/${page}</file>\n")
endforeach()
file(CONFIGURE OUTPUT resources.qrc CONTENT "<RCC><qresource prefix=\"/\">\n${entries}</qresource></RCC>\n")
qt6_add_resources(generated "${CMAKE_CURRENT_BINARY_DIR}/resources.qrc")

# An object library, so that the linker cannot drop the initialiser that registers the files.
add_library(wavebound_resource_objects OBJECT ${generated})
add_library(wavebound_resources INTERFACE)
target_link_libraries(wavebound_resources INTERFACE $<TARGET_OBJECTS:wavebound_resource_objects> Qt6::Core)
add_dependencies(wavebound_resources wavebound_resource_objects)
