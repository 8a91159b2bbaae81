find_package(GTest REQUIRED)

file(GLOB reference_sources CONFIGURE_DEPENDS reference/*.cpp)
add_library(phasor_reference STATIC ${reference_sources} support/census.cpp support/images.cpp)
phasor_configure(phasor_reference)
target_include_directories(phasor_reference PUBLIC . ${PROJECT_SOURCE_DIR}/shaders)
target_link_libraries(phasor_reference PUBLIC phasor_check_lib phasor_io_lib)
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
# Sweeps that spend most of their time on making their reference.
set(sweeps Aperture.Scores*:Sheet.ItRaises*:Score.Traced*:Score.Exact*:Blur.FastModeIs*:Blur.LargeW*)
# Sweeps that spend it on compiling pipelines: for each format, quality or look, or for each start of a program.
set(variants Engine.Reads*Every*:Integration.WritesInPlaceToEvery*:Budget.NoInvocation*:Viewer.EachLook*:Cli.EveryWay*)
string(APPEND variants :Portability.EveryModule*:Check.TheFolder*:Cli.Apertures*:Cli.ASheet*:Cli.Bench*:Files.TheDisplayWindow*:Files.AnElements*:Files.FocusingOn*)
string(APPEND variants :Files.WhatIsBlurred*:Files.DepthMayBe*)
# The quick run takes the longest suites at medium quality alone.
string(APPEND variants :Fault.*/0:Fault.*/1:Fault.*/4:Fault.*/5:Disc.*/0:Disc.*/2:Property.*/0:Property.*/2)
string(APPEND variants :Silhouette.*/0:Silhouette.*/2)
foreach(suite Blur Score Fault Disc BrightShape Silhouette HoleFill Check Aperture Sheet Exact Property Lens Engine
              Integration Recipe Submission Failure)
    string(TOLOWER ${suite} name)
    phasor_test(lavapipe.${name} ${suite}.*-${sweeps}:${variants} ${lavapipe})
endforeach()
phasor_test(lavapipe.sweeps ${sweeps} ${lavapipe})
phasor_test(lavapipe.variants ${variants} ${lavapipe})

# SwiftShader is several times slower, and compiles afresh for each process and each context. So its suites run
# together, mostly at medium quality, and without those that score, sweep long ranges, or make many contexts.
set(swiftshader VK_ICD_FILENAMES=${PHASOR_SWIFTSHADER_ICD})
phasor_test(swiftshader.picture
    Fault.*/2:Disc.*/1:BrightShape.*/0:Silhouette.*/1:HoleFill.*/0:Aperture.*:Sheet.*:Property.*/1:Lens.*-${sweeps}:Disc.Post*:Disc.LightB*:Disc.Focus*:Property.FocusPull*:Aperture.BladesG*:Sheet.Glass*
    ${swiftshader})
phasor_test(swiftshader.interface
    Blur.*:Exact.*:Check.Multisampled*:Submission.*:Engine.Views*:Integration.Each*:Integration.AResize*-${sweeps} ${swiftshader})
phasor_test(lavapipe.stress Stress.* ${lavapipe})
phasor_test(lavapipe.flushed Fault.*/2:Disc.*/1:Flush.* ${lavapipe} PHASOR_FLUSH_HALVES=1)
phasor_test(two_drivers TwoDrivers.* VK_ICD_FILENAMES=${PHASOR_LAVAPIPE_ICD}:${PHASOR_SWIFTSHADER_ICD})
foreach(family polaris10 navi21 gfx1100)
    phasor_test(radeon.${family} Radeon.* VK_ICD_FILENAMES=${PHASOR_RADV_ICD} RADV_FORCE_FAMILY=${family})
endforeach()
foreach(suite Kernel Plan Portability Projection Budget Designer Guide Text ImageFile Metadata DepthFile Cli Files Compression Viewer Instruments Street)
    string(TOLOWER ${suite} name)
    phasor_test(${name} ${suite}.*-${variants} ${lavapipe})
endforeach()

add_test(NAME layers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers ${PROJECT_SOURCE_DIR}/engine)
add_test(NAME window COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/demo/under_xvfb $<TARGET_FILE:phasor-tests> --gtest_filter=Window.*)
add_test(NAME sanitizers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/sanitize ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/sanitized)
set_tests_properties(window sanitizers PROPERTIES ENVIRONMENT "NODEVICE_SELECT=1;${lavapipe}")
set_tests_properties(window PROPERTIES RUN_SERIAL ON)
# The longest start first.
set_tests_properties(sanitizers swiftshader.picture lavapipe.variants lavapipe.disc lavapipe.fault PROPERTIES COST 1000)
foreach(way subdirectory fetch package forward release_1 release_2 archives windows)
    add_test(NAME consumer.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/consumer/check ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(consumer.${way} PROPERTIES ENVIRONMENT "NODEVICE_SELECT=1;${lavapipe}")
endforeach()

# These need what `./run test-slow` installs.
add_test(NAME web.build COMMAND ${PROJECT_SOURCE_DIR}/engine/webgpu/build ${PROJECT_BINARY_DIR}/web)
set_tests_properties(web.build PROPERTIES FIXTURES_SETUP web)
foreach(suite agreement interface page consumer)
    add_test(NAME web.${suite} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/web/check ${suite} ${PROJECT_BINARY_DIR}/web $<TARGET_FILE:phasor_cli>)
    set_tests_properties(web.${suite} PROPERTIES FIXTURES_REQUIRED web ENVIRONMENT "NODEVICE_SELECT=1;${lavapipe}")
endforeach()
add_test(NAME godot.zip COMMAND ${PROJECT_SOURCE_DIR}/engine/godot/build ${PROJECT_BINARY_DIR}/godot)

# `./run test` leaves these to `./run test-slow`.
get_directory_property(slow TESTS)
list(FILTER slow INCLUDE REGEX "^(swiftshader|two_drivers|radeon|sanitizers|consumer|web|godot)|flushed|stress|sweeps|variants")
set_tests_properties(${slow} PROPERTIES LABELS slow)

# Other projects build these; here they meet the compiler's warnings and clang-tidy.
add_library(phasor_checked_only OBJECT fuzz/readers.cpp)
phasor_configure(phasor_checked_only)
target_link_libraries(phasor_checked_only PRIVATE phasor_io_lib phasor_glm)
file(GLOB back_end_sources CONFIGURE_DEPENDS ../engine/godot/extension/*.cpp ../engine/webgpu/wasm/*_exports.cpp)
add_library(phasor_checked_back_ends OBJECT EXCLUDE_FROM_ALL ${back_end_sources})
phasor_configure(phasor_checked_back_ends)
phasor_embed_shaders(phasor_checked_back_ends godot_shaders ${godot_shaders})
target_include_directories(phasor_checked_back_ends PRIVATE ${PROJECT_SOURCE_DIR}/shaders)
target_link_libraries(phasor_checked_back_ends PRIVATE phasor::phasor)
add_library(phasor_checked_consumer OBJECT consumer/engine.c consumer/depth_of_field.c)
target_link_libraries(phasor_checked_consumer PRIVATE phasor::phasor phasor_volk)

add_executable(phasor-pictures pictures/main.cpp)
phasor_configure(phasor-pictures)
phasor_optimise(phasor-pictures 0)
target_link_libraries(phasor-pictures PRIVATE phasor_reference)

add_subdirectory(bench)
add_subdirectory(consumer/forward)
