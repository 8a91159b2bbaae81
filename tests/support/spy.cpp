#include "support/spy.h"

#include "library_shaders.h"
#include "support/patching.h"
#include "test_shaders.h"

#include <map>
#include <span>

namespace phasor::test {
namespace {

Spy spy;

/// `Real` is one of volk's pointers, and `Change` is what a success does to the number of live objects.
template <auto* Real, int Change, typename Result, typename... Arguments>
Result watched(Arguments... arguments) {
    if constexpr (std::is_void_v<Result>) {
        spy.live += Change;
        (*Real)(arguments...);
    } else {
        const VkResult result = ++spy.calls == spy.failing_call ? spy.failure : (*Real)(arguments...);
        spy.live += result == VK_SUCCESS ? Change : 0;
        return result;
    }
}

template <auto* Real, int Change, typename Result, typename... Arguments>
PFN_vkVoidFunction watch(Result (*)(Arguments...)) {
    return reinterpret_cast<PFN_vkVoidFunction>(watched<Real, Change, Result, Arguments...>);
}

PFN_vkAllocateMemory allocate = [](VkDevice device, const VkMemoryAllocateInfo* info, const VkAllocationCallbacks* host,
                                   VkDeviceMemory* memory) {
    spy.allocated += info->allocationSize;
    return vkAllocateMemory(device, info, host, memory);
};

VkBufferUsageFlags latest_usage = 0;

PFN_vkCreateBuffer make_buffer = [](VkDevice device, const VkBufferCreateInfo* info, auto... rest) {
    latest_usage = info->usage;
    return vkCreateBuffer(device, info, rest...);
};

PFN_vkMapMemory map = [](VkDevice device, auto... rest) {
    spy.mapped_usage |= latest_usage;
    return vkMapMemory(device, rest...);
};

PFN_vkCreateShaderModule load = [](VkDevice device, const VkShaderModuleCreateInfo* info,
                                   const VkAllocationCallbacks* host, VkShaderModule* module) {
    spy.shaders.emplace_back(info->pCode, info->pCode + info->codeSize / 4);
    const VkShaderModuleCreateInfo idle{info->sType, nullptr, 0, sizeof shaders::idle_comp, shaders::idle_comp};
    return vkCreateShaderModule(device, spy.idle_shaders ? &idle : info, host, module);
};

PFN_vkCreateDescriptorSetLayout lay_out = [](VkDevice device, const VkDescriptorSetLayoutCreateInfo* info,
                                             auto... rest) {
    spy.bindings.emplace_back(info->pBindings, info->pBindings + info->bindingCount);
    return vkCreateDescriptorSetLayout(device, info, rest...);
};

PFN_vkCreateComputePipelines compile = [](VkDevice device, VkPipelineCache cache, uint32_t,
                                          const VkComputePipelineCreateInfo* given, const VkAllocationCallbacks* host,
                                          VkPipeline* pipeline) {
    const VkResult result = vkCreateComputePipelines(device, cache, 1, given, host, pipeline);
    spy.pipelines.push_back(*pipeline);
    spy.specialised |= given->stage.pSpecializationInfo != nullptr;
    return result;
};

PFN_vkCmdPipelineBarrier barrier = [](VkCommandBuffer commands, VkPipelineStageFlags from, VkPipelineStageFlags to,
                                      VkDependencyFlags flags, uint32_t count, const VkMemoryBarrier* memory,
                                      auto... rest) {
    spy.stages |= from | to;
    spy.barriers_to_host += (to & VK_PIPELINE_STAGE_HOST_BIT) && count > 0 &&
                            (memory->srcAccessMask & VK_ACCESS_SHADER_WRITE_BIT) &&
                            (memory->dstAccessMask & VK_ACCESS_HOST_READ_BIT);
    vkCmdPipelineBarrier(commands, from, to, flags, count, memory, rest...);
};

PFN_vkCmdCopyBuffer copy = [](VkCommandBuffer commands, VkBuffer from, VkBuffer to, uint32_t count,
                              const VkBufferCopy* regions) {
    for (const VkBufferCopy& region : std::span(regions, count))
        spy.copied_bytes += region.size;
    vkCmdCopyBuffer(commands, from, to, count, regions);
};

void one_page(VkDevice, VkImage, VkMemoryRequirements* needs) {
    *needs = {4096, 4096, ~0u};
}

VkResult succeed() {
    return VK_SUCCESS;
}

PFN_vkVoidFunction device_loader(VkDevice device, const char* name) {
#define AS(name, real, change)                                                                                         \
    { "vk" #name, watch<&real, change>(real) }
#define CALL(name, change) AS(name, vk##name, change)
#define OBJECT(name) CALL(Create##name, 1), CALL(Destroy##name, -1)
    static const std::map<std::string, PFN_vkVoidFunction> functions{AS(CreateBuffer, make_buffer, 1),
                                                                     CALL(DestroyBuffer, -1),
                                                                     OBJECT(Sampler),
                                                                     OBJECT(Image),
                                                                     OBJECT(ImageView),
                                                                     AS(CreateDescriptorSetLayout, lay_out, 1),
                                                                     CALL(DestroyDescriptorSetLayout, -1),
                                                                     OBJECT(PipelineLayout),
                                                                     OBJECT(DescriptorPool),
                                                                     AS(AllocateMemory, allocate, 1),
                                                                     CALL(FreeMemory, -1),
                                                                     AS(CreateShaderModule, load, 1),
                                                                     CALL(DestroyShaderModule, -1),
                                                                     AS(CreateComputePipelines, compile, 1),
                                                                     CALL(DestroyPipeline, -1),
                                                                     CALL(AllocateDescriptorSets, 0),
                                                                     AS(MapMemory, map, 0),
                                                                     CALL(BindImageMemory, 0),
                                                                     CALL(BindBufferMemory, 0),
                                                                     AS(CmdCopyBuffer, copy, 0),
                                                                     AS(CmdPipelineBarrier, barrier, 0)};
    if (const std::string call = name; spy.pretend_images && call.find("Image") != std::string::npos)
        return call == "vkGetImageMemoryRequirements" ? reinterpret_cast<PFN_vkVoidFunction>(one_page)
                                                      : reinterpret_cast<PFN_vkVoidFunction>(succeed);
    const auto found = functions.find(name);
    return found != functions.end() ? found->second : vkGetDeviceProcAddr(device, name);
}

} // namespace

std::string shader_name(const std::vector<uint32_t>& code) {
    for (const auto& shader : shaders::library_shaders)
        if (shader.code[id_bound_word] == code.at(id_bound_word))
            return shader.name;
    return "";
}

Spy& start_spying() {
    return spy = {};
}

PFN_vkVoidFunction spying_loader(VkInstance instance, const char* name) {
    return std::string(name) == "vkGetDeviceProcAddr" ? reinterpret_cast<PFN_vkVoidFunction>(device_loader)
                                                      : vkGetInstanceProcAddr(instance, name);
}

} // namespace phasor::test
