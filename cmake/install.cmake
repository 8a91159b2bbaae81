# Install rules, the CMake and pkg-config packages, and CPack.
include(CMakePackageConfigHelpers)
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/phasor)

install(TARGETS phasor EXPORT phasor-targets)
install(DIRECTORY engine/include/phasor TYPE INCLUDE)
if(PHASOR_BUILD_D3D12)
    install(DIRECTORY ${PHASOR_D3D12_SHADERS}/hlsl DESTINATION ${CMAKE_INSTALL_DATADIR}/phasor)
endif()
install(EXPORT phasor-targets NAMESPACE phasor:: DESTINATION ${package_directory})
write_basic_package_version_file(phasor-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/phasor-config.cmake ${PROJECT_BINARY_DIR}/phasor-config-version.cmake DESTINATION ${package_directory})

# The pkg-config file finds the prefix from where it lies, so an unpacked archive works anywhere.
file(RELATIVE_PATH prefix_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
if(NOT BUILD_SHARED_LIBS)
    set(runtime_libraries " -lstdc++ -lm")
endif()
configure_file(cmake/phasor.pc.in phasor.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/phasor.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PHASOR_BUILD_PROGRAMS)
    foreach(program phasor_cli phasor_demo)
        if(TARGET ${program})
            set_target_properties(${program} PROPERTIES INSTALL_RPATH $ORIGIN/../${CMAKE_INSTALL_LIBDIR})
            install(TARGETS ${program})
        endif()
    endforeach()
    install(DIRECTORY assets/kernels DESTINATION ${CMAKE_INSTALL_DATADIR}/phasor)
endif()

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ DEB)
    set(CPACK_PACKAGE_CONTACT "The Phasor maintainers")
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "libvulkan1") # Loaded at run time, so not found by the above.
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "mesa-vulkan-drivers | vulkan-icd, libvulkan-dev, fonts-dejavu-core")
    include(CPack)
endif()
