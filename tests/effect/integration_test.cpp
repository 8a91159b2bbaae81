// What spares a renderer its own plumbing: writing in place and to any 8-bit format, layers, resubmitting and resizing.
#include "support/engine_fixture.h"
#include "support/spy.h"

namespace phasor::test::integration_tests {
namespace {

constexpr int size = 64;
constexpr VkExtent2D extent{size, size};
constexpr VkFormat rgba32f = VK_FORMAT_R32G32B32A32_SFLOAT;

class Integration : public EngineFixture {
protected:
    Integration() : EngineFixture(size) {}

    /// The output of the tests' own images, after one record.
    io::Image record_once(Context& context, const Dof& settings, uint64_t number) const {
        const host::Processor& images = processor_for(size, size);
        device().run([&](VkCommandBuffer commands) {
            host::expect_ok(context.record(
                host::frame_for(commands, number, images.colour(), images.depth(), images.output()), settings));
        });
        io::Image result(size, size);
        images.result(result);
        return result;
    }
};

Frame in_place(VkCommandBuffer commands, const host::Texture& image, const host::Texture& depth) {
    Frame frame = host::frame_for(commands, 0, image, depth, image);
    frame.output = VK_NULL_HANDLE;
    frame.output_image = image.image();
    return frame;
}

/// A device decodes sRGB only roughly, so a reference must start from what the device reads. A blur of no radius
/// copies.
io::Image as_read(const host::Texture& image) {
    Config config = host::config_for(device(), extent);
    config.features = PHASOR_FEATURE_BLUR | PHASOR_FEATURE_BARRIERS | PHASOR_FEATURE_COMPILE_ON_USE;
    config.output_format = rgba32f;
    Context context;
    host::expect_ok(context.create(config));
    const host::Processor& images = processor_for(size, size);
    Blur none;
    none.radius = 0;
    device().run([&](VkCommandBuffer commands) {
        host::expect_ok(context.record(host::frame_for(commands, 0, image, images.depth(), images.output()), none));
    });
    io::Image result(size, size);
    images.result(result);
    return result;
}

using SlowIntegration = Integration;

TEST_F(SlowIntegration, WritesInPlaceToEveryEightBitFormatAndOnlyInsideTheViewport) {
    constexpr VkRect2D viewport{{9, 5}, {40, 50}};
    Blur blur;
    for (const VkFormat format : {VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_B8G8R8A8_UNORM}) {
        const bool is_srgb = format != VK_FORMAT_B8G8R8A8_UNORM;
        const auto place_of = [&](size_t i) { return format != VK_FORMAT_R8G8B8A8_SRGB && i % 2 == 0 ? i ^ 2 : i; };
        std::vector<uint8_t> bytes(colour.values.size());
        for (size_t i = 0; i < bytes.size(); ++i)
            bytes[place_of(i)] = uint8_t(std::lround(255 * colour.values[i]));
        const host::Texture image(device(), extent, format, VK_IMAGE_USAGE_SAMPLED_BIT);
        image.upload(std::as_bytes(std::span(bytes)));
        const io::Image decoded = as_read(image);
        const auto code_of = [&](float value, size_t i) {
            return 255 * (is_srgb && i % 4 != 3 ? io::to_srgb(value) : value);
        };
        for (size_t i = 0; i < bytes.size(); ++i)
            ASSERT_NEAR(code_of(decoded.values[i], i), bytes[place_of(i)], 1);
        config.features |= PHASOR_FEATURE_BLUR | PHASOR_FEATURE_COPY_OUT;
        config.output_format = format;
        config.max_extent = viewport.extent;
        Context context;
        host::expect_ok(context.create(config));
        const auto expect_in_place = [&](const auto& settings, uint64_t number) {
            host::Processor& reference = processor_for(size, size, PHASOR_FEATURE_DOF | PHASOR_FEATURE_BLUR);
            reference.load(depth);
            reference.output().upload(std::as_bytes(std::span(decoded.values)));
            reference.viewport = viewport;
            const io::Image expected = reference.apply(decoded, settings);
            image.upload(std::as_bytes(std::span(bytes)));
            device().run([&](VkCommandBuffer commands) {
                Frame frame = in_place(commands, image, reference.depth());
                frame.number = number;
                frame.viewport = viewport;
                host::expect_ok(context.record(frame, settings));
            });
            std::vector<uint8_t> written(bytes.size());
            image.download(std::as_writable_bytes(std::span(written)));
            for (size_t i = 0; i < written.size(); ++i) {
                const float value = expected.values[i];
                const bool untouched = value == decoded.values[i];
                ASSERT_NEAR(written[place_of(i)], untouched ? bytes[place_of(i)] : code_of(value, i), untouched ? 0 : 1)
                    << "format " << format << ", record " << number << ", sample " << i;
            }
        };
        expect_in_place(dof, 0);
        uint64_t number = 1;
        for (const float radius : {3.0f, 20.0f, 2.0f}) {
            blur.radius = radius;
            blur.exact = radius == 2;
            expect_in_place(blur, number++);
        }
    }
}

TEST_F(Integration, EachEyeIsALayerOfAnArray) {
    // The layers are filled from, and read through, an ordinary image.
    const host::Texture scratch(device(), extent, rgba32f, VK_IMAGE_USAGE_SAMPLED_BIT);
    const auto array = host::create(device(), vkCreateImage, vkDestroyImage,
                                    {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                     .imageType = VK_IMAGE_TYPE_2D,
                                     .format = rgba32f,
                                     .extent = {size, size, 1},
                                     .mipLevels = 1,
                                     .arrayLayers = 4,
                                     .samples = VK_SAMPLE_COUNT_1_BIT,
                                     .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                                              VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT},
                                    "an array");
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device(), array, &needs);
    const auto memory = device().allocate(needs, 0, 0);
    host::check(vkBindImageMemory(device(), array, memory, 0), "binding");
    constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
    device().run([&](VkCommandBuffer commands) {
        host::transition(commands, array, VK_IMAGE_LAYOUT_UNDEFINED, general, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 4});
    });
    const auto copy = [&](VkImage from, uint32_t from_layer, VkImage to, uint32_t to_layer) {
        const VkImageCopy whole{{VK_IMAGE_ASPECT_COLOR_BIT, 0, from_layer, 1},
                                {},
                                {VK_IMAGE_ASPECT_COLOR_BIT, 0, to_layer, 1},
                                {},
                                {size, size, 1}};
        device().run([&](VkCommandBuffer commands) {
            constexpr VkImageLayout sending = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
            constexpr VkImageLayout receiving = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
            const VkImageSubresourceRange source{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, from_layer, 1};
            const VkImageSubresourceRange target{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, to_layer, 1};
            host::transition(commands, from, general, sending, source);
            host::transition(commands, to, general, receiving, target);
            vkCmdCopyImage(commands, from, sending, to, receiving, 1, &whole);
            host::transition(commands, from, sending, general, source);
            host::transition(commands, to, receiving, general, target);
        });
    };
    std::vector<host::Owned<VkImageView>> layers;
    for (uint32_t layer = 0; layer < 4; ++layer)
        layers.push_back(host::create(device(), vkCreateImageView, vkDestroyImageView,
                                      {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                       .image = array,
                                       .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                       .format = rgba32f,
                                       .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, layer, 1}},
                                      "a view"));
    const std::array expected{render(noise(size, size, 0), depth, dof), render(noise(size, size, 1), depth, dof)};

    for (const bool copies_out : {false, true}) {
        config.features |= PHASOR_FEATURE_BARRIERS | (copies_out ? PHASOR_FEATURE_COPY_OUT : 0);
        Context context;
        host::expect_ok(context.create(config));
        for (const uint32_t eye : {0u, 1u}) {
            const io::Image seen = noise(size, size, eye);
            scratch.upload(std::as_bytes(std::span(seen.values)));
            copy(scratch.image(), 0, array, eye);
        }
        device().run([&](VkCommandBuffer commands) {
            for (const uint32_t eye : {0u, 1u}) {
                Frame frame = in_place(commands, scratch, processor_for(size, size).depth());
                frame.colour = layers[eye];
                frame.output = copies_out ? VK_NULL_HANDLE : VkImageView(layers[2 + eye]);
                frame.output_image = copies_out ? VkImage(array) : VK_NULL_HANDLE;
                frame.output_layer = eye;
                host::expect_ok(context.record(frame, dof));
            }
        });
        for (const uint32_t eye : {0u, 1u}) {
            copy(array, copies_out ? eye : 2 + eye, scratch.image(), 0);
            io::Image result(size, size);
            scratch.download(std::as_writable_bytes(std::span(result.values)));
            EXPECT_TRUE(result.values == expected.at(eye).values) << "eye " << eye << ", copied " << copies_out;
        }
    }
}

