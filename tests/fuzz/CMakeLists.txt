add_executable(phasor-fuzz readers.cpp ${PROJECT_SOURCE_DIR}/engine/demo/gltf.cpp)
phasor_configure(phasor-fuzz)
target_link_libraries(phasor-fuzz PRIVATE phasor_io_lib glm::glm TinyGLTF::TinyGLTF)
target_link_options(phasor-fuzz PRIVATE -fsanitize=fuzzer)
