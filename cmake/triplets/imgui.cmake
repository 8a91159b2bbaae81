# The programs load Vulkan through volk, so Dear ImGui's back end must not link to the loader's functions.
if(PORT STREQUAL "imgui")
    set(VCPKG_C_FLAGS -DIMGUI_IMPL_VULKAN_NO_PROTOTYPES)
    set(VCPKG_CXX_FLAGS ${VCPKG_C_FLAGS})
endif()
