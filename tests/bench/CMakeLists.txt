find_path(PHASOR_VKFFT_DIR vkFFT.h REQUIRED)
find_path(PHASOR_GLSLANG_C_DIR glslang_c_interface.h PATH_SUFFIXES glslang/Include REQUIRED)
find_package(glslang CONFIG REQUIRED)

add_executable(phasor-benchmark main.cpp baselines.cpp fft.cpp)
phasor_configure(phasor-benchmark)
# VkFFT only writes shaders on the host, and optimising it would take a minute.
set_source_files_properties(fft.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
file(GLOB shaders CONFIGURE_DEPENDS *.comp)
phasor_embed_shaders(phasor-benchmark bench_shaders ${shaders})
target_include_directories(phasor-benchmark SYSTEM PRIVATE ${PHASOR_VKFFT_DIR} ${PHASOR_GLSLANG_C_DIR})
target_link_libraries(phasor-benchmark PRIVATE phasor_reference glslang::glslang glslang::SPIRV)
