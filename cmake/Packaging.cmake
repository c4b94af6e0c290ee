# What `cmake --install` and `cpack` deliver. The examples, fonts and icons are inside the program.
include(GNUInstallDirs)
set(packaging "${PROJECT_SOURCE_DIR}/resources/packaging")
set(docs "${CMAKE_INSTALL_DATAROOTDIR}/doc/wavebound")

set_target_properties(wavebound PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS wavebound)
install(FILES resources/icons/wavebound.svg DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/icons/hicolor/scalable/apps")
install(FILES README.md "${packaging}/copyright" DESTINATION "${docs}")
install(FILES resources/fonts/LICENSE.txt DESTINATION "${docs}" RENAME fonts-LICENSE.txt)
install(DIRECTORY docs DESTINATION "${docs}" FILES_MATCHING REGEX "\\.(md|png|gif|svg)$")

configure_file("${packaging}/wavebound.1" wavebound.1 @ONLY)
file(ARCHIVE_CREATE OUTPUT "${PROJECT_BINARY_DIR}/wavebound.1.gz" PATHS "${PROJECT_BINARY_DIR}/wavebound.1"
     FORMAT raw COMPRESSION GZip)
install(FILES "${PROJECT_BINARY_DIR}/wavebound.1.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")

# The launcher names the program by its full path, which is known only when installing.
install(CODE "
  get_filename_component(prefix \"\${CMAKE_INSTALL_PREFIX}\" ABSOLUTE)
  cmake_path(APPEND prefix \"${CMAKE_INSTALL_BINDIR}\" wavebound OUTPUT_VARIABLE program)
  configure_file(\"${packaging}/wavebound.desktop\" \"${PROJECT_BINARY_DIR}/wavebound.desktop\" @ONLY)")
install(FILES "${PROJECT_BINARY_DIR}/wavebound.desktop" DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/applications")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME wavebound)
set(CPACK_PACKAGE_CONTACT "The Wavebound project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "wave equation solver that shows its a posteriori error bound")
set(CPACK_PACKAGE_DESCRIPTION
    "Draw or load a plane domain, and watch a wave being solved by finite elements
beside its error indicators and a bound on its error. For teaching and
research, with a window and a command line.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Loaded at run time, so dpkg-shlibdeps cannot see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libgl1-mesa-dri)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ffmpeg)
include(CPack)