TEST_F(Integration, RecordedBuffersKeepTheirSettingsInAnyOrder) {
    std::array settings{dof, dof, dof};
    settings[1].squeeze = 2;
    settings[2].infinity_radius = 30;
    render(colour, depth, dof);
    const host::Processor& images = processor_for(size, size);
    Context context;
    host::expect_ok(context.create(config));
    const auto pool = host::create(device(), vkCreateCommandPool, vkDestroyCommandPool,
                                   {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO}, "a pool");
    std::array<VkCommandBuffer, 3> buffers{};
    const auto record = [&](uint64_t number) {
        VkCommandBuffer& commands = buffers.at(number % 3);
        const VkCommandBufferAllocateInfo info{
            .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool, .commandBufferCount = 1};
        const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
        host::check(vkAllocateCommandBuffers(device(), &info, &commands), "allocating");
        host::check(vkBeginCommandBuffer(commands, &begin), "recording");
        host::full_barrier(commands);
        host::expect_ok(
            context.record(host::frame_for(commands, number, images.colour(), images.depth(), images.output()),
                           settings.at(number % 3)));
        host::check(vkEndCommandBuffer(commands), "recording");
    };
    const auto expect_own_picture = [&](size_t index) {
        device().submit(
            {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &buffers.at(index)},
            VK_NULL_HANDLE);
        host::check(vkQueueWaitIdle(device().queue()), "waiting");
        io::Image result(size, size);
        images.result(result);
        EXPECT_TRUE(result.values == render(colour, depth, settings.at(index)).values) << index;
    };
    for (const uint64_t number : {0, 1, 2})
        record(number);
    for (const size_t index : {2, 0, 1, 1, 0})
        expect_own_picture(index);
    settings[1].squeeze = 0.5f;
    record(4);
    for (const size_t index : {1, 0, 2, 1})
        expect_own_picture(index);
}

