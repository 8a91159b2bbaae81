# Sets up a project that builds the core by itself, perhaps for another system: the web's, and the Godot add-on's.
option(PHASOR_WARNINGS_AS_ERRORS "Fail on any compiler warning in Phasor's own code" OFF)
include(${CMAKE_CURRENT_LIST_DIR}/targets.cmake)
include(${phasor_SOURCE_DIR}/third_party/core.cmake)
include(${phasor_SOURCE_DIR}/engine/core/sources.cmake)

include_directories(SYSTEM ${PHASOR_SPIRV_HEADERS})
include_directories(${phasor_SOURCE_DIR}/engine/include ${phasor_SOURCE_DIR}/shaders)
