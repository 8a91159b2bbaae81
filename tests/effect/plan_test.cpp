// <phasor/plan.h>, as the writer of a back end sees it. None of this needs a device.
#include <phasor/errors.hpp>
#include <phasor/settings.hpp>

#include <gmock/gmock.h>

#include <map>
#include <random>
#include <set>
#include <span>

namespace phasor::test::plan_tests {
namespace {

using Setup = Defaulted<phasor_setup, phasor_setup_defaults>;
using Target = Defaulted<phasor_target, phasor_target_defaults>;
constexpr uint32_t writing = PHASOR_ACCESS_WRITE | PHASOR_ACCESS_TRANSFER;

class Planner {
public:
    explicit Planner(decltype(phasor_planner_create_dof)* create, uint32_t features = 0,
                     phasor_extent extent = {640, 360}) {
        Setup setup;
        setup.features |= PHASOR_FEATURE_EXACT | PHASOR_FEATURE_SHEET | PHASOR_FEATURE_APERTURE | features;
        setup.max_extent = target.viewport.extent = extent;
        setup.max_quality = PHASOR_QUALITY_HIGH;
        pass_on(create(&setup, &handle));
        plan = *phasor_planner_plan(handle);
        // Any sizes will do, so long as they differ.
        for (const phasor_resource& resource : resources()) {
            const uint64_t texels = uint64_t{resource.extent.width} * resource.extent.height;
            placements.push_back({texels * std::max(resource.slices, 1u) * (4 + resource.format % 3), 256});
        }
        pass_on(phasor_planner_share_memory(handle, placements.data()));
    }
    Planner(const Planner&) = delete;
    Planner& operator=(const Planner&) = delete;
    ~Planner() { phasor_planner_destroy(handle); }

    std::span<const phasor_resource> resources() const { return {plan.resources, plan.resource_count}; }
    phasor_frame_plan frame(const phasor_dof& dof) const {
        phasor_frame_plan planned{};
        pass_on(phasor_plan_dof(handle, &target, &dof, &planned));
        return planned;
    }
    phasor_frame_plan frame(const phasor_blur& blur) const {
        phasor_frame_plan planned{};
        pass_on(phasor_plan_blur(handle, &target, &blur, &planned));
        return planned;
    }

    /// The other images that lie in some of the same memory.
    std::set<int32_t> aliases_of(int32_t id) const {
        std::set<int32_t> found;
        for (size_t i = 0; i < placements.size(); ++i)
            for (size_t j = 0; j < placements.size() && plan.resources[i].id == id; ++j)
                if (const phasor_placement& a = placements[i], &b = placements[j];
                    i != j && a.block == b.block && a.offset < b.offset + b.size && b.offset < a.offset + a.size)
                    found.insert(plan.resources[j].id);
        return found;
    }

    /// The phasor_access bits of each resource that a pass uses.
    std::map<int32_t, uint32_t> uses_of(const phasor_pass& pass) const {
        constexpr uint32_t by_type[] = {0,
                                        PHASOR_ACCESS_READ,
                                        PHASOR_ACCESS_WRITE,
                                        PHASOR_ACCESS_CONSTANTS,
                                        PHASOR_ACCESS_READ,
                                        PHASOR_ACCESS_WRITE};
        const phasor_step& step = plan.steps[pass.step];
        const phasor_shader& shader = plan.shaders[step.shader];
        std::map<int32_t, uint32_t> uses;
        for (size_t i = 0; i < shader.binding_count; ++i)
            if (by_type[shader.bindings[i].type] != 0 && step.resources[i] != PHASOR_BUFFER_COUNTERS)
                uses[step.resources[i]] |= by_type[shader.bindings[i].type];
        if (pass.groups.resource != 0)
            uses[pass.groups.resource] |= PHASOR_ACCESS_GROUPS;
        return uses;
    }

    phasor_planner* handle = nullptr;
    phasor_plan plan{};
    Target target;
    std::vector<phasor_placement> placements;
};

/// Follows each resource's state through a frame, as an API with explicit states would.
class StateChecker {
public:
    explicit StateChecker(const Planner& planner) : planner_(planner) {
        for (const phasor_resource& resource : planner.resources())
            own_.insert(resource.id);
    }

    void follow(const phasor_frame_plan& part) {
        apply({part.barriers, part.barrier_count});
        for (const phasor_upload& upload : std::span(part.uploads, part.upload_count))
            EXPECT_EQ(states_[upload.resource], PHASOR_ACCESS_TRANSFER);
        for (const int32_t id : std::span(part.clears, part.clear_count))
            EXPECT_EQ(states_[id], PHASOR_ACCESS_TRANSFER);
        for (const phasor_pass& pass : std::span(part.passes, part.pass_count)) {
            apply({pass.barriers, pass.barrier_count});
            for (const auto& [id, accesses] : planner_.uses_of(pass))
                if (own_.contains(id))
                    use(id, accesses, pass.name);
        }
    }

private:
    void apply(std::span<const phasor_barrier> barriers) {
        if (!barriers.empty())
            in_batch_.clear();
        for (const auto& [id, before, after] : barriers) {
            EXPECT_TRUE(before == PHASOR_ACCESS_EARLIER || before == states_[id] || !own_.contains(id)) << id;
            EXPECT_TRUE(before == 0 || before == PHASOR_ACCESS_EARLIER || ((before | after) & writing)) << "needless";
            states_[id] = after;
            for (const int32_t other : before == 0 ? planner_.aliases_of(id) : std::set<int32_t>())
                if (states_[other] != 0)
                    overwritten_.insert(other);
        }
    }

