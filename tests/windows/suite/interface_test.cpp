// What <phasor/d3d12.h> promises an engine, beside the picture.
#include "windows/suite/stage.h"

namespace phasor::test::interface_tests {
namespace {

using testing::HasSubstr;

std::string error_of(phasor_result result) {
    return result != PHASOR_OK ? phasor_last_error() : "it succeeded";
}

/// Each object holds the device, so this counts them.
ULONG holders_of_device() {
    device()->AddRef();
    return device()->Release();
}

struct Interface : testing::Test, Stage {
    Interface() : Stage("plain") {}

    void TearDown() override {
        spy.failing_creation.reset();
        spy.is_device_removed = false;
        EXPECT_EQ(holders_of_device(), holders) << "something has leaked";
    }

    const ULONG holders = holders_of_device();
};

TEST_F(Interface, RecordsOnAComputeListAndCreatesNothing) {
    config.features &= ~PHASOR_FEATURE_COMPILE_ON_USE;
    expect_agreement(render(create_context(config), D3D12_COMMAND_LIST_TYPE_COMPUTE), given);
    EXPECT_EQ(creations_while_recording, 0);
}

TEST_F(Interface, WritesInPlaceAndSurvivesAResize) {
    config.features |= PHASOR_FEATURE_COPY_OUT;
    config.max_extent = {8, 8};
    const Context context = create_context(config);
    expect_ok(phasor_d3d12_resize(context.get(), given.head.extent));
    spy.failing_creation = spy.creations + 3;
    EXPECT_EQ(phasor_d3d12_resize(context.get(), {500, 500}), PHASOR_ERROR_OUT_OF_MEMORY);
    frame.output = frame.colour;
    render(context);
    expect_agreement(colour.download(), given);
}

TEST_F(Interface, TheUniformBlurSpreadsAPointOverItsDisc) {
    constexpr size_t x = 80, y = 45;
    const auto red_at = [&](size_t column) { return 4 * (y * given.head.extent.width + column); };
    std::vector<float> point(given.colour.size());
    point[red_at(x)] = 1000;
    colour.upload(point);
    config.features = PHASOR_FEATURE_BLUR | PHASOR_FEATURE_COMPILE_ON_USE;
    const Context context = create_context(config);
    PHASOR_DEFAULTS(phasor_blur, blur);
    blur.radius = 20;
    spy.events.clear();
    machine().run([&](Commands commands) {
        frame.command_list = commands;
        expect_ok(phasor_d3d12_record_blur(context.get(), &frame, &blur));
    });
    EXPECT_EQ(find_hazard(spy.events), "");
    const std::vector<float> disc = output.download();
    EXPECT_NEAR(disc[red_at(x + 10)], 1000 / (3.1416 * 20 * 20), 0.08);
    EXPECT_NEAR(disc[red_at(x + 30)], 0, 0.08);
}

TEST_F(Interface, EachPassHasALabelAndATimestamp) {
    config.features |= PHASOR_FEATURE_LABELS;
    const D3D12_QUERY_HEAP_DESC description{D3D12_QUERY_HEAP_TYPE_TIMESTAMP, PHASOR_MAX_PASSES + 3};
    ComPtr<ID3D12QueryHeap> queries;
    expect_done(device()->CreateQueryHeap(&description, IID_PPV_ARGS(queries.GetAddressOf())));
    PHASOR_DEFAULTS(phasor_report, report);
    frame.report = &report;
    frame.timestamps = queries.Get();
    frame.first_timestamp = 2;
    spy.labels.clear();
    render(create_context(config));
    ASSERT_GT(report.pass_count, 5u);
    EXPECT_EQ(spy.labels, std::vector<std::string>(report.pass_names, report.pass_names + report.pass_count));
    EXPECT_EQ(spy.open_labels, 0);

    const HostBuffer results(machine(), description.Count * sizeof(uint64_t), D3D12_HEAP_TYPE_READBACK);
    machine().run([&](Commands commands) {
        commands->ResolveQueryData(queries.Get(), D3D12_QUERY_TYPE_TIMESTAMP, 2, report.pass_count + 1,
                                   results.resource.Get(), 0);
    });
    const std::span ticks(reinterpret_cast<const uint64_t*>(results.bytes), report.pass_count + 1);
    EXPECT_GT(ticks.front(), 0u);
    EXPECT_TRUE(std::is_sorted(ticks.begin(), ticks.end()));
}

TEST_F(Interface, TheCallersAllocatorGivesTheMemoryAndGetsItBack) {
    struct Books {
        uint64_t bytes = 0;
        int blocks = 0;
    } books;
    config.allocator_user = &books;
    config.allocate = [](void* user, const D3D12_RESOURCE_ALLOCATION_INFO* needs, D3D12_HEAP_TYPE type,
                         D3D12_HEAP_FLAGS flags, phasor_d3d12_allocation* block) {
        static_cast<Books*>(user)->bytes += needs->SizeInBytes;
        ++static_cast<Books*>(user)->blocks;
        block->offset = needs->Alignment;
        const D3D12_HEAP_DESC heap{block->offset + needs->SizeInBytes, {type}, needs->Alignment, flags};
        return device()->CreateHeap(&heap, IID_PPV_ARGS(&block->heap));
    };
    config.free = [](void* user, const phasor_d3d12_allocation* block) {
        --static_cast<Books*>(user)->blocks;
        block->heap->Release();
    };
    uint64_t foretold = 0;
    expect_ok(phasor_d3d12_query_memory(&config, &foretold));
    EXPECT_EQ(books.blocks, 0);
    expect_agreement(render(create_context(config)), given);
    EXPECT_EQ(books.bytes, foretold);
    EXPECT_EQ(books.blocks, 0);
}

TEST_F(Interface, EachCreationMayFail) {
    const int before = spy.creations;
    create_context(config);
    for (int failing = spy.creations - before; failing > 0; --failing) {
        spy.failing_creation = spy.creations + failing;
        phasor_d3d12_context* made = nullptr;
        EXPECT_EQ(phasor_d3d12_create(&config, &made), PHASOR_ERROR_OUT_OF_MEMORY) << failing;
        EXPECT_THAT(phasor_last_error(), HasSubstr("E_OUTOFMEMORY"));
        EXPECT_EQ(made, nullptr);
    }
}

TEST_F(Interface, ABadConfigIsRefusedByName) {
    const auto error_with = [&](auto change) {
        phasor_d3d12_config bad = config;
        change(bad);
        phasor_d3d12_context* made = nullptr;
        return error_of(phasor_d3d12_create(&bad, &made));
    };
    EXPECT_THAT(error_with([](auto& bad) { bad.device = nullptr; }), HasSubstr("device is null"));
    EXPECT_THAT(error_with([](auto& bad) { bad.struct_size = 8; }), HasSubstr("struct_size"));
    EXPECT_THAT(error_with([](auto& bad) { bad.max_extent = {}; }), HasSubstr("max_extent"));
    EXPECT_THAT(error_with([](auto& bad) { bad.frames_in_flight = 0; }), HasSubstr("frames_in_flight"));
    EXPECT_THAT(error_with([](auto& bad) { bad.output_format = DXGI_FORMAT_BC1_UNORM; }), HasSubstr("output_format"));
    EXPECT_THAT(error_with([](auto& bad) { bad.depth_samples = 8; }), HasSubstr("PHASOR_D3D12_DEPTH_SAMPLES"));
}

TEST_F(Interface, ABadFrameOrARemovedDeviceIsRefusedByNameAndRecordsNothing) {
    const Context context = create_context(config);
    spy.events.clear();
    machine().run([&](Commands commands) {
        frame.command_list = commands;
        const auto error_with = [&](auto change) {
            phasor_d3d12_frame bad = frame;
            change(bad);
            return error_of(phasor_d3d12_record_dof(context.get(), &bad, &given.head.dof));
        };
        EXPECT_THAT(error_with([](auto& bad) { bad.command_list = nullptr; }), HasSubstr("command_list"));
        EXPECT_THAT(error_with([](auto& bad) { bad.depth.resource = nullptr; }), HasSubstr("depth.resource"));
        EXPECT_THAT(error_with([](auto& bad) { bad.viewport.offset.x = 1; }), HasSubstr("viewport"));
        EXPECT_THAT(error_with([](auto& bad) { bad.colour = bad.output; }), HasSubstr("also an input"));
        EXPECT_THAT(error_with([&](auto& bad) { bad.output = sheet.image(); }), HasSubstr("ALLOW_UNORDERED_ACCESS"));
        spy.is_device_removed = true;
        EXPECT_THAT(error_with([](auto&) {}), HasSubstr("removed, with DXGI_ERROR_DEVICE_HUNG"));
        EXPECT_EQ(phasor_d3d12_resize(context.get(), {64, 64}), PHASOR_ERROR_DEVICE_LOST);
        spy.is_device_removed = false;
    });
    EXPECT_TRUE(spy.events.empty());
}

} // namespace
} // namespace phasor::test::interface_tests
