add_executable(phasor-fuzz readers.cpp)
phasor_configure(phasor-fuzz)
target_link_libraries(phasor-fuzz PRIVATE phasor_settings_lib phasor_models_lib)
target_link_options(phasor-fuzz PRIVATE -fsanitize=fuzzer)
