# phasor-check, in a folder that works when it is copied to another computer: the target phasor_check makes it.
include(${PROJECT_SOURCE_DIR}/third_party/check.cmake)
if(NOT TARGET phasor_small_files)
    return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
add_library(phasor_check_lib STATIC EXCLUDE_FROM_ALL ${sources})
phasor_configure(phasor_check_lib)
phasor_optimise(phasor_check_lib 1)
target_link_libraries(phasor_check_lib PUBLIC phasor_host_lib PRIVATE phasor_small_files nlohmann_json::nlohmann_json)
target_compile_definitions(phasor_check_lib PUBLIC PHASOR_VERSION="${PROJECT_VERSION}")
file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/check/*)
list(FILTER shaders EXCLUDE REGEX "glsl$")
phasor_embed_shaders(phasor_check_lib check_shaders ${shaders})

set(folder ${PROJECT_BINARY_DIR}/check)
add_executable(phasor_check EXCLUDE_FROM_ALL main.cpp ../../options/parser.cpp ../../io/image/grading.cpp
    ../../demo/render/graphics.cpp)
phasor_configure(phasor_check)
phasor_optimise(phasor_check 1)
target_link_libraries(phasor_check PRIVATE phasor_check_lib CLI11::CLI11)
set_target_properties(phasor_check PROPERTIES OUTPUT_NAME phasor-check RUNTIME_OUTPUT_DIRECTORY $<1:${folder}>)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    target_compile_options(phasor_check PRIVATE -ffunction-sections)
    target_link_options(phasor_check PRIVATE -s -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
add_custom_command(TARGET phasor_check POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/assets/scenes ${folder}/scenes
    COMMAND ${CMAKE_COMMAND} -E copy ${PROJECT_SOURCE_DIR}/docs/check.md ${folder}/README.md)
