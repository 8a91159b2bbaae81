#include "backends/godot/extension/core.h"

#include "godot_shaders.h"

#include <spirv/unified1/spirv.hpp>

#include <utility>

namespace phasor::godot {
namespace {

Variant describe_resource(const phasor_resource& resource) {
    return Variant::dictionary({{"id", resource.id},
                                {"kind", int(resource.kind)},
                                {"format", int(resource.format)},
                                {"width", resource.extent.width},
                                {"height", resource.extent.height},
                                {"slices", resource.slices},
                                {"bytes", resource.bytes},
                                {"cleared_bytes", resource.cleared_bytes}});
}

Variant describe_step(const phasor_shader& shader, const int32_t* resources) {
    const auto describe_binding = [&](const phasor_binding& binding) {
        return Variant::dictionary(
            {{"number", binding.number}, {"type", int(binding.type)}, {"resource", *resources++}});
    };
    return Variant::dictionary(
        {{"shader", shader.name},
         {"bindings", Variant::list(std::span(shader.bindings, shader.binding_count), describe_binding)},
         {"push_bytes", shader.push_bytes}});
}

Variant describe_pass(const phasor_pass& pass) {
    const auto& [counts, list, offset] = pass.groups;
    // Those that have been written since a pass was last dispatched from them.
    Variant new_lists = Variant::empty(Type::array);
    for (const phasor_barrier& barrier : std::span(pass.barriers, pass.barrier_count))
        if ((barrier.after & PHASOR_ACCESS_GROUPS) != 0)
            new_lists.call("append", barrier.resource);
    return Variant::dictionary({{"step", pass.step},
                                {"across", counts[0]},
                                {"down", counts[1]},
                                {"deep", counts[2]},
                                {"list", list},
                                {"offset", offset},
                                {"new_lists", new_lists},
                                {"constants", Variant::of_bytes(&pass.constants, sizeof pass.constants)}});
}

Variant describe_upload(const phasor_upload& upload) {
    return Variant::dictionary(
        {{"resource", upload.resource}, {"bytes", Variant::of_bytes(upload.data, upload.bytes)}});
}

/// Takes the features, a width, a height, the highest quality and the depth's samples.
Variant create_plan(Core& core, Arguments arguments) {
    PHASOR_DEFAULTS(phasor_setup, setup);
    require(arguments[3]->count() <= PHASOR_QUALITY_HIGH, "quality must be low, medium or high");
    setup.features = arguments[0]->count();
    setup.max_extent = {arguments[1]->count(), arguments[2]->count()};
    setup.max_quality = phasor_quality(arguments[3]->count());
    setup.depth_samples = arguments[4]->count();
    phasor_planner* made = nullptr;
    pass_on(phasor_planner_create_dof(&setup, &made));
    core.planner.reset(made);
    const phasor_plan& plan = *phasor_planner_plan(made);
    const auto with_shader = [&](const phasor_step& step) {
        return describe_step(plan.shaders[step.shader], step.resources);
    };
    return Variant::dictionary(
        {{"resources", Variant::list(std::span(plan.resources, plan.resource_count), describe_resource)},
         {"steps", Variant::list(std::span(plan.steps, plan.step_count), with_shader)}});
}

/// Godot 4.6 passes a compute module through its optimiser, re-spirv, unless the module has a specialisation constant.
/// That optimiser breaks code which is already optimised, so this declares one, which nothing uses.
Variant keep_from_optimiser(phasor_code code) {
    constexpr size_t header_words = 5, id_bound_word = 3;
    constexpr uint32_t four_words = 4 << spv::WordCountShift;
    std::vector<uint32_t> kept(code.words, code.words + header_words);
    const uint32_t id = kept[id_bound_word]++;
    bool is_decorated = false;
    bool is_declared = false;
    for (const uint32_t* words = code.words + header_words; words < code.words + code.word_count;
         words += *words >> spv::WordCountShift) {
        kept.insert(kept.end(), words, words + (*words >> spv::WordCountShift));
        const uint32_t opcode = *words & spv::OpCodeMask;
        if (opcode == spv::OpDecorate && !std::exchange(is_decorated, true))
            kept.insert(kept.end(), {four_words | spv::OpDecorate, id, spv::DecorationSpecId, 0});
        if (opcode == spv::OpTypeInt && !std::exchange(is_declared, true))
            kept.insert(kept.end(), {four_words | spv::OpSpecConstant, words[1], id, 0});
    }
    return Variant::of_bytes(kept.data(), kept.size() * sizeof(uint32_t));
}

/// Takes the name of one of the plan's shaders, or of the add-on's own.
Variant shader_code(Core& core, Arguments arguments) {
    const std::string name = arguments[0]->text();
    for (const auto& own : shaders::godot_shaders)
        if (name == own.name)
            return keep_from_optimiser({own.code, own.words});
    require(core.planner != nullptr, "there is no plan yet");
    const phasor_plan& plan = *phasor_planner_plan(core.planner.get());
    size_t index = 0;
    while (index < plan.shader_count && name != plan.shaders[index].name)
        ++index;
    phasor_code code{};
    pass_on(phasor_planner_code(core.planner.get(), index, true, &code));
    return keep_from_optimiser(code);
}

Variant reset_settings(Core& core, Arguments) {
    phasor_settings_reset(core.settings.get());
    return {};
}

Variant set_number(Core& core, Arguments arguments) {
    pass_on(phasor_settings_set_number(core.settings.get(), arguments[0]->text().c_str(), arguments[1]->number()));
    return {};
}

/// Godot's depth is reversed, so it is cleared to zero.
Variant set_projection(Core& core, Arguments arguments) {
    const std::vector matrix = arguments[0]->numbers<float>();
    require(matrix.size() == 16, "projection must have 16 numbers");
    pass_on(phasor_settings_set_projection(core.settings.get(), matrix.data(), 0));
    return {};
}

Variant set_kernel(Core& core, Arguments arguments) {
    const std::vector numbers = arguments[0]->numbers<double>();
    require(numbers.size() % 4 == 0, "kernel must have four numbers for each component");
    pass_on(phasor_settings_set_kernel(core.settings.get(), numbers.data(), uint32_t(numbers.size() / 4)));
    return {};
}

Variant set_aperture(Core& core, Arguments arguments) {
    const std::vector pixels = arguments[2]->numbers<float>();
    pass_on(phasor_settings_set_aperture(core.settings.get(), arguments[0]->count(), arguments[1]->count(),
                                         pixels.data(), pixels.size()));
    return {};
}

/// Takes a width, a height, and 1 if the frame has a sheet.
Variant plan_frame(Core& core, Arguments arguments) {
    require(core.planner != nullptr, "there is no plan yet");
    PHASOR_DEFAULTS(phasor_target, target);
    target.viewport.extent = {arguments[0]->count(), arguments[1]->count()};
    if (arguments[2]->count() != 0)
        target.sheet_viewport = target.viewport;
    phasor_frame_plan frame{};
    pass_on(phasor_plan_settings(core.planner.get(), &target, core.settings.get(), &frame));
    return Variant::dictionary(
        {{"uploads", Variant::list(std::span(frame.uploads, frame.upload_count), describe_upload)},
         {"clears", Variant::list(std::span(frame.clears, frame.clear_count), [](int32_t id) { return id; })},
         {"passes", Variant::list(std::span(frame.passes, frame.pass_count), describe_pass)}});
}

} // namespace

std::span<const Method> core_methods() {
    static constexpr Method methods[] = {
        {"create_plan", 5, create_plan},   {"shader_code", 1, shader_code},       {"reset_settings", 0, reset_settings},
        {"set_number", 2, set_number},     {"set_projection", 1, set_projection}, {"set_kernel", 1, set_kernel},
        {"set_aperture", 3, set_aperture}, {"plan_frame", 3, plan_frame},         {"read_file", 1, read_file}};
    return methods;
}

} // namespace phasor::godot
