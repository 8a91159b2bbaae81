# phasor-check, in a folder that works when it is copied to another computer. The target phasor_check makes it.
phasor_add_part(apps/check 1 phasor_host_lib phasor_parser_lib nlohmann_json::nlohmann_json phasor_exr phasor_png)
file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/check/*)
list(FILTER shaders EXCLUDE REGEX "glsl$")
phasor_embed_shaders(phasor_check_lib check_shaders ${shaders})

set(folder ${PROJECT_BINARY_DIR}/check)
phasor_add_program(check phasor-check apps/check/main.cpp)
set_target_properties(phasor_check PROPERTIES EXCLUDE_FROM_ALL ON RUNTIME_OUTPUT_DIRECTORY $<1:${folder}>)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    target_link_options(phasor_check PRIVATE -s -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
if(PHASOR_BUILD_D3D12)
    phasor_add_part(apps/d3d12 1 phasor_check_lib d3d12 dxgi)
    target_compile_definitions(phasor_d3d12_lib PUBLIC PHASOR_HAS_D3D12)
    target_link_libraries(phasor_check PRIVATE phasor_d3d12_lib)
endif()
add_custom_command(TARGET phasor_check POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/assets/scenes ${folder}/scenes
    COMMAND ${CMAKE_COMMAND} -E copy ${PROJECT_SOURCE_DIR}/docs/check.md ${folder}/README.md)
