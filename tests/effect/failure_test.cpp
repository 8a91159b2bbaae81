// Bad arguments and failing Vulkan calls get errors, and leak nothing.
#include "support/gpu.h"
#include "support/spy.h"

namespace phasor::test::failure_tests {
namespace {

class Failure : public testing::Test {
protected:
    Failure() {
        config.features = PHASOR_FEATURE_DOF | PHASOR_FEATURE_BLUR;
        config.output_format = VK_FORMAT_R32G32B32A32_SFLOAT;
        config.get_instance_proc_addr = spying_loader;
    }
    /// Gives `body` a context and a frame that it could record.
    void with_frame(const std::function<void(Context&, const Frame&)>& body) const {
        Config on_use = config;
        on_use.features |= PHASOR_FEATURE_COMPILE_ON_USE;
        Context context;
        host::expect_ok(context.create(on_use));
        const host::Processor& images = processor_for(16, 16);
        device().run([&](VkCommandBuffer commands) {
            body(context, host::frame_for(commands, 5, images.colour(), images.depth(), images.output()));
        });
    }
    Config config = host::config_for(device(), {16, 16});
};

template <typename T, typename Change>
T changed(T value, Change change) {
    change(value);
    return value;
}

TEST_F(Failure, EveryVulkanCallMayFail) {
    Spy& spy = start_spying();
    spy.idle_shaders = true;
    ASSERT_EQ(Context().create(config), PHASOR_OK);
    const int calls = spy.calls;
    ASSERT_GT(calls, 60);
    const std::array<std::pair<VkResult, phasor_result>, 3> kinds{
        {{VK_ERROR_OUT_OF_DEVICE_MEMORY, PHASOR_ERROR_OUT_OF_MEMORY},
         {VK_ERROR_DEVICE_LOST, PHASOR_ERROR_DEVICE_LOST},
         {VK_ERROR_INITIALIZATION_FAILED, PHASOR_ERROR_VULKAN}}};
    for (int call = 1; call <= calls; ++call) {
        start_spying().failing_call = call;
        spy.idle_shaders = true;
        spy.failure = kinds[size_t(call % 3)].first;
        phasor_context* context = nullptr;
        EXPECT_EQ(phasor_create(&config, &context), kinds[size_t(call % 3)].second) << call;
        EXPECT_THAT(phasor_last_error(), testing::StartsWith("vk"));
        EXPECT_EQ(context, nullptr);
        EXPECT_EQ(spy.live, 0) << call;
    }
}

TEST_F(Failure, ContextIsDestroyedWithItsWorkNeverRun) {
    Spy& spy = start_spying();
    {
        Context context;
        host::expect_ok(context.create(config));
        // As after a lost device: the next call that can fail would, and the commands are never submitted.
        spy.failing_call = spy.calls + 1;
        spy.failure = VK_ERROR_DEVICE_LOST;
        const host::Processor& images = processor_for(16, 16);
        host::Commands commands(device());
        EXPECT_EQ(context.record(host::frame_for(commands.begin(), 0, images.colour(), images.depth(), images.output()),
                                 Dof()),
                  PHASOR_OK);
        EXPECT_EQ(context.create(config), PHASOR_ERROR_DEVICE_LOST);
        EXPECT_TRUE(context);
    }
    EXPECT_EQ(spy.live, 0);
}

TEST_F(Failure, CompilingOnUseMayFailAndIsTriedAgain) {
    Spy& spy = start_spying();
    with_frame([&](Context& context, const Frame& frame) {
        EXPECT_THAT(spy.pipelines, testing::IsEmpty());
        spy.failing_call = spy.calls + 4;
        spy.failure = VK_ERROR_OUT_OF_HOST_MEMORY;
        EXPECT_EQ(context.record(frame, Dof()), PHASOR_ERROR_OUT_OF_MEMORY);
        EXPECT_EQ(spy.stages, 0u) << "a barrier was recorded";
        EXPECT_EQ(context.record(frame, Dof()), PHASOR_OK);
        const int calls = spy.calls;
        EXPECT_EQ(context.record(frame, Dof()), PHASOR_OK);
        EXPECT_EQ(spy.calls, calls);
    });
    EXPECT_EQ(spy.live, 0);
}

TEST_F(Failure, BadConfigurationsAreNamed) {
    const auto create = [&](auto change) { return Context().create(changed(config, change)); };
    EXPECT_REFUSED(create([](Config& c) { c.device = nullptr; }), "device is null");
    EXPECT_REFUSED(create([](Config& c) { c.get_instance_proc_addr = nullptr; }), "get_instance_proc_addr");
    EXPECT_REFUSED(create([](Config& c) { c.max_extent.height = 0; }), "max_extent");
    EXPECT_REFUSED(create([](Config& c) { c.max_extent.width = 1u << 31; }), "limit");
    EXPECT_REFUSED(create([](Config& c) { c.output_format = VK_FORMAT_B8G8R8A8_SRGB; }), "R16G16B16A16_SFLOAT");
    EXPECT_REFUSED(create([](Config& c) { c.frames_in_flight = 0; }), "frames_in_flight");
    EXPECT_REFUSED(create([](Config& c) { c.struct_size = 8; }), "struct_size");
    EXPECT_REFUSED(create([](Config& c) { c.depth_samples = {}; }), "depth_samples");
    EXPECT_REFUSED(phasor_create(&config, nullptr), "null");
    EXPECT_REFUSED(phasor_record_dof(nullptr, nullptr, nullptr), "null");
    phasor_destroy(nullptr);
}

TEST_F(Failure, BadFramesAreNamed) {
    with_frame([](Context& context, const Frame& frame) {
        const auto record = [&](auto change) { return context.record(changed(frame, change), Dof()); };
        EXPECT_REFUSED(record([](Frame& f) { f.command_buffer = nullptr; }), "command_buffer");
        EXPECT_REFUSED(record([](Frame& f) { f.depth = VK_NULL_HANDLE; }), "depth");
        EXPECT_REFUSED(record([](Frame& f) { f.output = f.colour; }), "second image");
        EXPECT_REFUSED(record([](Frame& f) { f.viewport.extent.width = 0; }), "width");
        EXPECT_REFUSED(record([](Frame& f) { f.viewport.extent.height = 17; }), "height");
        EXPECT_EQ(context.record(frame, Dof()), PHASOR_OK);
        EXPECT_EQ(context.record(frame, Blur()), PHASOR_OK);
        EXPECT_REFUSED(context.record(frame, Dof()), "views_per_frame");
        EXPECT_REFUSED(record([](Frame& f) { f.number = 4; }), "lower");
    });
}

TEST_F(Failure, BadSettingsAreNamed) {
    with_frame([](Context& context, const Frame& frame) {
        // All bits set is a NaN, or a number past every range. Only the pointers can hold it.
        for (size_t word = offsetof(phasor_dof, mode); word <= offsetof(phasor_dof, fringe); word += 4) {
            Dof dof;
            std::fill_n(reinterpret_cast<unsigned char*>(&dof) + word, 4, 0xff);
            EXPECT_EQ(context.record(frame, dof), PHASOR_ERROR_INVALID_ARGUMENT) << word;
        }
        EXPECT_REFUSED(context.record(frame, changed(Dof(), [](Dof& d) { d.quality = PHASOR_QUALITY_HIGH; })),
                       "max_quality");
        EXPECT_REFUSED(context.record(frame, changed(Blur(), [](Blur& b) { b.radius = NAN; })), "radius");
        Kernel kernel;
        kernel.components[2].envelope = 0;
        EXPECT_REFUSED(context.record(frame, changed(Dof(), [&](Dof& d) { d.kernel = &kernel; })),
                       "components[2].envelope");
        kernel.component_count = 9;
        EXPECT_REFUSED(context.record(frame, changed(Blur(), [&](Blur& b) { b.kernel = &kernel; })), "component_count");
    });
}

TEST_F(Failure, AStructOfAnotherVersionAsksForARebuild) {
    struct {
        phasor_dof known;
        uint64_t later;
    } grown{};
    with_frame([&](Context& context, const Frame& frame) {
        for (const size_t size : {sizeof grown, sizeof grown.known - 8}) {
            phasor_dof_defaults(&grown.known, uint32_t(size));
            EXPECT_REFUSED(context.record(frame, grown.known), "rebuild your program");
        }
    });
}

} // namespace
} // namespace phasor::test::failure_tests
