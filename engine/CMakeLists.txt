# The programs, and what they share with the tests. library.cmake has the library.
function(phasor_add_part name level)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/main.cpp$")
    add_library(phasor_${name}_lib STATIC ${sources})
    phasor_configure(phasor_${name}_lib)
    phasor_optimise(phasor_${name}_lib ${level})
    target_link_libraries(phasor_${name}_lib PUBLIC ${ARGN})
endfunction()

function(phasor_add_program name file main)
    add_executable(phasor_${name} ${main})
    phasor_configure(phasor_${name})
    phasor_optimise(phasor_${name} 0)
    target_link_libraries(phasor_${name} PRIVATE phasor_${name}_lib)
    set_target_properties(phasor_${name} PROPERTIES OUTPUT_NAME ${file})
endfunction()

phasor_add_part(design 2 phasor_kernel Eigen3::Eigen Threads::Threads)
phasor_add_part(io 1 phasor_design_lib phasor::phasor phasor_oiio nlohmann_json::nlohmann_json)
target_link_libraries(phasor_io_lib PRIVATE OpenEXR::OpenEXR phasor_heif phasor_lcms2 pugixml::pugixml ZLIB::ZLIB)

phasor_add_part(host 1 phasor::phasor phasor_volk)
phasor_embed_shaders(phasor_host_lib host_shaders ${PROJECT_SOURCE_DIR}/shaders/host/copy.comp)

phasor_add_part(options 0 phasor_host_lib phasor_io_lib CLI11::CLI11)
target_compile_definitions(phasor_options_lib PRIVATE PHASOR_VERSION="${PROJECT_VERSION}")

phasor_add_part(cli 0 phasor_options_lib)
phasor_add_program(cli phasor cli/main.cpp)

add_subdirectory(apps/check)

if(PHASOR_DEMO_LACKS)
    return()
endif()
phasor_add_part(demo 1 phasor_options_lib phasor_imgui phasor_glfw phasor_glm phasor_tinygltf phasor_draco phasor_meshoptimizer)
target_compile_definitions(phasor_demo_lib PRIVATE IMGUI_IMPL_VULKAN_NO_PROTOTYPES GLFW_INCLUDE_NONE)
file(GLOB demo_shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/demo/*.vert ${PROJECT_SOURCE_DIR}/shaders/demo/*.frag)
phasor_embed_shaders(phasor_demo_lib demo_shaders ${demo_shaders})
phasor_embed_looks(phasor_demo_lib)
phasor_add_program(demo phasor-demo demo/app/main.cpp)
