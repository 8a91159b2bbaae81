# The add-on's library: the core, with no Vulkan executor, behind Godot's C interface. engine/backends/godot/build runs this.
cmake_minimum_required(VERSION 3.21)
project(phasor_godot LANGUAGES CXX)

cmake_path(SET phasor_SOURCE_DIR NORMALIZE ${CMAKE_CURRENT_SOURCE_DIR}/../../../..)
include(${phasor_SOURCE_DIR}/cmake/core_alone.cmake)

# The link keeps the host's C library out of a cross compiler's sight.
find_path(PHASOR_JSON_HEADERS nlohmann/json.hpp PATHS /usr/include NO_CMAKE_FIND_ROOT_PATH REQUIRED)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/headers)
file(CREATE_LINK ${PHASOR_JSON_HEADERS}/nlohmann ${CMAKE_CURRENT_BINARY_DIR}/headers/nlohmann SYMBOLIC)
include_directories(SYSTEM ${CMAKE_CURRENT_BINARY_DIR}/headers)

file(GLOB sources CONFIGURE_DEPENDS *.cpp ${phasor_SOURCE_DIR}/engine/saved/*.cpp)
if(WIN32)
    add_library(phasor_godot MODULE)
    target_link_options(phasor_godot PRIVATE -s -static)
else()
    # link_for_old_glibc makes the module of this.
    add_library(phasor_godot STATIC)
    target_compile_options(phasor_godot PRIVATE -fPIC -ffunction-sections -fdata-sections)
endif()
target_sources(phasor_godot PRIVATE ${sources} ${phasor_SOURCE_DIR}/engine/design/profile.cpp ${kernel_sources} ${planner_sources})
phasor_configure(phasor_godot)
phasor_embed_kernels(phasor_godot)
list(FILTER library_shaders INCLUDE REGEX "/shaders/dof/")
phasor_embed_shaders(phasor_godot library_shaders ${library_shaders})
phasor_embed_shaders(phasor_godot godot_shaders ${godot_shaders})
set_target_properties(phasor_godot PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
