#include "backends/d3d12/barriers.h"

#include <algorithm>

namespace phasor::d3d12 {
namespace {

constexpr D3D12_RESOURCE_STATES for_reading = D3D12_RESOURCE_STATE_NON_PIXEL_SHADER_RESOURCE;
constexpr D3D12_RESOURCE_STATES for_writing = D3D12_RESOURCE_STATE_UNORDERED_ACCESS;

D3D12_RESOURCE_STATES state_for(uint32_t accesses, const phasor_resource& resource) {
    // A clear is an unordered access, and an upload is a copy.
    if (accesses & PHASOR_ACCESS_TRANSFER)
        return resource.update == PHASOR_UPDATE_NEVER ? for_writing : D3D12_RESOURCE_STATE_COPY_DEST;
    if (accesses & PHASOR_ACCESS_WRITE)
        return for_writing;
    return D3D12_RESOURCE_STATES(
        (accesses & PHASOR_ACCESS_READ ? for_reading : 0) |
        (accesses & PHASOR_ACCESS_CONSTANTS ? D3D12_RESOURCE_STATE_VERTEX_AND_CONSTANT_BUFFER : 0) |
        (accesses & PHASOR_ACCESS_GROUPS ? D3D12_RESOURCE_STATE_INDIRECT_ARGUMENT : 0));
}

/// Follows each resource's state through a record.
class States {
public:
    /// Adds the barrier that takes a resource to a state. One that is being written, and stays so, waits for that.
    void move(Barriers& barriers, ID3D12Resource* resource, D3D12_RESOURCE_STATES resting, D3D12_RESOURCE_STATES to) {
        D3D12_RESOURCE_STATES& now = find(resource, resting).now;
        D3D12_RESOURCE_BARRIER barrier{now == to ? D3D12_RESOURCE_BARRIER_TYPE_UAV
                                                 : D3D12_RESOURCE_BARRIER_TYPE_TRANSITION};
        if (now == to)
            barrier.UAV = {resource};
        else
            barrier.Transition = {resource, D3D12_RESOURCE_BARRIER_ALL_SUBRESOURCES, now, to};
        if (now != to || to == for_writing)
            barriers.push_back(barrier);
        now = to;
    }

    /// Of the one resource, or with null of all.
    void rest(Barriers& barriers, ID3D12Resource* only = nullptr) {
        for (const Known& known : known_)
            if (known.now != known.resting && (!only || known.resource == only))
                move(barriers, known.resource, known.resting, known.resting);
    }

private:
    struct Known {
        ID3D12Resource* resource;
        D3D12_RESOURCE_STATES resting, now;
    };

    Known& find(ID3D12Resource* resource, D3D12_RESOURCE_STATES resting) {
        for (Known& known : known_)
            if (known.resource == resource)
                return known;
        return known_.emplace_back(Known{resource, resting, resting});
    }

    std::vector<Known> known_;
};

void add_planned(Barriers& barriers, States& states, std::span<const phasor_barrier> planned,
                 const Resources& resources, const phasor_d3d12_image& output) {
    for (const auto& [id, before, after] : planned) {
        const Resources::Made& made = resources[id];
        if (!made.resource) { // The caller's output, which an earlier pass has written.
            states.move(barriers, output.resource, output.state, for_writing);
            continue;
        }
        const D3D12_RESOURCE_STATES state = state_for(after, made.plan);
        if (before == 0) {
            D3D12_RESOURCE_BARRIER takes_memory{D3D12_RESOURCE_BARRIER_TYPE_ALIASING};
            takes_memory.Aliasing = {nullptr, made.resource.Get()};
            barriers.push_back(takes_memory);
        }
        if (before != 0 || state != resting_state(made.plan))
            states.move(barriers, made.resource.Get(), resting_state(made.plan), state);
    }
}

/// For each resource, how many of the passes come up to the last that binds it.
std::array<size_t, PHASOR_MAX_RESOURCES> find_ends(const phasor_plan& plan, std::span<const phasor_pass> passes) {
    std::array<size_t, PHASOR_MAX_RESOURCES> ends{};
    for (size_t i = 0; i < passes.size(); ++i) {
        const phasor_step& step = plan.steps[passes[i].step];
        for (const int32_t id : std::span(step.resources, plan.shaders[step.shader].binding_count))
            ends[size_t(id)] = i + 1;
    }
    return ends;
}

} // namespace

FrameBarriers translate_barriers(const phasor_plan& plan, const phasor_frame_plan& frame, const Resources& resources,
                                 const CallersImages& images, bool copies_out) {
    FrameBarriers barriers;
    States states;
    const phasor_d3d12_image& output = images[PHASOR_IMAGE_OUTPUT];
    const Resources::Made& own_output = resources[PHASOR_IMAGE_OUTPUT];
    for (const phasor_d3d12_image& image : images)
        if (image.resource && &image != &output && !(image.state & for_reading))
            states.move(barriers.before_uploads, image.resource, image.state, for_reading);
    if (!own_output.resource)
        states.move(barriers.before_uploads, output.resource, output.state, for_writing);
    add_planned(barriers.before_uploads, states, {frame.barriers, frame.barrier_count}, resources, output);

    const std::span passes(frame.passes, frame.pass_count);
    const std::array ends = find_ends(plan, passes);
    for (size_t i = 0; i < passes.size(); ++i) {
        Barriers& own = barriers.before_passes.emplace_back();
        if (passes[i].barrier_count == 0)
            continue;
        // An image goes back to rest while its memory is still its own.
        for (const phasor_resource& resource : std::span(plan.resources, plan.resource_count))
            if (resource.kind == PHASOR_RESOURCE_IMAGE && ends[size_t(resource.id)] <= i)
                states.rest(own, resources[resource.id].resource.Get());
        add_planned(own, states, {passes[i].barriers, passes[i].barrier_count}, resources, output);
    }

    if (copies_out) {
        states.move(barriers.before_copy, own_output.resource.Get(), for_writing, D3D12_RESOURCE_STATE_COPY_SOURCE);
        states.move(barriers.before_copy, output.resource, output.state, D3D12_RESOURCE_STATE_COPY_DEST);
    } else if (!own_output.resource && output.state == for_writing) {
        states.move(barriers.last, output.resource, for_writing, for_writing);
    }
    states.rest(barriers.last);
    return barriers;
}

} // namespace phasor::d3d12
