#include "backends/d3d12/executor.h"

#include "backends/d3d12/barriers.h"

#include <string_view>

namespace phasor::d3d12 {
namespace {

/// The report, the timestamps and the events of one record.
class Timeline {
public:
    Timeline(const phasor_d3d12_frame& target, bool has_labels) : target_(target), has_labels_(has_labels) {}

    /// Ends the pass before, unless it has this name too. Past the report's length, the last pass takes in the rest.
    void begin(const char* name) {
        constexpr UINT narrow_text = 1; // As PIX numbers the kinds of an event's data.
        const uint32_t count = report.pass_count;
        if (count == PHASOR_MAX_PASSES || (count > 0 && std::string_view(name) == report.pass_names[count - 1]))
            return;
        end();
        report.pass_names[report.pass_count++] = name;
        if (has_labels_)
            target_.command_list->BeginEvent(narrow_text, name, UINT(std::strlen(name) + 1));
    }

    void end() const {
        if (report.pass_count > 0 && has_labels_)
            target_.command_list->EndEvent();
        if (target_.timestamps)
            target_.command_list->EndQuery(target_.timestamps, D3D12_QUERY_TYPE_TIMESTAMP,
                                           target_.first_timestamp + report.pass_count);
    }

    void wait(const Barriers& barriers) {
        if (barriers.empty())
            return;
        target_.command_list->ResourceBarrier(UINT(barriers.size()), barriers.data());
        ++report.barrier_count;
    }

    phasor_report report{sizeof report};

private:
    const phasor_d3d12_frame& target_;
    bool has_labels_;
};

} // namespace

Executor::Executor(const phasor_d3d12_config& config, Memory& memory, Pipelines& pipelines, Planner planner,
                   const Executor* before)
    : config_(config), pipelines_(pipelines), planner_(std::move(planner)),
      resources_(config, memory, planner_.get(), before ? &before->resources_ : nullptr),
      descriptors_(config, plan(), resources_) {
    for (const phasor_shader& shader : std::span(plan().shaders, plan().shader_count))
        if (config.features & PHASOR_FEATURE_COMPILE_ON_USE)
            pipelines.code_of(shader);
        else
            pipelines.get(shader);
    const D3D12_INDIRECT_ARGUMENT_DESC counts{D3D12_INDIRECT_ARGUMENT_TYPE_DISPATCH};
    const D3D12_COMMAND_SIGNATURE_DESC signature{sizeof(D3D12_DISPATCH_ARGUMENTS), 1, &counts};
    check(config.device,
          config.device->CreateCommandSignature(&signature, nullptr, IID_PPV_ARGS(listed_dispatch_.GetAddressOf())),
          "CreateCommandSignature");
}

void Executor::dispatch(ID3D12GraphicsCommandList* commands, const phasor_pass& pass,
                        D3D12_GPU_DESCRIPTOR_HANDLE table) {
    const phasor_shader& shader = shader_of(pass);
    const Pipeline& pipeline = pipelines_.get(shader);
    commands->SetComputeRootSignature(pipeline.root.Get());
    commands->SetPipelineState(pipeline.state.Get());
    commands->SetComputeRootDescriptorTable(root_table, table);
    if (shader.push_bytes > 0)
        commands->SetComputeRoot32BitConstants(root_constants, shader.push_bytes / sizeof(uint32_t),
                                               pass.constants.words, 0);
    const auto& [counts, resource, offset] = pass.groups;
    if (resource != 0)
        commands->ExecuteIndirect(listed_dispatch_.Get(), 1, resources_[resource].resource.Get(), offset, nullptr, 0);
    else
        commands->Dispatch(counts[0], counts[1], counts[2]);
}

void Executor::copy_out(const phasor_d3d12_frame& target) const {
    const auto& [offset, extent] = target.viewport;
    const D3D12_TEXTURE_COPY_LOCATION from{resources_[PHASOR_IMAGE_OUTPUT].resource.Get()}, to{target.output.resource};
    const D3D12_BOX part{0, 0, 0, extent.width, extent.height, 1};
    target.command_list->CopyTextureRegion(&to, UINT(offset.x), UINT(offset.y), 0, &from, &part);
}

phasor_report Executor::record(const phasor_d3d12_frame& target, const CallersImages& images, uint32_t slot,
                               const phasor_frame_plan& frame) {
    const std::span passes(frame.passes, frame.pass_count);
    for (const phasor_pass& pass : passes)
        pipelines_.get(shader_of(pass));
    const bool copies_out = (config_.features & PHASOR_FEATURE_COPY_OUT) && target.part + 1 == frame.part_count;
    const FrameBarriers barriers = translate_barriers(plan(), frame, resources_, images, copies_out);

    ID3D12GraphicsCommandList* commands = target.command_list;
    Timeline timeline(target, (config_.features & PHASOR_FEATURE_LABELS) != 0);
    timeline.begin("upload");
    ID3D12DescriptorHeap* const heap = descriptors_.heap();
    commands->SetDescriptorHeaps(1, &heap);
    timeline.wait(barriers.before_uploads);
    for (const phasor_upload& upload : std::span(frame.uploads, frame.upload_count))
        resources_.upload(commands, slot, upload);
    for (const int32_t id : std::span(frame.clears, frame.clear_count))
        descriptors_.clear(commands, id);
    for (size_t i = 0; i < passes.size(); ++i) {
        timeline.begin(passes[i].name);
        timeline.wait(barriers.before_passes[i]);
        dispatch(commands, passes[i], descriptors_.table_for(passes[i].step, slot, images));
    }
    if (copies_out) {
        timeline.begin("copy out");
        timeline.wait(barriers.before_copy);
        copy_out(target);
    }
    timeline.wait(barriers.last);
    timeline.end();
    timeline.report.dispatch_count = uint32_t(passes.size());
    timeline.report.part_count = frame.part_count;
    return timeline.report;
}

} // namespace phasor::d3d12
