#include "api/context.h"

#include "api/arguments.h"

using namespace phasor;
using namespace phasor::api;
using vulkan::Device;

phasor_context::Sized::Sized(const phasor_config& config, Device::Purpose purpose, vulkan::Pipelines& pipelines)
    : device(config, purpose) {
    if (device.has(PHASOR_FEATURE_DOF))
        dof.emplace(device, pipelines);
    if (device.has(PHASOR_FEATURE_BLUR))
        blur.emplace(device, pipelines);
}

phasor_context::phasor_context(const phasor_config& config, Device::Purpose purpose)
    : device_(config, purpose), sized_(std::make_unique<Sized>(config, purpose, pipelines_)) {}

void phasor_context::resize(VkExtent2D max_extent) {
    phasor_config resized = config();
    resized.max_extent = max_extent;
    validate(resized);
    auto sized = std::make_unique<Sized>(resized, Device::Purpose::use, pipelines_);
    if (sized->dof && sized_->dof)
        sized->dof->executor.inherit_state(sized_->dof->executor);
    sized_ = std::move(sized);
}

template <typename Effect, typename Settings>
void phasor_context::record(Loaded<Effect>& loaded, const phasor_frame& frame, const Settings& settings) {
    const phasor_config& config = sized_->device.config();
    validate(frame, config);
    require(frame.number >= sized_->frame_number, "phasor_frame::number is lower than that of the last record");
    const uint32_t view = frame.number == sized_->frame_number ? sized_->views_recorded : 0;
    require(view < config.views_per_frame,
            "too many records have this phasor_frame::number; count it up each frame, or raise views_per_frame");
    const std::optional<kernel::Kernel> given = read_kernel(settings.kernel);
    if (given && given != checked_kernel_) {
        const std::string fault = kernel::find_fault(*given);
        require(fault.empty(), ("kernel " + fault).c_str());
        checked_kernel_ = *given;
    }
    const uint32_t slot = uint32_t(frame.number % config.frames_in_flight) * config.views_per_frame + view;
    const phasor_report report = loaded.executor.record(frame, slot, loaded.effect.frame(frame, settings, given));
    sized_->frame_number = frame.number;
    sized_->views_recorded = view + 1;
    if (frame.report)
        write_struct(frame.report, frame.report->struct_size, report);
}

void phasor_context::record(const phasor_frame& frame, const phasor_dof& dof) {
    record(sized_->dof.value(), frame, dof);
}

void phasor_context::record(const phasor_frame& frame, const phasor_blur& blur) {
    record(sized_->blur.value(), frame, blur);
}
