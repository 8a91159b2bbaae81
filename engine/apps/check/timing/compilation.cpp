#include "apps/check/timing/compilation.h"

#include "apps/host/processor.h"

#include <chrono>
#include <string_view>

namespace phasor::check {
namespace {

/// Vulkan's functions carry no pointer of their caller's, so those below find this here.
struct Watch {
    PFN_vkGetInstanceProcAddr instance_loader = nullptr;
    PFN_vkGetDeviceProcAddr device_loader = nullptr;
    VkPipelineCreateFlags flags = 0;
    std::vector<std::pair<std::string, VkPipeline>> pipelines;
} watch;

VKAPI_ATTR VkResult VKAPI_CALL compile_with_flags(VkDevice device, VkPipelineCache cache, uint32_t count,
                                                  const VkComputePipelineCreateInfo* given,
                                                  const VkAllocationCallbacks* host, VkPipeline* pipelines) {
    std::vector infos(given, given + count);
    for (VkComputePipelineCreateInfo& info : infos)
        info.flags |= watch.flags;
    const auto compile = PFN_vkCreateComputePipelines(watch.device_loader(device, "vkCreateComputePipelines"));
    return compile(device, cache, count, infos.data(), host, pipelines);
}

VKAPI_ATTR VkResult VKAPI_CALL note_name(VkDevice, const VkDebugUtilsObjectNameInfoEXT* info) {
    if (info->objectType == VK_OBJECT_TYPE_PIPELINE)
        watch.pipelines.emplace_back(info->pObjectName, VkPipeline(info->objectHandle));
    return VK_SUCCESS;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL watch_device(VkDevice device, const char* name) {
    return std::string_view(name) == "vkCreateComputePipelines" ? PFN_vkVoidFunction(compile_with_flags)
                                                                : watch.device_loader(device, name);
}

// The instance need not have VK_EXT_debug_utils: the context records nothing, so it only ever gives names.
VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL watch_instance(VkInstance instance, const char* name) {
    const std::string_view call = name;
    return call == "vkGetDeviceProcAddr"          ? PFN_vkVoidFunction(watch_device)
           : call.find("DebugUtils") != call.npos ? PFN_vkVoidFunction(note_name)
                                                  : watch.instance_loader(instance, name);
}

double number_of(const VkPipelineExecutableStatisticKHR& statistic) {
    switch (statistic.format) {
    case VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_BOOL32_KHR:
        return statistic.value.b32;
    case VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_INT64_KHR:
        return double(statistic.value.i64);
    case VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_UINT64_KHR:
        return double(statistic.value.u64);
    default:
        return statistic.value.f64;
    }
}

std::map<std::string, double> statistics_of(VkDevice device, VkPipeline pipeline) {
    const VkPipelineInfoKHR whole{.sType = VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, .pipeline = pipeline};
    uint32_t count = 0;
    if (vkGetPipelineExecutablePropertiesKHR(device, &whole, &count, nullptr) != VK_SUCCESS || count == 0)
        return {};
    const VkPipelineExecutableInfoKHR first{.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR,
                                            .pipeline = pipeline};
    host::check(vkGetPipelineExecutableStatisticsKHR(device, &first, &count, nullptr), "counting statistics");
    std::vector<VkPipelineExecutableStatisticKHR> list(count,
                                                       {.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR});
    host::check(vkGetPipelineExecutableStatisticsKHR(device, &first, &count, list.data()), "reading statistics");
    std::map<std::string, double> statistics;
    for (const VkPipelineExecutableStatisticKHR& statistic : list)
        statistics[statistic.name] = number_of(statistic);
    return statistics;
}

} // namespace

Compilation survey_pipelines(const host::Device& device, phasor_config config) {
    watch = {config.get_instance_proc_addr,
             PFN_vkGetDeviceProcAddr(config.get_instance_proc_addr(config.instance, "vkGetDeviceProcAddr")),
             device.has_statistics() ? VkPipelineCreateFlags{VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR} : 0};
    config.get_instance_proc_addr = watch_instance;
    config.features = (config.features | PHASOR_FEATURE_LABELS) & ~uint32_t{PHASOR_FEATURE_COMPILE_ON_USE};
    const auto start = std::chrono::steady_clock::now();
    const Context context = host::create_context(config);
    Compilation compilation{std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
    for (const auto& [name, pipeline] : watch.pipelines) {
        compilation.pipelines.push_back({name});
        if (device.has_statistics())
            compilation.pipelines.back().statistics = statistics_of(device, pipeline);
    }
    return compilation;
}

} // namespace phasor::check
