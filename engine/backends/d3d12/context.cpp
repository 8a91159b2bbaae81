#include "backends/d3d12/context.h"

#include "backends/d3d12/formats.h"

#include <algorithm>

using namespace phasor;
using namespace phasor::d3d12;

namespace {

void require_device(ID3D12Device* device) {
    check(device, device->GetDeviceRemovedReason(), "the device");
}

phasor_format output_format_of(const phasor_d3d12_config& config) {
    const auto wanted = DXGI_FORMAT(number_in(config.output_format));
    const auto index = std::find(formats.begin(), formats.end(), wanted) - formats.begin();
    if (wanted == DXGI_FORMAT_UNKNOWN || index > PHASOR_FORMAT_RGBA32_FLOAT)
        throw Error(PHASOR_ERROR_UNSUPPORTED,
                    "output_format cannot be written; write to an R16G16B16A16_FLOAT image and tone-map from that");
    return phasor_format(index);
}

struct Planners {
    Planner dof{nullptr, phasor_planner_destroy}, blur{nullptr, phasor_planner_destroy};
};

Planners make_planners(const phasor_d3d12_config& config, phasor_extent max_extent) {
    require(config.device, "device is null");
    require_within("frames_in_flight", config.frames_in_flight, 1, 16);
    require_within("views_per_frame", config.views_per_frame, 1, PHASOR_MAX_VIEWS);
    require(!config.allocate == !config.free, "set both allocate and free, or neither");
    if (config.features & PHASOR_FEATURE_COUNTERS)
        throw Error(PHASOR_ERROR_UNSUPPORTED, "PHASOR_FEATURE_COUNTERS is for Vulkan only");
    require_device(config.device);
    phasor_setup setup{.struct_size = sizeof setup,
                       .features = config.features,
                       .max_extent = max_extent,
                       .output_format = output_format_of(config),
                       .depth_samples = config.depth_samples};
    std::memcpy(&setup.max_quality, &config.max_quality, sizeof setup.max_quality); // As in number_in().
    const auto make = [&](Planner& planner, decltype(phasor_planner_create_dof)* create) {
        phasor_planner* made = nullptr;
        pass_on(create(&setup, &made));
        planner.reset(made);
    };
    Planners planners;
    // With neither feature, it is the first planner that says so.
    if ((config.features & PHASOR_FEATURE_DOF) || !(config.features & PHASOR_FEATURE_BLUR))
        make(planners.dof, phasor_planner_create_dof);
    if (config.features & PHASOR_FEATURE_BLUR)
        make(planners.blur, phasor_planner_create_blur);
    return planners;
}

phasor_target target_for(const phasor_d3d12_frame& frame) {
    return {sizeof(phasor_target), frame.part, frame.fetches_per_part, frame.viewport};
}

} // namespace

phasor_d3d12_context::Sized::Sized(phasor_d3d12_context& context, phasor_extent max_extent, const Sized* before)
    : memory(context.config_, Memory::Purpose::use) {
    Planners planners = make_planners(context.config_, max_extent);
    if (planners.dof)
        dof.emplace(context.config_, memory, context.pipelines_, std::move(planners.dof),
                    before && before->dof ? &*before->dof : nullptr);
    if (planners.blur)
        blur.emplace(context.config_, memory, context.pipelines_, std::move(planners.blur), nullptr);
}

phasor_d3d12_context::phasor_d3d12_context(const phasor_d3d12_config& config)
    : config_(config), sized_(std::make_unique<Sized>(*this, config.max_extent, nullptr)) {}

uint64_t phasor_d3d12_context::memory_for(const phasor_d3d12_config& config) {
    const Planners planners = make_planners(config, config.max_extent);
    Memory memory(config, Memory::Purpose::measure);
    for (phasor_planner* planner : {planners.dof.get(), planners.blur.get()})
        if (planner)
            const Resources measured(config, memory, planner, nullptr);
    return memory.bytes();
}

void phasor_d3d12_context::resize(phasor_extent max_extent) {
    sized_ = std::make_unique<Sized>(*this, max_extent, sized_.get());
}

void phasor_d3d12_context::record(Executor& executor, const phasor_d3d12_frame& frame, const CallersImages& images,
                                  const phasor_frame_plan& planned) {
    require(frame.command_list, "command_list is null");
    const D3D12_COMMAND_LIST_TYPE type = frame.command_list->GetType();
    require(type == D3D12_COMMAND_LIST_TYPE_DIRECT || type == D3D12_COMMAND_LIST_TYPE_COMPUTE,
            "command_list must be a direct or a compute list");
    if (frame.report)
        checked(frame.report, "report");
    require(frame.number >= sized_->frame_number, "number is lower than that of the last record");
    const uint32_t view = frame.number == sized_->frame_number ? sized_->views_recorded : 0;
    require(view < config_.views_per_frame,
            "too many records have this number; count it up each frame, or raise views_per_frame");
    require_device(config_.device);
    const uint32_t slot = uint32_t(frame.number % config_.frames_in_flight) * config_.views_per_frame + view;
    const phasor_report report = executor.record(frame, images, slot, planned);
    sized_->frame_number = frame.number;
    sized_->views_recorded = view + 1;
    if (frame.report)
        *frame.report = report;
}

void phasor_d3d12_context::record(const phasor_d3d12_frame& frame, const phasor_dof& dof) {
    require(sized_->dof.has_value(), "the context was created without PHASOR_FEATURE_DOF");
    require(!frame.sheet.resource == !frame.sheet_depth.resource, "set both sheet and sheet_depth, or neither");
    phasor_target target = target_for(frame);
    target.depth_viewport = frame.depth_viewport;
    std::copy_n(frame.depth_jitter, 2, target.depth_jitter);
    if (const phasor_extent extent = frame.sheet_viewport.extent; frame.sheet.resource) {
        require((extent.width == 0) == (extent.height == 0), "sheet_viewport has one side of zero");
        target.sheet_viewport = extent.width > 0 ? frame.sheet_viewport : frame.viewport;
    }
    phasor_frame_plan planned{};
    pass_on(phasor_plan_dof(sized_->dof->planner(), &target, &dof, &planned));
    record(*sized_->dof, frame, check_images(frame, target, config_, true), planned);
}

void phasor_d3d12_context::record(const phasor_d3d12_frame& frame, const phasor_blur& blur) {
    require(sized_->blur.has_value(), "the context was created without PHASOR_FEATURE_BLUR");
    const phasor_target target = target_for(frame);
    phasor_frame_plan planned{};
    pass_on(phasor_plan_blur(sized_->blur->planner(), &target, &blur, &planned));
    record(*sized_->blur, frame, check_images(frame, target, config_, false), planned);
}
