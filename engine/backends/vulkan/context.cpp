#include "backends/vulkan/context.h"

#include "backends/vulkan/handle_checks.h"

using namespace phasor;
using namespace phasor::vulkan;

namespace {

phasor_rect rect_of(VkRect2D rect) {
    return {{rect.offset.x, rect.offset.y}, {rect.extent.width, rect.extent.height}};
}

phasor_target target_of(const phasor_frame& frame) {
    return {sizeof(phasor_target), frame.part, frame.fetches_per_part, rect_of(frame.viewport)};
}

phasor_planner* make_planner(decltype(phasor_planner_create_dof)* create, const phasor_config& config) {
    phasor_setup setup{.struct_size = sizeof setup,
                       .features = config.features,
                       .max_extent = {config.max_extent.width, config.max_extent.height},
                       .output_format = from_vulkan(config.output_format),
                       .depth_samples = uint32_t(number_in(config.depth_samples))};
    std::memcpy(&setup.max_quality, &config.max_quality, sizeof setup.max_quality); // As in number_in().
    phasor_planner* made = nullptr;
    pass_on(create(&setup, &made));
    return made;
}

} // namespace

phasor_context::Sized::Sized(const phasor_config& config, Device::Purpose purpose, Pipelines& pipelines)
    : device(config, purpose) {
    // With neither feature, it is the first planner that says so.
    if (device.has(PHASOR_FEATURE_DOF) || !device.has(PHASOR_FEATURE_BLUR))
        dof.emplace(device, pipelines, make_planner(phasor_planner_create_dof, config));
    if (device.has(PHASOR_FEATURE_BLUR))
        blur.emplace(device, pipelines, make_planner(phasor_planner_create_blur, config));
}

phasor_context::phasor_context(const phasor_config& config, Device::Purpose purpose)
    : device_(config, purpose), sized_(std::make_unique<Sized>(config, purpose, pipelines_)) {}

void phasor_context::resize(VkExtent2D max_extent) {
    phasor_config resized = config();
    resized.max_extent = max_extent;
    auto sized = std::make_unique<Sized>(resized, Device::Purpose::use, pipelines_);
    if (sized->dof && sized_->dof)
        sized->dof->inherit_state(*sized_->dof);
    sized_ = std::move(sized);
}

template <typename PlanFrame, typename Settings>
void phasor_context::record(Executor& executor, PlanFrame plan_frame, const phasor_frame& frame,
                            const phasor_target& target, const Settings& settings) {
    const phasor_config& config = sized_->device.config();
    validate(frame, config);
    phasor_frame_plan planned{};
    pass_on(plan_frame(executor.planner(), &target, &settings, &planned));
    require(frame.number >= sized_->frame_number, "phasor_frame::number is lower than that of the last record");
    const uint32_t view = frame.number == sized_->frame_number ? sized_->views_recorded : 0;
    require(view < config.views_per_frame,
            "too many records have this phasor_frame::number; count it up each frame, or raise views_per_frame");
    const uint32_t slot = uint32_t(frame.number % config.frames_in_flight) * config.views_per_frame + view;
    const phasor_report report = executor.record(frame, slot, planned);
    sized_->frame_number = frame.number;
    sized_->views_recorded = view + 1;
    if (frame.report)
        *frame.report = report;
}

void phasor_context::record(const phasor_frame& frame, const phasor_dof& dof) {
    phasor_target target = target_of(frame);
    target.depth_viewport = rect_of(frame.depth_viewport);
    std::copy_n(frame.depth_jitter, 2, target.depth_jitter);
    if (frame.sheet != VK_NULL_HANDLE)
        target.sheet_viewport = rect_of(frame.sheet_viewport.extent.width > 0 ? frame.sheet_viewport : frame.viewport);
    record(sized_->dof.value(), phasor_plan_dof, frame, target, dof);
}

void phasor_context::record(const phasor_frame& frame, const phasor_blur& blur) {
    record(sized_->blur.value(), phasor_plan_blur, frame, target_of(frame), blur);
}