    void use(int32_t id, uint32_t accesses, const char* pass) {
        SCOPED_TRACE(std::string(pass) + ", resource " + std::to_string(id));
        EXPECT_EQ(accesses & ~states_[id], 0u) << "it is in another state";
        EXPECT_FALSE(overwritten_.contains(id)) << "another image has taken its memory";
        const uint32_t together = in_batch_[id] |= accesses;
        EXPECT_TRUE(together == PHASOR_ACCESS_WRITE || !(together & writing)) << "it is read as it is written";
    }

    const Planner& planner_;
    std::set<int32_t> own_, overwritten_;
    std::map<int32_t, uint32_t> states_, in_batch_;
};

template <typename Settings>
void expect_sound(Planner& planner, const Settings& settings) {
    StateChecker checker(planner);
    planner.target.part = 0;
    for (uint32_t parts = 1; planner.target.part < parts && !testing::Test::HasFailure(); ++planner.target.part) {
        const phasor_frame_plan part = planner.frame(settings);
        checker.follow(part);
        parts = part.part_count;
    }
}

TEST(Plan, AnyFrameOfDepthOfFieldHasItsBarriersAndKeepsItsMemory) {
    std::mt19937 generator(7);
    for (const uint32_t features : {0, PHASOR_FEATURE_ALPHA | PHASOR_FEATURE_COPY_OUT}) {
        Planner planner(phasor_planner_create_dof, features);
        for (int round = 0; round < 40; ++round) {
            Dof dof;
            dof.quality = phasor_quality(generator() % 3);
            dof.debug_view = phasor_debug_view(round % 2 * (generator() % 8));
            dof.infinity_radius = dof.near_limit = float(generator() % 12);
            dof.autofocus = generator() % 2;
            dof.unmix_edges = generator() % 2;
            dof.exact = round % 5 == 0;
            dof.blades = dof.exact ? 0 : generator() % 2 * 6;
            planner.target.sheet_viewport = !dof.exact && generator() % 2 ? planner.target.viewport : phasor_rect{};
            planner.target.fetches_per_part = generator() % 2 * 20'000'000;
            expect_sound(planner, dof);
        }
    }
}

TEST(Plan, AnyUniformBlurHasItsBarriersAndKeepsItsMemory) {
    Planner planner(phasor_planner_create_blur, PHASOR_FEATURE_COPY_OUT);
    for (const float radius : {0.0f, 4.0f, 11.5f, 14.0f, 40.0f, 300.0f})
        for (const uint32_t components : {1u, 2u, 5u}) {
            Kernel kernel;
            pass_on(phasor_kernel_builtin(PHASOR_FAMILY_ARTICLE, components, &kernel));
            Blur blur;
            blur.radius = radius;
            blur.kernel = &kernel;
            blur.exact = components == 2;
            planner.target.fetches_per_part = blur.exact ? 30'000'000 : 0;
            expect_sound(planner, blur);
        }
}

TEST(Plan, ImagesShareMemory) {
    const Planner planner(phasor_planner_create_dof);
    uint64_t apart = 0;
    std::map<size_t, uint64_t> ends;
    for (const phasor_placement& placement : planner.placements) {
        EXPECT_EQ(placement.offset % placement.alignment, 0u);
        apart += placement.size;
        ends[placement.block] = std::max(ends[placement.block], placement.offset + placement.size);
    }
    EXPECT_EQ(ends.size(), 1u);
    EXPECT_LT(ends[0], apart * 9 / 10);
}

TEST(Plan, NoBlockIsLargerThan256MiBOrItsLargestImage) {
    Planner planner(phasor_planner_create_dof);
    for (phasor_placement& placement : planner.placements)
        placement.size = placement.size > 0 ? uint64_t{100 << 20} : 0;
    std::ranges::max_element(planner.placements, {}, &phasor_placement::size)->size = 300 << 20;
    pass_on(phasor_planner_share_memory(planner.handle, planner.placements.data()));
    for (const phasor_placement& placement : planner.placements)
        EXPECT_LE(placement.offset + placement.size, uint64_t{placement.block == 0 ? 300u : 256u} << 20);
}

TEST(Plan, ShadersComeWithTheirCodeAndTheirGroups) {
    const Planner planner(phasor_planner_create_dof);
    std::set<std::string> names;
    for (size_t index = 0; index < planner.plan.shader_count; ++index) {
        const phasor_shader& shader = planner.plan.shaders[index];
        EXPECT_TRUE(names.insert(shader.name).second) << shader.name;
        phasor_code code{};
        pass_on(phasor_planner_code(planner.handle, index, true, &code));
        const std::span words(code.words, code.word_count);
        EXPECT_EQ(words[0], 0x07230203u);
        constexpr uint32_t local_size = 17;
        const std::array mode{local_size, shader.group_size[0], shader.group_size[1], shader.group_size[2]};
        EXPECT_TRUE(std::search(words.begin(), words.end(), mode.begin(), mode.end()) != words.end()) << shader.name;
    }
    EXPECT_THAT(names, testing::Contains("convolve_fine reach=4 sheet"));
}

TEST(Plan, NoPartOfTheLargestBlurIsLong) {
    Planner planner(phasor_planner_create_blur, 0, {7680, 4320});
    planner.target.fetches_per_part = 500'000'000;
    Blur blur;
    blur.radius = PHASOR_MAX_BLUR_RADIUS;
    blur.exact = true;
    const uint32_t parts = planner.frame(blur).part_count;
    ASSERT_GT(parts, 100u);
    // An invocation makes four texels, and fetches all that lies within a radius of them.
    for (; planner.target.part < parts; planner.target.part += 37) {
        const phasor_frame_plan part = planner.frame(blur);
        uint64_t fetches = 0;
        for (const phasor_pass& pass : std::span(part.passes, part.pass_count))
            fetches += uint64_t{pass.groups.counts[0]} * pass.groups.counts[1] * 64 * 2 * PHASOR_MAX_BLUR_RADIUS;
        EXPECT_LE(fetches, planner.target.fetches_per_part) << planner.target.part;
    }
}

TEST(Plan, ExactModeHasTwoPassesForEachComponentOfEachLayer) {
    const Planner planner(phasor_planner_create_dof);
    Kernel kernel;
    Dof dof;
    dof.exact = true;
    dof.exact_texels = 0;
    dof.infinity_radius = 20;
    dof.kernel = &kernel;
    const auto passes = [&](uint32_t components) {
        pass_on(phasor_kernel_builtin(PHASOR_FAMILY_ARTICLE, components, &kernel));
        return planner.frame(dof).pass_count;
    };
    const size_t for_one_more = passes(2) - passes(1);
    EXPECT_GT(for_one_more, 2u * 40);
    EXPECT_EQ(passes(6) - passes(1), 5 * for_one_more);
}

TEST(Plan, SettingsByNameGiveTheConstantsThatTheStructGives) {
    const auto bytes_of = [](const phasor_frame_plan& frame) {
        std::string bytes;
        for (const phasor_upload& upload : std::span(frame.uploads, frame.upload_count))
            bytes.append(static_cast<const char*>(upload.data), upload.bytes);
        return bytes;
    };
    PHASOR_DEFAULTS(phasor_kernel, kernel);
    pass_on(phasor_kernel_builtin(PHASOR_FAMILY_ARTICLE, 2, &kernel));
    Dof dof;
    dof.infinity_radius = 9;
    dof.tilt[1] = 2;
    dof.kernel = &kernel;
    const Planner by_struct(phasor_planner_create_dof);

    const std::unique_ptr<phasor_settings, void (*)(phasor_settings*)> named(phasor_settings_create(),
                                                                             phasor_settings_destroy);
    pass_on(phasor_settings_set_number(named.get(), "infinity_radius", 9));
    pass_on(phasor_settings_set_number(named.get(), "tilt[1]", 2));
    pass_on(phasor_settings_set_kernel(named.get(), &kernel.components[0].envelope, 2));
    const Planner by_name(phasor_planner_create_dof);
    phasor_frame_plan frame{};
    pass_on(phasor_plan_settings(by_name.handle, &by_name.target, named.get(), &frame));
    EXPECT_TRUE(bytes_of(frame) == bytes_of(by_struct.frame(dof)));
    EXPECT_FALSE(bytes_of(frame) == bytes_of(by_struct.frame(Dof())));
}

TEST(Plan, MisuseIsNamed) {
    const auto expect_refused = [](phasor_result result, const char* words) {
        EXPECT_THAT(result != PHASOR_OK ? phasor_last_error() : "it succeeded", testing::HasSubstr(words));
    };
    Planner planner(phasor_planner_create_blur);
    const Dof dof;
    const Blur blur;
    phasor_frame_plan frame{};
    phasor_code code{};
    expect_refused(phasor_plan_dof(planner.handle, &planner.target, &dof, &frame), "the other effect");
    expect_refused(phasor_plan_blur(planner.handle, nullptr, &blur, &frame), "phasor_target is null");
    expect_refused(phasor_planner_code(planner.handle, 999, true, &code), "no such shader");
    expect_refused(phasor_planner_create_dof(nullptr, &planner.handle), "phasor_setup is null");
    expect_refused(phasor_settings_set_number(nullptr, "focus", 1), "settings is null");
    planner.target.part = 1;
    expect_refused(phasor_plan_blur(planner.handle, &planner.target, &blur, &frame), "part is past");
}

} // namespace
} // namespace phasor::test::plan_tests
