#include "apps/check/rig/rig.h"

namespace phasor::check {

Dof by_radius(phasor_quality quality) {
    Dof dof;
    dof.mode = PHASOR_MODE_RADIUS_IMAGE;
    dof.quality = quality;
    return dof;
}

Kernel built_in(phasor_family family, uint32_t components) {
    Kernel kernel;
    host::expect_ok(phasor_kernel_builtin(family, components, &kernel));
    return kernel;
}

Rig::Rig(host::DeviceOptions options, PFN_vkGetInstanceProcAddr loader)
    : device_(std::move(options)), loader_(loader ? loader : vkGetInstanceProcAddr),
      cache_(host::create(device_, vkCreatePipelineCache, vkDestroyPipelineCache,
                          {.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO}, "a pipeline cache")) {}

Config Rig::config(VkExtent2D max_extent) const {
    Config config = host::config_for(device_, max_extent);
    config.get_instance_proc_addr = loader_;
    config.pipeline_cache = cache_;
    config.max_quality = PHASOR_QUALITY_HIGH;
    return config;
}

host::Processor& Rig::processor_for(int width, int height, uint32_t features) {
    Config wanted = config({uint32_t(width), uint32_t(height)});
    wanted.features = features | PHASOR_FEATURE_COMPILE_ON_USE;
    for (host::Processor& processor : processors_)
        if (const phasor_config& has = processor.config(); has.features == wanted.features) {
            if (has.max_extent.width != wanted.max_extent.width || has.max_extent.height != wanted.max_extent.height)
                processor.resize(wanted.max_extent);
            processor.viewport = {{}, wanted.max_extent};
            return processor;
        }
    return processors_.emplace_back(device_, wanted);
}

io::Image Rig::render(const io::Shot& shot, const phasor_dof& dof, uint32_t features) {
    host::Processor& processor = processor_for(shot.colour.width, shot.colour.height,
                                               host::features_for(dof, shot.sheet.has_value()) | features);
    processor.load(shot.depth);
    processor.load(shot.sheet);
    return processor.apply(shot.colour, dof);
}

io::Image Rig::blur(const io::Image& colour, const phasor_kernel& kernel, float radius, bool exact) {
    Blur settings;
    settings.radius = radius;
    settings.exact = exact;
    settings.kernel = &kernel;
    return processor_for(colour.width, colour.height, PHASOR_FEATURE_BLUR).apply(colour, settings);
}

} // namespace phasor::check
