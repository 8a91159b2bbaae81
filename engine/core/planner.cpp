// The planners of <phasor/plan.h>: an effect, and the graph of its passes.
#include "core/effect/depth_of_field.h"
#include "core/effect/uniform_blur.h"
#include "core/graph/graph.h"
#include "core/settings/checks.h"
#include "core/settings/kernels.h"
#include "core/settings/table.h"

#include <memory>

using namespace phasor;

struct phasor_planner {
    template <typename Effect>
    phasor_planner(const phasor_setup& wanted, std::shared_ptr<Effect> made)
        : setup(wanted), feature(Effect::feature), effect(made), graph(wanted, made->resources(), made->specimens()) {}

    phasor_setup setup;
    /// It says of which class the effect is. A program that makes one kind of planner is then linked without the other.
    phasor_feature feature;
    std::shared_ptr<void> effect;
    graph::Graph graph;
    kernel::Kernel checked_kernel;
    std::vector<uint32_t> latest_code;
};

namespace {

template <typename Effect>
phasor_result create_planner(const phasor_setup* setup, phasor_planner** planner) {
    return guarded([&] {
        settings::validate(checked(setup, "phasor_setup"));
        require(planner, "planner is null");
        *planner = new phasor_planner(*setup, std::make_shared<Effect>(*setup));
    });
}

/// `validate` checks the settings, but for their kernel.
template <typename Effect, typename Settings, typename Validate>
phasor_result plan_frame(phasor_planner* planner, const phasor_target* target, const Settings* wanted,
                         phasor_frame_plan* frame, Validate validate) {
    return guarded([&] {
        require(planner && frame, "planner or frame is null");
        require(planner->feature == Effect::feature, "the planner was made for the other effect");
        settings::validate(checked(target, "phasor_target"), planner->setup);
        validate();
        const std::optional<kernel::Kernel> given = settings::read_kernel(wanted->kernel);
        if (given && given != planner->checked_kernel) {
            const std::string fault = kernel::find_fault(*given);
            require(fault.empty(), ("kernel " + fault).c_str());
            planner->checked_kernel = *given;
        }
        Effect& effect = *static_cast<Effect*>(planner->effect.get());
        *frame = planner->graph.plan_frame(effect.frame(*target, *wanted, given), *target);
    });
}

} // namespace

void phasor_setup_defaults(phasor_setup* setup, uint32_t struct_size) {
    write_defaults(setup, struct_size,
                   {.features = PHASOR_FEATURE_DOF,
                    .max_quality = PHASOR_QUALITY_MEDIUM,
                    .output_format = PHASOR_FORMAT_RGBA16_FLOAT,
                    .depth_samples = 1});
}

void phasor_target_defaults(phasor_target* target, uint32_t struct_size) {
    write_defaults(target, struct_size, {});
}

phasor_result phasor_planner_create_dof(const phasor_setup* setup, phasor_planner** planner) {
    return create_planner<effect::DepthOfField>(setup, planner);
}

phasor_result phasor_planner_create_blur(const phasor_setup* setup, phasor_planner** planner) {
    return create_planner<effect::UniformBlur>(setup, planner);
}

void phasor_planner_destroy(phasor_planner* planner) {
    delete planner;
}

const phasor_plan* phasor_planner_plan(const phasor_planner* planner) {
    return planner ? &planner->graph.plan() : nullptr;
}

phasor_result phasor_planner_code(phasor_planner* planner, size_t shader, phasor_bool may_unroll, phasor_code* code) {
    return guarded([&] {
        require(planner && code, "planner or code is null");
        planner->latest_code = planner->graph.steps().code_of(shader, may_unroll != 0);
        *code = {planner->latest_code.data(), planner->latest_code.size()};
    });
}

phasor_result phasor_planner_share_memory(phasor_planner* planner, phasor_placement* placements) {
    return guarded([&] {
        require(planner && placements, "planner or placements is null");
        planner->graph.share_memory(placements);
    });
}

phasor_result phasor_plan_dof(phasor_planner* planner, const phasor_target* target, const phasor_dof* dof,
                              phasor_frame_plan* frame) {
    return plan_frame<effect::DepthOfField>(
        planner, target, dof, frame, [&] { settings::validate(checked(dof, "phasor_dof"), *target, planner->setup); });
}

phasor_result phasor_plan_blur(phasor_planner* planner, const phasor_target* target, const phasor_blur* blur,
                               phasor_frame_plan* frame) {
    return plan_frame<effect::UniformBlur>(
        planner, target, blur, frame, [&] { settings::validate(settings::of_blur, &checked(blur, "phasor_blur")); });
}