TEST_F(Integration, AResizeCompilesNothingKeepsTheFocusAndSurvivesFailure) {
    const io::Image expected = render(colour, depth, dof);
    config.features = PHASOR_FEATURE_DOF;
    config.max_extent = {size, size / 2};
    config.get_instance_proc_addr = spying_loader;
    Spy& spy = start_spying();
    Context context;
    host::expect_ok(context.create(config));
    const size_t pipelines = spy.pipelines.size();
    const int live = spy.live;
    EXPECT_THAT([&] { record_once(context, dof, 7); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("max_extent, 64x32")));
    host::expect_ok(context.resize(extent));
    EXPECT_TRUE(record_once(context, dof, 7).values == expected.values);

    spy.failing_call = spy.calls + 20;
    spy.failure = VK_ERROR_OUT_OF_DEVICE_MEMORY;
    EXPECT_EQ(context.resize({999, 999}), PHASOR_ERROR_OUT_OF_MEMORY);
    EXPECT_REFUSED(context.resize({0, 5}), "max_extent");
    dof.autofocus = VK_TRUE;
    dof.autofocus_point[1] = 0.2f;
    EXPECT_LT(largest_difference(record_once(context, dof, 8), expected), 1e-3);

    // A focus that was lost would jump to the new point.
    host::expect_ok(context.resize({80, 80}));
    dof.autofocus_point[0] = 0;
    dof.delta_time = 0;
    EXPECT_LT(largest_difference(record_once(context, dof, 0), expected), 1e-3);
    EXPECT_EQ(spy.pipelines.size(), pipelines);
    EXPECT_EQ(spy.live, live);
    context.reset();
    EXPECT_FALSE(context);
    EXPECT_EQ(spy.live, 0);
}

TEST_F(Integration, BothEffectsClampToWhatTheOutputHolds) {
    host::Processor& images = processor_for(size, size);
    images.load(io::Image(size, size, 1e6f));
    images.load(depth);
    config.features |= PHASOR_FEATURE_BLUR;
    config.output_format = VK_FORMAT_R16G16B16A16_SFLOAT;
    Context context;
    host::expect_ok(context.create(config));
    const host::Texture output(device(), extent, config.output_format, VK_IMAGE_USAGE_STORAGE_BIT);
    uint64_t number = 0;
    const auto largest_bits = [&](const auto& settings) {
        device().run([&](VkCommandBuffer commands) {
            host::expect_ok(
                context.record(host::frame_for(commands, number++, images.colour(), images.depth(), output), settings));
        });
        std::vector<uint16_t> halves(colour.values.size());
        output.download(std::as_writable_bytes(std::span(halves)));
        return std::ranges::max(halves);
    };
    constexpr uint16_t largest_half = 0x7bff;
    EXPECT_EQ(largest_bits(dof), largest_half);
    Blur blur;
    for (const float radius : {0.0f, 4.0f, 40.0f}) {
        blur.radius = radius;
        blur.exact = radius == 0;
        EXPECT_EQ(largest_bits(blur), largest_half) << radius;
    }
}

TEST(Projection, ATransposedOneIsRefusedWithThatWord) {
    // Elements 10, 11, 14 and 15: standard in both hands, reversed and infinite, off-centre, and orthographic.
    const std::array<std::array<float, 5>, 6> kinds{{{-1.001f, -1, -0.1001f, 0},
                                                     {1.001f, 1, -0.1001f, 0},
                                                     {0, -1, 0.1f, 0},
                                                     {0, -1, 1, 0},
                                                     {-1.001f, -1, -0.1001f, 0, 0.01f},
                                                     {-0.01f, 0, -0.001f, 1}}};
    for (const auto& [a, c, b, d, shift] : kinds) {
        const std::array<float, 16> matrix{1, 0, 0, 0, 0, -1, 0, 0, shift, 0, a, c, 0, 0, b, d};
        std::array<float, 16> transposed{};
        for (size_t i = 0; i < matrix.size(); ++i)
            transposed.at(i) = matrix.at(i % 4 * 4 + i / 4);
        Dof dof;
        const float clear = a == 0 ? 0 : 1;
        EXPECT_EQ(phasor_dof_set_projection(&dof, matrix.data(), clear), PHASOR_OK) << phasor_last_error();
        EXPECT_REFUSED(phasor_dof_set_projection(&dof, transposed.data(), clear), "transposed") << a << ' ' << b;
    }
}

} // namespace
} // namespace phasor::test::integration_tests
