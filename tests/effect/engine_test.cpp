// What an engine asks of the library: its formats, its allocator, frames in flight and threads.
#include "apps/host/measure.h"
#include "support/engine_fixture.h"
#include "support/images.h"
#include "support/spy.h"

#include <glm/glm.hpp>
#include <glm/gtc/packing.hpp>

#include <cstring>
#include <future>
#include <list>

#include <malloc.h>

namespace phasor::test::engine_tests {
namespace {

constexpr int size = 64;
constexpr VkExtent2D extent{size, size};
constexpr VkFormat rgba32f = VK_FORMAT_R32G32B32A32_SFLOAT;

struct Format {
    VkFormat format;
    size_t bytes;
    double tolerance;
    uint64_t (*pack)(glm::vec4);
    glm::vec4 (*unpack)(uint64_t) = nullptr;
};

template <int N>
host::Texture upload_as(const Format& format, const io::Raster<N>& raster) {
    std::vector<std::byte> bytes(format.bytes * size * size);
    for (size_t i = 0; i < size_t{size} * size; ++i) {
        glm::vec4 value(0);
        std::copy_n(&raster.values[N * i], N, &value.x);
        const uint64_t packed = format.pack(value);
        std::memcpy(&bytes[i * format.bytes], &packed, format.bytes);
    }
    host::Texture texture(device(), extent, format.format, VK_IMAGE_USAGE_SAMPLED_BIT);
    texture.upload(bytes);
    return texture;
}

Frame frame_of(const host::Texture& colour, const host::Texture& depth, const host::Texture& output) {
    return host::frame_for(VK_NULL_HANDLE, 0, colour, depth, output);
}

void run_once(const Config& config, Frame frame, const Dof& dof) {
    Context context;
    host::expect_ok(context.create(config));
    device().run([&](VkCommandBuffer commands) {
        frame.command_buffer = commands;
        host::expect_ok(context.record(frame, dof));
    });
}

bool supports(VkFormat format, VkFormatFeatureFlags features) {
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(device().physical(), format, &properties);
    return (properties.optimalTilingFeatures & features) == features;
}

class Engine : public EngineFixture {
protected:
    Engine() : EngineFixture(size) {}
};

using SlowEngine = Engine;

TEST_F(SlowEngine, ReadsAndWritesEveryColourFormat) {
    const Format formats[] = {
        {VK_FORMAT_R16G16B16A16_SFLOAT, 8, 0.003, [](glm::vec4 v) -> uint64_t { return glm::packHalf4x16(v); },
         [](uint64_t p) { return glm::unpackHalf4x16(p); }},
        {VK_FORMAT_B10G11R11_UFLOAT_PACK32, 4, 0.04,
         [](glm::vec4 v) -> uint64_t { return glm::packF2x11_1x10(glm::max(v, 1e-3f)); },
         [](uint64_t p) { return glm::vec4(glm::unpackF2x11_1x10(uint32_t(p)), 1); }},
        {VK_FORMAT_A2B10G10R10_UNORM_PACK32, 4, 0.004,
         [](glm::vec4 v) -> uint64_t { return glm::packUnorm3x10_1x2(v); },
         [](uint64_t p) { return glm::unpackUnorm3x10_1x2(uint32_t(p)); }},
        {VK_FORMAT_R8G8B8A8_UNORM, 4, 0.01, [](glm::vec4 v) -> uint64_t { return glm::packUnorm4x8(v); },
         [](uint64_t p) { return glm::unpackUnorm4x8(uint32_t(p)); }}};
    const io::Image expected = render(colour, depth, dof);
    for (const Format& format : formats) {
        config.output_format = format.format;
        if (!supports(format.format, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT)) {
            EXPECT_REFUSED(Context().create(config), "R16G16B16A16_SFLOAT");
            continue;
        }
        const host::Texture output(device(), extent, format.format, VK_IMAGE_USAGE_STORAGE_BIT);
        run_once(config, frame_of(upload_as(format, colour), processor_for(size, size).depth(), output), dof);
        std::vector<std::byte> bytes(format.bytes * size * size);
        output.download(bytes);
        const io::Image result = paint(size, size, [&](int x, int y) {
            uint64_t packed = 0;
            std::memcpy(&packed, &bytes[size_t(y * size + x) * format.bytes], format.bytes);
            return std::bit_cast<Rgba>(format.unpack(packed));
        });
        EXPECT_LT(mean_difference(result, expected), format.tolerance / 2) << format.format;
    }
}

TEST_F(SlowEngine, ReadsEveryDepthFormat) {
    const auto as_float = [](glm::vec4 v) -> uint64_t { return std::bit_cast<uint32_t>(v.x); };
    const Format formats[] = {
        {VK_FORMAT_D16_UNORM, 2, 0.003, [](glm::vec4 v) { return uint64_t(std::lround(v.x * 65535)); }},
        {VK_FORMAT_D24_UNORM_S8_UINT, 4, 0.003, [](glm::vec4 v) { return uint64_t(v.x * 16777215.0); }},
        {VK_FORMAT_D32_SFLOAT, 4, 0, as_float},
        {VK_FORMAT_D32_SFLOAT_S8_UINT, 4, 0, as_float}};
    io::Image result = render(colour, depth, dof);
    const io::Image expected = result;
    const host::Processor& images = processor_for(size, size);
    for (const Format& format : formats)
        if (supports(format.format, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT)) {
            images.output().upload(std::as_bytes(std::span(colour.values)));
            run_once(config, frame_of(images.colour(), upload_as(format, depth), images.output()), dof);
            images.result(result);
            EXPECT_LE(largest_difference(result, expected), format.tolerance) << format.format;
        }
}

TEST_F(Engine, UsesTheCallersAllocatorCacheAndLabels) {
    struct Pool {
        VkDeviceSize asked = 0;
        std::list<host::Owned<VkDeviceMemory>> blocks;
    } pool;
    config.allocator_user = &pool;
    config.allocate = [](void* user, const VkMemoryRequirements* needs, VkMemoryPropertyFlags flags, VkBool32,
                         phasor_allocation* block) {
        Pool& from = *static_cast<Pool*>(user);
        from.asked += needs->size;
        block->offset = 4 * needs->alignment;
        block->memory = from.blocks.emplace_back(
            device().allocate({needs->size + block->offset, 0, needs->memoryTypeBits}, flags, 0));
        return flags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT
                   ? vkMapMemory(device(), block->memory, block->offset, needs->size, 0, &block->mapped)
                   : VK_SUCCESS;
    };
    config.free = [](void* user, const phasor_allocation* block) {
        static_cast<Pool*>(user)->blocks.remove_if([&](const auto& owned) { return owned == block->memory; });
    };
    const auto cache = host::create(device(), vkCreatePipelineCache, vkDestroyPipelineCache,
                                    {.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO}, "a cache");
    config.pipeline_cache = cache;
    config.features |= PHASOR_FEATURE_LABELS;
    const Spy& spy = start_spying();
    config.get_instance_proc_addr = spying_loader;
    VkDeviceSize promised = 0;
    ASSERT_EQ(phasor_query_memory(&config, &promised), PHASOR_OK);
    EXPECT_EQ(pool.asked, 0u);

    io::Image result = render(colour, depth, dof);
    const io::Image expected = result;
    const host::Processor& images = processor_for(size, size);
    images.output().upload(std::as_bytes(std::span(colour.values)));
    run_once(config, frame_of(images.colour(), images.depth(), images.output()), dof);
    images.result(result);
    EXPECT_TRUE(result.values == expected.values);
    EXPECT_EQ(pool.asked, promised);
    EXPECT_TRUE(pool.blocks.empty());
    EXPECT_EQ(spy.allocated, 0u);
    // A compute-only queue has these stages.
    EXPECT_EQ(spy.stages, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT |
                              VK_PIPELINE_STAGE_TRANSFER_BIT | VK_PIPELINE_STAGE_HOST_BIT);
}

TEST_F(Engine, ViewsAndFramesInFlightKeepTheirOwnSettings) {
    render(colour, depth, dof);
    const host::Processor& images = processor_for(size, size);
    Context context;
    host::expect_ok(context.create(config));
    const auto settings = [&](size_t record) {
        Dof own = dof;
        own.infinity_radius = 3 * float(record + 1);
        own.squeeze = 1 + float(record % 2);
        return own;
    };
    std::vector<host::Texture> outputs;
    while (outputs.size() < 6)
        outputs.emplace_back(device(), extent, rgba32f, VK_IMAGE_USAGE_STORAGE_BIT);
    device().run([&](VkCommandBuffer commands) {
        for (size_t record = 0; record < outputs.size(); ++record)
            host::expect_ok(
                context.record(host::frame_for(commands, record / 2, images.colour(), images.depth(), outputs[record]),
                               settings(record)));
    });
    for (size_t record = 0; record < outputs.size(); ++record) {
        io::Image result(size, size);
        outputs[record].download(std::as_writable_bytes(std::span(result.values)));
        EXPECT_TRUE(result.values == render(colour, depth, settings(record)).values) << record;
    }
}

TEST_F(Engine, ContextsRunOnSeveralThreads) {
    const io::Image expected = render(colour, depth, dof);
    std::vector<std::future<io::Image>> threads(3);
    for (std::future<io::Image>& thread : threads)
        thread = std::async(std::launch::async, [&] {
            host::Processor processor(device(), extent, PHASOR_FEATURE_DOF, dof.quality);
            processor.load(depth);
            return processor.apply(colour, dof);
        });
    for (std::future<io::Image>& thread : threads)
        EXPECT_TRUE(thread.get().values == expected.values);
}

TEST(SlowStress, TwoThousandRandomFramesCreateNothing) {
    host::Processor& images = processor_for(size, size);
    images.load(io::Image(size, size, 1));
    images.load(random_radii(size, size, 10, 1));
    Config config = host::config_for(device(), extent);
    config.features = PHASOR_FEATURE_DOF | PHASOR_FEATURE_BLUR;
    config.max_quality = PHASOR_QUALITY_HIGH;
    config.output_format = rgba32f;
    config.get_instance_proc_addr = spying_loader;
    const Spy& spy = start_spying();
    Context context;
    host::expect_ok(context.create(config));
    const int calls = spy.calls;
    std::array flight{host::Commands(device()), host::Commands(device()), host::Commands(device())};
    std::mt19937 generator(11);
    const auto random = [&](float low, float high) { return std::uniform_real_distribution(low, high)(generator); };
    Kernel kernel;
    Dof dof;
    dof.kernel = &kernel;
    constexpr uint64_t stretch = 250;
    std::vector<double> growths;
    double heap = 0;
    for (uint64_t number = 0; number < 2000; ++number) {
        host::Commands& commands = flight[number % flight.size()];
        Frame frame = host::frame_for(commands.begin(), number, images.colour(), images.depth(), images.output());
        frame.viewport.extent = {uint32_t(random(1, size)), uint32_t(random(1, size))};
        if (generator() % 8 == 0) {
            host::expect_ok(
                phasor_kernel_builtin(phasor_family(generator() % 4), uint32_t(1 + generator() % 6), &kernel));
            dof.squeeze = random(0.25f, 4);
        }
        dof.quality = all_qualities[generator() % 3];
        dof.mode = phasor_mode(generator() % 3);
        dof.focus = random(0.1f, 10);
        dof.infinity_radius = std::exp2(random(-2, 8));
        dof.autofocus = generator() % 2;
        Blur blur;
        blur.kernel = &kernel;
        blur.radius = random(0, 60);
        host::expect_ok(number % 16 == 0 ? context.record(frame, blur) : context.record(frame, dof));
        commands.submit();
        if (number % stretch == 0) {
            const auto used = double(mallinfo2().uordblks);
            growths.push_back(used - std::exchange(heap, used));
        }
    }
    for (host::Commands& commands : flight)
        commands.wait();
    EXPECT_EQ(spy.calls, calls);
    // A driver may compile a pipeline when it first runs, however late that is. A leak grows in every stretch.
    EXPECT_LE(host::median({growths.begin() + 1, growths.end()}), 512 << 10) << testing::PrintToString(growths);
    io::Image result(size, size);
    images.result(result);
    EXPECT_NEAR(result.at(0, 0)[0], 1, 0.005);
}

} // namespace
} // namespace phasor::test::engine_tests
