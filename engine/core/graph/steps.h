// The distinct shaders and steps among an effect's passes.
#pragma once

#include "core/graph/hazards.h"
#include "core/graph/passes.h"

#include <deque>

namespace phasor::graph {

class Steps {
public:
    explicit Steps(const phasor_setup& setup) : setup_(setup) {}
    Steps(const Steps&) = delete;
    Steps& operator=(const Steps&) = delete;

    /// Does nothing if a pass like it has been added.
    void add(const Pass& pass);
    /// Throws if none has.
    size_t index_of(const Pass& pass) const;
    Touches touches_of(const Pass& pass, size_t step) const;
    std::vector<uint32_t> code_of(size_t shader, bool may_unroll) const;

    std::span<const phasor_shader> shaders() const { return shaders_; }
    std::span<const phasor_step> steps() const { return steps_; }

private:
    /// What the public structs point to.
    struct Module {
        std::string name;
        const char* file;
        spirv::Variant variant;
        bool writes_output;
    };
    struct Known {
        Pass pass;
        std::vector<int32_t> resources;
        Touches touches;
    };

    size_t find(const Pass& pass) const;
    size_t shader_for(const Pass& pass, bool writes_output);

    phasor_setup setup_;
    std::deque<Module> modules_;
    std::deque<Known> known_;
    std::vector<phasor_shader> shaders_;
    std::vector<phasor_step> steps_;
};

} // namespace phasor::graph
