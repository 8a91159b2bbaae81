# Adds the Direct3D 12 back end to the library, with shaders that the build translates from the core's SPIR-V.
set(PHASOR_D3D12_DEPTH_SAMPLES "1;4" CACHE STRING "The counts of depth samples that Direct3D 12 gets shaders for")
option(PHASOR_D3D12_FLOAT32 "Also compile Direct3D 12's shaders for PHASOR_FEATURE_FLOAT32" OFF)
set(PHASOR_D3D_COMPILER d3dcompiler_47.dll CACHE STRING "The DLL of FXC, the Windows SDK's compiler")
find_program(PHASOR_SPIRV_OPT spirv-opt HINTS ENV VULKAN_SDK PATH_SUFFIXES bin Bin REQUIRED)
find_program(PHASOR_SPIRV_CROSS spirv-cross HINTS ENV VULKAN_SDK PATH_SUFFIXES bin Bin REQUIRED)

add_executable(phasor_d3d12_tool ${CMAKE_CURRENT_LIST_DIR}/tool/main.cpp
    $<TARGET_OBJECTS:phasor_core> $<TARGET_OBJECTS:phasor_kernel>)
phasor_configure(phasor_d3d12_tool)
phasor_make_standalone(phasor_d3d12_tool)
target_include_directories(phasor_d3d12_tool PRIVATE ${phasor_SOURCE_DIR}/engine/include)

set(PHASOR_D3D12_SHADERS ${CMAKE_CURRENT_BINARY_DIR}/generated/d3d12)
add_custom_command(OUTPUT ${PHASOR_D3D12_SHADERS}/bytecode.cpp VERBATIM COMMENT "Compiling the shaders for Direct3D 12"
    DEPENDS phasor_d3d12_tool ${CMAKE_CURRENT_LIST_DIR}/tool/translate.cmake
    COMMAND phasor_d3d12_tool fit ${PHASOR_D3D12_SHADERS} $<BOOL:${PHASOR_D3D12_FLOAT32}> ${PHASOR_D3D12_DEPTH_SAMPLES}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${PHASOR_D3D12_SHADERS} -DSPIRV_OPT=${PHASOR_SPIRV_OPT}
        -DSPIRV_CROSS=${PHASOR_SPIRV_CROSS} -P ${CMAKE_CURRENT_LIST_DIR}/tool/translate.cmake
    COMMAND phasor_d3d12_tool compile ${PHASOR_D3D12_SHADERS} ${PHASOR_D3D_COMPILER})

file(GLOB d3d12_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
target_sources(phasor PRIVATE ${d3d12_sources} ${PHASOR_D3D12_SHADERS}/bytecode.cpp)
# A program that uses one graphics API is then linked without the other's code.
set_source_files_properties(${d3d12_sources} ${PHASOR_D3D12_SHADERS}/bytecode.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
