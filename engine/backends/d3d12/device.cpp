#include "backends/d3d12/device.h"

#include <array>

namespace phasor::d3d12 {
namespace {

std::string name_of(HRESULT result) {
    constexpr std::array<std::pair<HRESULT, const char*>, 7> names{
        {{DXGI_ERROR_DEVICE_HUNG, "DXGI_ERROR_DEVICE_HUNG"},
         {DXGI_ERROR_DEVICE_REMOVED, "DXGI_ERROR_DEVICE_REMOVED"},
         {DXGI_ERROR_DEVICE_RESET, "DXGI_ERROR_DEVICE_RESET"},
         {DXGI_ERROR_DRIVER_INTERNAL_ERROR, "DXGI_ERROR_DRIVER_INTERNAL_ERROR"},
         {DXGI_ERROR_INVALID_CALL, "DXGI_ERROR_INVALID_CALL"},
         {E_OUTOFMEMORY, "E_OUTOFMEMORY"},
         {E_INVALIDARG, "E_INVALIDARG"}}};
    for (const auto& [known, name] : names)
        if (known == result)
            return name;
    std::array<char, 16> number{};
    std::snprintf(number.data(), number.size(), "0x%08x", unsigned(result));
    return number.data();
}

} // namespace

void check(ID3D12Device* device, HRESULT result, const char* what) {
    if (SUCCEEDED(result))
        return;
    if (const HRESULT reason = device->GetDeviceRemovedReason(); FAILED(reason))
        throw Error(PHASOR_ERROR_DEVICE_LOST, "the device was removed, with " + name_of(reason));
    throw Error(result == E_OUTOFMEMORY ? PHASOR_ERROR_OUT_OF_MEMORY : PHASOR_ERROR_GRAPHICS_API,
                std::string(what) + " failed with " + name_of(result));
}

Memory::~Memory() {
    for (const phasor_d3d12_allocation& block : blocks_)
        if (block.heap && config_.free)
            config_.free(config_.allocator_user, &block);
        else if (block.heap)
            block.heap->Release();
}

D3D12_RESOURCE_ALLOCATION_INFO Memory::needs_of(const D3D12_RESOURCE_DESC& description) const {
    const D3D12_RESOURCE_ALLOCATION_INFO needs = config_.device->GetResourceAllocationInfo(0, 1, &description);
    if (needs.SizeInBytes == UINT64_MAX)
        throw Error(PHASOR_ERROR_UNSUPPORTED, "max_extent asks for a resource that is too large for the device");
    return needs;
}

phasor_d3d12_allocation Memory::allocate(D3D12_RESOURCE_ALLOCATION_INFO needs, D3D12_HEAP_TYPE type,
                                         D3D12_HEAP_FLAGS flags) {
    needs.SizeInBytes = (needs.SizeInBytes + needs.Alignment - 1) / needs.Alignment * needs.Alignment;
    bytes_ += needs.SizeInBytes;
    if (is_measuring())
        return {};
    phasor_d3d12_allocation& kept = blocks_.emplace_back();
    phasor_d3d12_allocation block{};
    if (config_.allocate) {
        check(config_.device, config_.allocate(config_.allocator_user, &needs, type, flags, &block), "your allocator");
        require(block.heap, "your allocator gave no heap");
    } else {
        const D3D12_HEAP_DESC heap{needs.SizeInBytes, {.Type = type}, needs.Alignment, flags};
        check(config_.device, config_.device->CreateHeap(&heap, IID_PPV_ARGS(&block.heap)), "CreateHeap");
    }
    return kept = block;
}

ComPtr<ID3D12Resource> Memory::place(const phasor_d3d12_allocation& block, uint64_t offset,
                                     const D3D12_RESOURCE_DESC& description, D3D12_RESOURCE_STATES state) const {
    ComPtr<ID3D12Resource> resource;
    if (!is_measuring())
        check(config_.device,
              config_.device->CreatePlacedResource(block.heap, block.offset + offset, &description, state, nullptr,
                                                   IID_PPV_ARGS(resource.GetAddressOf())),
              "CreatePlacedResource");
    return resource;
}

ComPtr<ID3D12Resource> Memory::create_buffer(uint64_t bytes, D3D12_HEAP_TYPE type, D3D12_RESOURCE_FLAGS flags) {
    const D3D12_RESOURCE_DESC description = describe_buffer(bytes, flags);
    return place(allocate(needs_of(description), type, D3D12_HEAP_FLAG_ALLOW_ONLY_BUFFERS), 0, description,
                 type == D3D12_HEAP_TYPE_UPLOAD ? D3D12_RESOURCE_STATE_GENERIC_READ : D3D12_RESOURCE_STATE_COMMON);
}

D3D12_RESOURCE_DESC describe_buffer(uint64_t bytes, D3D12_RESOURCE_FLAGS flags) {
    return {.Dimension = D3D12_RESOURCE_DIMENSION_BUFFER,
            .Width = bytes,
            .Height = 1,
            .DepthOrArraySize = 1,
            .MipLevels = 1,
            .SampleDesc = {1, 0},
            .Layout = D3D12_TEXTURE_LAYOUT_ROW_MAJOR,
            .Flags = flags};
}

std::byte* map(ID3D12Device* device, ID3D12Resource* buffer) {
    void* mapped = nullptr;
    const D3D12_RANGE nothing_read{};
    check(device, buffer->Map(0, &nothing_read, &mapped), "Map");
    return static_cast<std::byte*>(mapped);
}

} // namespace phasor::d3d12
