# The core as WebAssembly, for Emscripten. The modules stand alone: src/wasm.ts loads them, with no generated glue.
cmake_minimum_required(VERSION 3.21)
project(phasor_wasm LANGUAGES CXX)

cmake_path(SET phasor_SOURCE_DIR NORMALIZE ${CMAKE_CURRENT_SOURCE_DIR}/../../../..)
include(${phasor_SOURCE_DIR}/cmake/core_alone.cmake)
find_path(PHASOR_EIGEN_HEADERS Eigen/Dense PATHS /usr/include/eigen3 NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH REQUIRED)
include_directories(SYSTEM ${PHASOR_EIGEN_HEADERS})

add_compile_definitions(NDEBUG)
add_compile_options(-Oz -flto -fwasm-exceptions)
add_link_options(-Oz -fwasm-exceptions --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH -sMALLOC=emmalloc
    -sTOTAL_STACK=1MB -sINITIAL_MEMORY=4MB)

# Makes <name>.wasm, with the functions that follow EXPORTS.
function(phasor_add_module name)
    cmake_parse_arguments(PARSE_ARGV 1 module "" "" "SOURCES;EXPORTS")
    add_executable(${name} ${module_SOURCES})
    phasor_configure(${name})
    target_link_libraries(${name} PRIVATE core)
    list(TRANSFORM module_EXPORTS PREPEND _phasor_)
    list(JOIN module_EXPORTS "," exports)
    target_link_options(${name} PRIVATE -sEXPORTED_FUNCTIONS=_malloc,_free,_phasor_last_error,${exports})
    set_target_properties(${name} PROPERTIES SUFFIX .wasm)
endfunction()

add_library(core STATIC ${kernel_sources} ${planner_sources})
phasor_configure(core)
phasor_embed_kernels(core)
list(FILTER library_shaders INCLUDE REGEX "/shaders/(dof|exact)/")
phasor_embed_shaders(core library_shaders ${library_shaders})

set(planning planner_create_dof planner_destroy planner_plan)
phasor_add_module(planner SOURCES layouts.cpp EXPORTS ${planning} plan_settings settings_create settings_reset
    settings_set_number settings_set_projection settings_set_kernel settings_set_builtin_kernel settings_set_aperture)
# Only the build runs this one, which holds the shaders' code too.
phasor_add_module(shaders SOURCES layouts.cpp EXPORTS ${planning} planner_code)

file(GLOB design_sources CONFIGURE_DEPENDS ${phasor_SOURCE_DIR}/engine/design/*.cpp)
phasor_add_module(designer SOURCES designer_exports.cpp ${design_sources}
    EXPORTS web_builtin web_design web_measure web_profile_at)
target_compile_options(designer PRIVATE -O2)
# It imports the function that takes its progress.
target_link_options(designer PRIVATE -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0)
