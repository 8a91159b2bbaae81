# phasor::phasor, static or shared as BUILD_SHARED_LIBS says.
include(${CMAKE_CURRENT_LIST_DIR}/core/sources.cmake)
file(GLOB vulkan_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/backends/vulkan/*.cpp)

add_library(phasor_kernel OBJECT ${kernel_sources})
phasor_embed_kernels(phasor_kernel)

add_library(phasor_core OBJECT ${planner_sources})
phasor_embed_shaders(phasor_core library_shaders ${library_shaders})
target_include_directories(phasor_core PRIVATE ${phasor_SOURCE_DIR}/shaders ${CMAKE_CURRENT_LIST_DIR}/include)
target_include_directories(phasor_core SYSTEM PRIVATE ${PHASOR_SPIRV_HEADERS})
target_compile_definitions(phasor_core PRIVATE $<$<BOOL:${BUILD_SHARED_LIBS}>:PHASOR_BUILDING_SHARED>)

add_library(phasor ${vulkan_sources} $<TARGET_OBJECTS:phasor_core> $<TARGET_OBJECTS:phasor_kernel>)
add_library(phasor::phasor ALIAS phasor)
target_include_directories(phasor PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_LIST_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(phasor PUBLIC Vulkan::Headers)
set_target_properties(phasor PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} DEFINE_SYMBOL PHASOR_BUILDING_SHARED)

foreach(target phasor phasor_core phasor_kernel)
    phasor_configure(${target})
    set_target_properties(${target} PROPERTIES
        POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endforeach()

if(NOT MSVC AND NOT APPLE)
    # A project that has enabled only C does not link the C++ runtime by itself.
    target_link_libraries(phasor INTERFACE
        "$<$<AND:$<LINK_LANGUAGE:C>,$<NOT:$<BOOL:${BUILD_SHARED_LIBS}>>>:stdc++;m>")
endif()
if(BUILD_SHARED_LIBS AND UNIX AND NOT APPLE)
    # Hidden visibility does not cover instances of the standard library's templates.
    target_link_options(phasor PRIVATE LINKER:--version-script=${phasor_SOURCE_DIR}/cmake/exports.map)
endif()

if(PHASOR_BUILD_D3D12)
    include(${CMAKE_CURRENT_LIST_DIR}/backends/d3d12/d3d12.cmake)
endif()
