#include "core/graph/steps.h"

#include "core/shaders/library.h"

#include <phasor/errors.hpp>

#include <algorithm>

namespace phasor::graph {
namespace {

int resource_at(const Pass& pass, int binding) {
    for (const Swap& swap : pass.swaps)
        if (swap.binding == binding)
            return swap.resource;
    return binding;
}

ResourceSet& set_for(Touches& touches, phasor_binding_type type, Writes writes) {
    if (type == PHASOR_BINDING_STORAGE_IMAGE || type == PHASOR_BINDING_BUFFER)
        return writes == unordered ? touches.written_unordered : touches.written;
    return type == PHASOR_BINDING_CONSTANTS ? touches.constants : touches.read;
}

} // namespace

size_t Steps::find(const Pass& pass) const {
    const auto is_alike = [&](const Known& known) {
        return known.pass.variant == pass.variant && known.pass.swaps == pass.swaps &&
               known.pass.writes == pass.writes && std::string_view(known.pass.shader) == pass.shader;
    };
    return size_t(std::find_if(known_.begin(), known_.end(), is_alike) - known_.begin());
}

size_t Steps::shader_for(const Pass& pass, bool writes_output) {
    const std::string name = pass.shader + pass.variant.words() + (writes_output ? " out" : "");
    for (size_t index = 0; index < modules_.size(); ++index)
        if (modules_[index].name == name)
            return index;
    modules_.push_back({name, pass.shader, pass.variant, writes_output});
    const spirv::Interface& interface = spirv::find_interface(pass.shader);
    const auto [across, down, deep] = interface.group_size;
    shaders_.push_back({modules_.back().name.c_str(),
                        interface.room.data(),
                        interface.binding_count,
                        interface.push_bytes,
                        {across, down, deep}});
    return shaders_.size() - 1;
}

void Steps::add(const Pass& pass) {
    if (find(pass) < known_.size())
        return;
    Known& known = known_.emplace_back(Known{pass});
    for (const auto& [number, type] : spirv::find_interface(pass.shader).bindings()) {
        const int resource = known.resources.emplace_back(resource_at(pass, number));
        // Shaders name the counters, but touch them only with the feature.
        if (resource == gpu::TRAFFIC)
            known.touches.written_unordered[gpu::TRAFFIC] = has_feature(setup_, PHASOR_FEATURE_COUNTERS);
        else if (type != PHASOR_BINDING_SAMPLER)
            set_for(known.touches, type, pass.writes).set(size_t(resource));
    }
    steps_.push_back({shader_for(pass, known.touches.writes()[gpu::OUTPUT]), known.resources.data()});
}

size_t Steps::index_of(const Pass& pass) const {
    const size_t index = find(pass);
    if (index == known_.size())
        throw Error(PHASOR_ERROR_UNSUPPORTED, "the effect has no specimen of " + (pass.shader + pass.variant.words()));
    return index;
}

Touches Steps::touches_of(const Pass& pass, size_t step) const {
    Touches touches = known_[step].touches;
    if (pass.groups.resource != 0)
        touches.groups.set(size_t(pass.groups.resource));
    return touches;
}

std::vector<uint32_t> Steps::code_of(size_t shader, bool may_unroll) const {
    require(shader < modules_.size(), "the plan has no such shader");
    const Module& module = modules_[shader];
    phasor_setup fitted = setup_;
    if (!module.writes_output)
        fitted.output_format = PHASOR_FORMAT_RGBA32_FLOAT;
    return spirv::specialise(spirv::find_code(module.file), fitted, module.variant, may_unroll);
}

} // namespace phasor::graph
