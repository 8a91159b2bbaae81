# The tests that are built for Windows. ../check runs them under Wine.
set(PHASOR_GOOGLETEST_DIR /usr/src/googletest CACHE PATH "GoogleTest's sources, as Debian installs them")
set(INSTALL_GTEST OFF)
set(CMAKE_CXX_FLAGS_RELEASE "")
add_subdirectory(${PHASOR_GOOGLETEST_DIR} googletest EXCLUDE_FROM_ALL)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(phasor-windows-tests EXCLUDE_FROM_ALL ${sources})
phasor_configure(phasor-windows-tests)
phasor_make_standalone(phasor-windows-tests)
set_source_files_properties(spy.cpp vulkan_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_options(phasor-windows-tests PRIVATE -Wa,-mbig-obj)
target_include_directories(phasor-windows-tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(phasor-windows-tests PRIVATE phasor_d3d12_lib gmock_main)
