# A project that uses Phasor in each way that it can be had. FROM is subdirectory, fetch or package.
cmake_minimum_required(VERSION 3.21)
project(consumer C)

if(FROM STREQUAL "subdirectory")
    add_subdirectory(${PHASOR_SOURCE} phasor)
elseif(FROM STREQUAL "fetch")
    include(${GUIDES_SNIPPET})
else()
    find_package(phasor 1.0 REQUIRED)
endif()

# The engine's own volk, whose global vk* symbols must not clash with the library.
find_path(VOLK_DIR volk.c REQUIRED)
add_executable(consumer engine.c depth_of_field.c ${VOLK_DIR}/volk.c)
target_include_directories(consumer PRIVATE ${VOLK_DIR})
target_link_libraries(consumer PRIVATE phasor::phasor ${CMAKE_DL_LIBS})
