#include "apps/d3d12/machine.h"

#include "apps/host/processor.h"

#include <cstring>
#include <sstream>
#include <stdexcept>

namespace phasor::d3d12_host {
namespace {

Resource create_resource(const Machine& machine, const D3D12_RESOURCE_DESC& description, D3D12_HEAP_TYPE type,
                         D3D12_RESOURCE_STATES state) {
    const D3D12_HEAP_PROPERTIES heap{type};
    Resource made;
    expect_done(machine.device()->CreateCommittedResource(&heap, D3D12_HEAP_FLAG_NONE, &description, state, nullptr,
                                                          IID_PPV_ARGS(made.GetAddressOf())));
    return made;
}

/// A buffer that holds a texture's rows.
struct Rows {
    explicit Rows(const Texture& texture) {
        const D3D12_RESOURCE_DESC description = texture.resource->GetDesc();
        texture.machine.device()->GetCopyableFootprints(&description, 0, 1, 0, &footprint, &count, &row_bytes, &bytes);
    }
    D3D12_PLACED_SUBRESOURCE_FOOTPRINT footprint{};
    UINT count = 0;
    UINT64 row_bytes = 0, bytes = 0;
};

void copy(const Texture& texture, const Rows& rows, const HostBuffer& buffer, D3D12_RESOURCE_STATES copying) {
    const D3D12_TEXTURE_COPY_LOCATION texels{texture.resource.Get()},
        bytes{buffer.resource.Get(), D3D12_TEXTURE_COPY_TYPE_PLACED_FOOTPRINT, {rows.footprint}};
    const bool is_upload = copying == D3D12_RESOURCE_STATE_COPY_DEST;
    texture.machine.run([&](Commands commands) {
        D3D12_RESOURCE_BARRIER barrier{.Transition = {texture.resource.Get(), 0, texture.state, copying}};
        commands->ResourceBarrier(1, &barrier);
        commands->CopyTextureRegion(is_upload ? &texels : &bytes, 0, 0, 0, is_upload ? &bytes : &texels, nullptr);
        std::swap(barrier.Transition.StateBefore, barrier.Transition.StateAfter);
        commands->ResourceBarrier(1, &barrier);
    });
}

} // namespace

void expect_done(HRESULT result) {
    if (SUCCEEDED(result))
        return;
    std::ostringstream message;
    message << "a call of Direct3D 12 failed with 0x" << std::hex << uint32_t(result);
    throw std::runtime_error(message.str());
}

Context create_context(const phasor_d3d12_config& config) {
    phasor_d3d12_context* made = nullptr;
    host::expect_ok(phasor_d3d12_create(&config, &made));
    return {made, phasor_d3d12_destroy};
}

Machine::Machine(IUnknown* adapter) {
    expect_done(D3D12CreateDevice(adapter, D3D_FEATURE_LEVEL_11_0, IID_PPV_ARGS(device_.GetAddressOf())));
    const D3D12_COMMAND_QUEUE_DESC direct{D3D12_COMMAND_LIST_TYPE_DIRECT}, compute{D3D12_COMMAND_LIST_TYPE_COMPUTE};
    expect_done(device()->CreateCommandQueue(&direct, IID_PPV_ARGS(direct_.GetAddressOf())));
    expect_done(device()->CreateCommandQueue(&compute, IID_PPV_ARGS(compute_.GetAddressOf())));
}

double Machine::milliseconds_per_tick() const {
    UINT64 per_second = 0;
    expect_done(direct_->GetTimestampFrequency(&per_second));
    return 1000 / double(per_second);
}

void Machine::run(const std::function<void(Commands)>& record, D3D12_COMMAND_LIST_TYPE type) const {
    ID3D12CommandQueue* const queue = type == D3D12_COMMAND_LIST_TYPE_DIRECT ? direct_.Get() : compute_.Get();
    ComPtr<ID3D12CommandAllocator> allocator;
    ComPtr<ID3D12GraphicsCommandList> commands;
    ComPtr<ID3D12Fence> fence;
    expect_done(device()->CreateCommandAllocator(type, IID_PPV_ARGS(allocator.GetAddressOf())));
    expect_done(device()->CreateCommandList(0, type, allocator.Get(), nullptr, IID_PPV_ARGS(commands.GetAddressOf())));
    expect_done(device()->CreateFence(0, D3D12_FENCE_FLAG_NONE, IID_PPV_ARGS(fence.GetAddressOf())));
    record(commands.Get());
    expect_done(commands->Close());
    ID3D12CommandList* const list = commands.Get();
    queue->ExecuteCommandLists(1, &list);
    expect_done(queue->Signal(fence.Get(), 1));
    expect_done(fence->SetEventOnCompletion(1, nullptr));
    expect_done(device()->GetDeviceRemovedReason());
}

HostBuffer::HostBuffer(const Machine& machine, uint64_t size, D3D12_HEAP_TYPE type)
    : resource(create_resource(
          machine,
          {D3D12_RESOURCE_DIMENSION_BUFFER,
           0,
           size,
           1,
           1,
           1,
           DXGI_FORMAT_UNKNOWN,
           {1, 0},
           D3D12_TEXTURE_LAYOUT_ROW_MAJOR},
          type, type == D3D12_HEAP_TYPE_UPLOAD ? D3D12_RESOURCE_STATE_GENERIC_READ : D3D12_RESOURCE_STATE_COPY_DEST)) {
    expect_done(resource->Map(0, nullptr, reinterpret_cast<void**>(&bytes)));
}

Texture::Texture(const Machine& on, phasor_extent size, DXGI_FORMAT format, D3D12_RESOURCE_STATES resting,
                 D3D12_RESOURCE_FLAGS flags, UINT samples)
    : machine(on), extent(size), state(resting), resource(create_resource(machine,
                                                                          {D3D12_RESOURCE_DIMENSION_TEXTURE2D,
                                                                           0,
                                                                           size.width,
                                                                           size.height,
                                                                           1,
                                                                           1,
                                                                           format,
                                                                           {samples, 0},
                                                                           D3D12_TEXTURE_LAYOUT_UNKNOWN,
                                                                           flags},
                                                                          D3D12_HEAP_TYPE_DEFAULT, resting)) {}

void Texture::upload(std::span<const float> values) const {
    const Rows rows(*this);
    const HostBuffer buffer(machine, rows.bytes, D3D12_HEAP_TYPE_UPLOAD);
    for (size_t y = 0; y < rows.count; ++y)
        std::memcpy(buffer.bytes + y * rows.footprint.Footprint.RowPitch, &values[y * values.size() / rows.count],
                    rows.row_bytes);
    copy(*this, rows, buffer, D3D12_RESOURCE_STATE_COPY_DEST);
}

std::vector<float> Texture::download() const {
    const Rows rows(*this);
    const HostBuffer buffer(machine, rows.bytes, D3D12_HEAP_TYPE_READBACK);
    copy(*this, rows, buffer, D3D12_RESOURCE_STATE_COPY_SOURCE);
    std::vector<float> values(rows.count * rows.row_bytes / sizeof(float));
    for (size_t y = 0; y < rows.count; ++y)
        std::memcpy(&values[y * values.size() / rows.count], buffer.bytes + y * rows.footprint.Footprint.RowPitch,
                    rows.row_bytes);
    return values;
}

void Texture::draw_depth(std::span<const float> values) const {
    const D3D12_DESCRIPTOR_HEAP_DESC description{D3D12_DESCRIPTOR_HEAP_TYPE_DSV, 1};
    ComPtr<ID3D12DescriptorHeap> heap;
    expect_done(machine.device()->CreateDescriptorHeap(&description, IID_PPV_ARGS(heap.GetAddressOf())));
    const D3D12_CPU_DESCRIPTOR_HANDLE view = heap->GetCPUDescriptorHandleForHeapStart();
    const D3D12_DEPTH_STENCIL_VIEW_DESC as_depth{DXGI_FORMAT_D32_FLOAT, resource->GetDesc().SampleDesc.Count > 1
                                                                            ? D3D12_DSV_DIMENSION_TEXTURE2DMS
                                                                            : D3D12_DSV_DIMENSION_TEXTURE2D};
    machine.device()->CreateDepthStencilView(resource.Get(), &as_depth, view);
    machine.run([&](Commands commands) {
        for (size_t i = 0; i < values.size(); ++i) {
            const auto x = LONG(i % extent.width), y = LONG(i / extent.width);
            const D3D12_RECT rest_of_row{x, y, LONG(extent.width), y + 1};
            if (x == 0 || values[i] != values[i - 1])
                commands->ClearDepthStencilView(view, D3D12_CLEAR_FLAG_DEPTH, values[i], 0, 1, &rest_of_row);
        }
    });
}

} // namespace phasor::d3d12_host
