# For the cross-build. Debian's packages of libraries that are only headers name /usr/include, where MinGW would also find
# Linux's C library. So they are all taken from PHASOR_HEADERS, a folder of links.
set(Vulkan_INCLUDE_DIR ${PHASOR_HEADERS})
set(PHASOR_VOLK_DIR ${PHASOR_HEADERS})
set(PHASOR_TINYEXR_DIR ${PHASOR_HEADERS})
set(PHASOR_STB_DIR ${PHASOR_HEADERS}/stb)

function(phasor_stand_in package target folder)
    set(${package}_DIR ${CMAKE_BINARY_DIR}/packages PARENT_SCOPE)
    file(CONFIGURE OUTPUT ${CMAKE_BINARY_DIR}/packages/${package}ConfigVersion.cmake CONTENT "set(PACKAGE_VERSION_COMPATIBLE TRUE)\n")
    file(CONFIGURE OUTPUT ${CMAKE_BINARY_DIR}/packages/${package}Config.cmake CONTENT
        "add_library(${target} INTERFACE IMPORTED)\ntarget_include_directories(${target} INTERFACE \"${folder}\")\n")
endfunction()

phasor_stand_in(CLI11 CLI11::CLI11 ${PHASOR_HEADERS})
phasor_stand_in(nlohmann_json nlohmann_json::nlohmann_json ${PHASOR_HEADERS})
phasor_stand_in(glm glm::glm ${PHASOR_HEADERS})
phasor_stand_in(Eigen3 Eigen3::Eigen /usr/include/eigen3)
