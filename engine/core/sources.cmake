# The sources of the core, which names no graphics API. Every back end's build shares them.
file(GLOB kernel_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/kernel/*.cpp)
file(GLOB_RECURSE planner_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
list(REMOVE_ITEM planner_sources ${kernel_sources})
# A change to a shader then compiles only the file that holds it.
set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/shaders/library.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB library_shaders CONFIGURE_DEPENDS ${phasor_SOURCE_DIR}/shaders/*/*.comp ${phasor_SOURCE_DIR}/shaders/dof/*/*.comp)
list(FILTER library_shaders INCLUDE REGEX "/shaders/(blur|complex|exact|dof/[a-z]+)/[^/]*$")
file(GLOB godot_shaders CONFIGURE_DEPENDS ${phasor_SOURCE_DIR}/shaders/godot/*)
list(FILTER godot_shaders EXCLUDE REGEX "\\.glsl$")
