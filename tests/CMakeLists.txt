find_package(GTest REQUIRED)

file(GLOB reference_sources CONFIGURE_DEPENDS reference/*.cpp)
add_library(phasor_reference STATIC ${reference_sources} support/census.cpp support/images.cpp)
phasor_configure(phasor_reference)
target_include_directories(phasor_reference PUBLIC . ${PROJECT_SOURCE_DIR}/shaders)
target_link_libraries(phasor_reference PUBLIC phasor_check_lib phasor_cli_lib)
target_compile_definitions(phasor_reference PUBLIC PHASOR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

file(GLOB test_sources CONFIGURE_DEPENDS */*_test.cpp)
add_executable(phasor-tests ${test_sources} support/flush.cpp support/gpu.cpp support/raw_files.cpp support/shell.cpp support/spy.cpp)
phasor_configure(phasor-tests)
target_link_libraries(phasor-tests PRIVATE phasor_reference phasor_demo_lib phasor_lcms2 OpenEXR::OpenEXR GTest::gmock_main)
target_include_directories(phasor-tests PRIVATE ${PROJECT_BINARY_DIR}/generated/library_shaders)
target_compile_definitions(phasor-tests PRIVATE PHASOR_PROGRAM_DIR="$<TARGET_FILE_DIR:phasor_cli>")
phasor_optimise(phasor-tests 1)
file(GLOB test_shaders CONFIGURE_DEPENDS support/*.comp)
phasor_embed_shaders(phasor-tests test_shaders ${test_shaders})
if(NOT PHASOR_SANITIZE) # The sanitized run starts neither program.
    add_dependencies(phasor-tests phasor_cli phasor_demo phasor_check)
endif()

# Debian has packaged VMA since its release 13. Without it, the test of that recipe is skipped.
find_path(PHASOR_VMA_DIR vk_mem_alloc.h)
if(PHASOR_VMA_DIR)
    file(CONFIGURE OUTPUT vma.cpp CONTENT "#define VMA_IMPLEMENTATION\n#include <vk_mem_alloc.h>\n")
    add_library(phasor_vma STATIC ${CMAKE_CURRENT_BINARY_DIR}/vma.cpp)
    target_compile_features(phasor_vma PRIVATE cxx_std_17)
    target_compile_definitions(phasor_vma PRIVATE VMA_STATIC_VULKAN_FUNCTIONS=0 INTERFACE PHASOR_HAS_VMA)
    target_include_directories(phasor_vma SYSTEM PUBLIC ${PHASOR_VMA_DIR})
    set_target_properties(phasor_vma PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    phasor_optimise(phasor_vma 0)
    target_link_libraries(phasor-tests PRIVATE phasor_vma)
endif()

find_file(PHASOR_SWIFTSHADER_ICD vk_swiftshader_icd.json PATHS /usr/lib/chromium)
find_file(PHASOR_LAVAPIPE_ICD lvp_icd.${CMAKE_SYSTEM_PROCESSOR}.json lvp_icd.json PATHS /usr/share/vulkan/icd.d)
find_file(PHASOR_RADV_ICD radeon_icd.${CMAKE_SYSTEM_PROCESSOR}.json radeon_icd.json PATHS /usr/share/vulkan/icd.d)

# One process runs a whole filter, because a software driver takes seconds to compile the pipelines.
function(phasor_test name filter)
    add_test(NAME ${name} COMMAND phasor-tests --gtest_filter=${filter})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "NODEVICE_SELECT=1;${ARGN}" FAIL_REGULAR_EXPRESSION "Running 0 tests")
endfunction()

set(lavapipe VK_ICD_FILENAMES=${PHASOR_LAVAPIPE_ICD})
# A test says itself that it is slow: the name of its suite, or of its instantiation, starts with Slow.
foreach(suite Blur Score Fault Disc BrightShape Silhouette Jittered Lamp Slope HoleFill Check Aperture Character Sheet Exact Property Lens Engine
              Integration Recipe Submission Failure)
    string(TOLOWER ${suite} name)
    phasor_test(lavapipe.${name} ${suite}.* ${lavapipe})
endforeach()
phasor_test(lavapipe.slow Slow*-Slow/* ${lavapipe})
phasor_test(lavapipe.slow_qualities Slow/* ${lavapipe})

# SwiftShader is several times slower, and compiles afresh for each process and each context. So its suites run
# together, and without those that score or that make many contexts.
set(swiftshader VK_ICD_FILENAMES=${PHASOR_SWIFTSHADER_ICD})
phasor_test(swiftshader.picture Fault.*:Disc.*:BrightShape.*:Silhouette.*:Lamp.*:HoleFill.*:Aperture.*:Sheet.*:Property.*:Lens.*
    ${swiftshader})
phasor_test(swiftshader.interface
    Blur.*:Exact.*:Check.Multisampled*:Submission.*:Engine.Views*:Integration.Each*:Integration.AResize* ${swiftshader})
phasor_test(lavapipe.flushed Fault.*:Disc.*:Flush.* ${lavapipe} PHASOR_FLUSH_HALVES=1)
phasor_test(two_drivers TwoDrivers.* VK_ICD_FILENAMES=${PHASOR_LAVAPIPE_ICD}:${PHASOR_SWIFTSHADER_ICD})
foreach(family polaris10 navi21 gfx1100)
    phasor_test(radeon.${family} Radeon.* VK_ICD_FILENAMES=${PHASOR_RADV_ICD} RADV_FORCE_FAMILY=${family})
endforeach()
foreach(suite Kernel Plan Table Portability Projection Budget Designer Guide Text ImageFile Metadata DepthFile Cli Files Compression Viewer Instruments Street)
    string(TOLOWER ${suite} name)
    phasor_test(${name} ${suite}.* ${lavapipe})
endforeach()

add_test(NAME layers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers ${PROJECT_SOURCE_DIR}/engine)
add_test(NAME window COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/demo/under_xvfb $<TARGET_FILE:phasor-tests> --gtest_filter=Window.*)
add_test(NAME sanitizers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/sanitize ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/sanitized)
set_tests_properties(window sanitizers PROPERTIES ENVIRONMENT "NODEVICE_SELECT=1;${lavapipe}")
set_tests_properties(window PROPERTIES RUN_SERIAL ON)
# The longest start first.
set_tests_properties(sanitizers swiftshader.picture lavapipe.slow lavapipe.slow_qualities lavapipe.disc lavapipe.fault PROPERTIES COST 1000)
foreach(way subdirectory fetch package forward old_files plan small_demo archives windows)
    add_test(NAME consumer.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/consumer/check ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(consumer.${way} PROPERTIES ENVIRONMENT "NODEVICE_SELECT=1;${lavapipe}")
endforeach()

# These need what `./run test-slow` installs.
add_test(NAME web.build COMMAND ${PROJECT_SOURCE_DIR}/engine/backends/webgpu/build ${PROJECT_BINARY_DIR}/web)
set_tests_properties(web.build PROPERTIES FIXTURES_SETUP web)
foreach(suite agreement interface page consumer)
    add_test(NAME web.${suite} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/web/check ${suite} ${PROJECT_BINARY_DIR}/web $<TARGET_FILE:phasor_cli>)
    set_tests_properties(web.${suite} PROPERTIES FIXTURES_REQUIRED web ENVIRONMENT "NODEVICE_SELECT=1;${lavapipe}")
endforeach()
add_test(NAME godot.build COMMAND ${PROJECT_SOURCE_DIR}/engine/backends/godot/build ${PROJECT_BINARY_DIR}/godot)
set_tests_properties(godot.build PROPERTIES FIXTURES_SETUP godot)
add_test(NAME godot.zip COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/godot/check_zip ${PROJECT_BINARY_DIR}/godot/phasor-godot.zip)
set_tests_properties(godot.zip PROPERTIES FIXTURES_REQUIRED godot)
add_test(NAME windows.build COMMAND ${PROJECT_SOURCE_DIR}/cmake/windows/build ${PROJECT_BINARY_DIR}/windows)
set_tests_properties(windows.build PROPERTIES FIXTURES_SETUP windows COST 1000 TIMEOUT 3000)
add_test(NAME windows.zip COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/demo/under_xvfb ${CMAKE_CURRENT_SOURCE_DIR}/windows/check zip ${PROJECT_BINARY_DIR}/windows)
set_tests_properties(windows.zip PROPERTIES FIXTURES_REQUIRED windows ENVIRONMENT "NODEVICE_SELECT=1;${lavapipe}")

# `./run test` leaves these to `./run test-slow`.
get_directory_property(slow TESTS)
list(FILTER slow INCLUDE REGEX "^(swiftshader|two_drivers|radeon|sanitizers|consumer|web|godot|windows)|flushed|slow")
set_tests_properties(${slow} PROPERTIES LABELS slow)

# Other projects build these; here they meet the compiler's warnings and clang-tidy.
add_library(phasor_checked_only OBJECT fuzz/readers.cpp ../engine/apps/demo/without_files.cpp ../engine/apps/describe/main.cpp)
phasor_configure(phasor_checked_only)
target_link_libraries(phasor_checked_only PRIVATE phasor_demo_lib phasor_png)
file(GLOB back_end_sources CONFIGURE_DEPENDS ../engine/backends/godot/extension/*.cpp ../engine/backends/webgpu/wasm/*_exports.cpp)
add_library(phasor_checked_back_ends OBJECT EXCLUDE_FROM_ALL ${back_end_sources})
phasor_configure(phasor_checked_back_ends)
phasor_embed_shaders(phasor_checked_back_ends godot_shaders ${godot_shaders})
target_include_directories(phasor_checked_back_ends PRIVATE ${PROJECT_SOURCE_DIR}/shaders)
target_link_libraries(phasor_checked_back_ends PRIVATE phasor_saved_lib)
add_library(phasor_checked_consumer OBJECT consumer/engine.c consumer/depth_of_field.c)
target_link_libraries(phasor_checked_consumer PRIVATE phasor::phasor phasor_volk)

add_executable(phasor-pictures pictures/main.cpp)
phasor_configure(phasor-pictures)
phasor_optimise(phasor-pictures 0)
target_link_libraries(phasor-pictures PRIVATE phasor_reference)

add_executable(phasor-windows-cases EXCLUDE_FROM_ALL windows/write_cases.cpp)
phasor_configure(phasor-windows-cases)
phasor_optimise(phasor-windows-cases 0)
target_link_libraries(phasor-windows-cases PRIVATE phasor_reference)

add_subdirectory(bench)
add_subdirectory(consumer/forward)
