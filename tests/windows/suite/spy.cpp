// With these the headers declare each table of functions as a struct, and define the interfaces' ids.
#define CINTERFACE
#define INITGUID
#include "windows/suite/spy.h"

#include <utility>

namespace phasor::test {

Spy spy;

namespace {

using List = ID3D12GraphicsCommandList;
using Handle = D3D12_CPU_DESCRIPTOR_HANDLE;

ID3D12DeviceVtbl real_device;
ID3D12GraphicsCommandListVtbl real_list;

std::map<SIZE_T, Use> descriptors;
std::map<D3D12_GPU_VIRTUAL_ADDRESS, ID3D12Resource*> buffers;
std::map<void*, UINT> table_lengths;
UINT descriptor_bytes;

struct {
    /// Takes a descriptor's address on the device to that on the host.
    uint64_t to_host;
    UINT length;
    SIZE_T table;
} bound;

template <typename Table>
Table& writable(const Table* table) {
    DWORD before = 0;
    VirtualProtect(const_cast<Table*>(table), sizeof(Table), PAGE_READWRITE, &before);
    return *const_cast<Table*>(table);
}

template <auto function, typename... Arguments>
HRESULT create(ID3D12Device* device, Arguments... arguments) {
    return ++spy.creations == spy.failing_creation ? E_OUTOFMEMORY : (real_device.*function)(device, arguments...);
}

void note_resource(ID3D12Device* device, void* made, const D3D12_RESOURCE_DESC* description, Created created) {
    auto* resource = static_cast<ID3D12Resource*>(made);
    D3D12_RESOURCE_ALLOCATION_INFO needs{};
    real_device.GetResourceAllocationInfo(device, &needs, 0, 1, description);
    created.bytes = needs.SizeInBytes;
    spy.resources[resource] = created;
    if (description->Dimension == D3D12_RESOURCE_DIMENSION_BUFFER)
        buffers[resource->lpVtbl->GetGPUVirtualAddress(resource)] = resource;
}

void note_root_signature(void* root, const void* blob, SIZE_T bytes) {
    ID3D12RootSignatureDeserializer* reader = nullptr;
    D3D12CreateRootSignatureDeserializer(blob, bytes, IID_ID3D12RootSignatureDeserializer,
                                         reinterpret_cast<void**>(&reader));
    const D3D12_ROOT_DESCRIPTOR_TABLE& table =
        reader->lpVtbl->GetRootSignatureDesc(reader)->pParameters[0].DescriptorTable;
    UINT& length = table_lengths[root] = 0;
    for (UINT i = 0; i < table.NumDescriptorRanges; ++i)
        length += table.pDescriptorRanges[i].NumDescriptors;
    reader->lpVtbl->Release(reader);
}

void note_dispatch(std::vector<Use> uses) {
    for (UINT i = 0; i < bound.length; ++i)
        if (const Use& use = descriptors.at(bound.table + i * descriptor_bytes); use.resource)
            uses.push_back(use);
    spy.events.emplace_back(Work{true, uses});
}

void note_copy(ID3D12Resource* to, ID3D12Resource* from) {
    spy.events.emplace_back(
        Work{false, {{to, D3D12_RESOURCE_STATE_COPY_DEST}, {from, D3D12_RESOURCE_STATE_COPY_SOURCE}}});
}

void watch_creations(ID3D12DeviceVtbl& table) {
    using Real = ID3D12DeviceVtbl;
    table.CreateHeap = create<&Real::CreateHeap, const D3D12_HEAP_DESC*, REFIID, void**>;
    table.CreateDescriptorHeap = create<&Real::CreateDescriptorHeap, const D3D12_DESCRIPTOR_HEAP_DESC*, REFIID, void**>;
    table.CreateComputePipelineState =
        create<&Real::CreateComputePipelineState, const D3D12_COMPUTE_PIPELINE_STATE_DESC*, REFIID, void**>;
    table.CreateCommandSignature = create<&Real::CreateCommandSignature, const D3D12_COMMAND_SIGNATURE_DESC*,
                                          ID3D12RootSignature*, REFIID, void**>;
    table.CreateRootSignature = [](ID3D12Device* device, UINT node, const void* blob, SIZE_T bytes, REFIID id,
                                   void** made) {
        const HRESULT result = create<&Real::CreateRootSignature>(device, node, blob, bytes, id, made);
        if (SUCCEEDED(result))
            note_root_signature(*made, blob, bytes);
        return result;
    };
    table.CreatePlacedResource = [](ID3D12Device* device, ID3D12Heap* heap, UINT64 offset,
                                    const D3D12_RESOURCE_DESC* description, D3D12_RESOURCE_STATES state,
                                    const D3D12_CLEAR_VALUE* clear, REFIID id, void** made) {
        const HRESULT result =
            create<&Real::CreatePlacedResource>(device, heap, offset, description, state, clear, id, made);
        if (SUCCEEDED(result))
            note_resource(device, *made, description, {.state = state, .heap = heap, .offset = offset});
        return result;
    };
    table.CreateCommittedResource = [](ID3D12Device* device, const D3D12_HEAP_PROPERTIES* heap, D3D12_HEAP_FLAGS flags,
                                       const D3D12_RESOURCE_DESC* description, D3D12_RESOURCE_STATES state,
                                       const D3D12_CLEAR_VALUE* clear, REFIID id, void** made) {
        const HRESULT result =
            create<&Real::CreateCommittedResource>(device, heap, flags, description, state, clear, id, made);
        if (SUCCEEDED(result))
            note_resource(device, *made, description, {.state = state});
        return result;
    };
    table.GetDeviceRemovedReason = [](ID3D12Device* device) {
        return spy.is_device_removed ? DXGI_ERROR_DEVICE_HUNG : real_device.GetDeviceRemovedReason(device);
    };
}

void watch_views(ID3D12DeviceVtbl& table) {
    table.CreateShaderResourceView = [](ID3D12Device* device, ID3D12Resource* resource,
                                        const D3D12_SHADER_RESOURCE_VIEW_DESC* view, Handle to) {
        descriptors[to.ptr] = {resource, D3D12_RESOURCE_STATE_NON_PIXEL_SHADER_RESOURCE};
        real_device.CreateShaderResourceView(device, resource, view, to);
    };
    table.CreateUnorderedAccessView = [](ID3D12Device* device, ID3D12Resource* resource, ID3D12Resource* counter,
                                         const D3D12_UNORDERED_ACCESS_VIEW_DESC* view, Handle to) {
        descriptors[to.ptr] = {resource, D3D12_RESOURCE_STATE_UNORDERED_ACCESS};
        real_device.CreateUnorderedAccessView(device, resource, counter, view, to);
    };
    table.CreateConstantBufferView = [](ID3D12Device* device, const D3D12_CONSTANT_BUFFER_VIEW_DESC* view, Handle to) {
        descriptors[to.ptr] = {buffers.at(view->BufferLocation), D3D12_RESOURCE_STATE_VERTEX_AND_CONSTANT_BUFFER};
        real_device.CreateConstantBufferView(device, view, to);
    };
}

void watch_bindings(ID3D12GraphicsCommandListVtbl& table) {
    table.SetDescriptorHeaps = [](List* list, UINT count, ID3D12DescriptorHeap* const* heaps) {
        Handle on_host{};
        D3D12_GPU_DESCRIPTOR_HANDLE on_device{};
        heaps[0]->lpVtbl->GetCPUDescriptorHandleForHeapStart(heaps[0], &on_host);
        heaps[0]->lpVtbl->GetGPUDescriptorHandleForHeapStart(heaps[0], &on_device);
        bound.to_host = on_host.ptr - on_device.ptr;
        real_list.SetDescriptorHeaps(list, count, heaps);
    };
    table.SetComputeRootSignature = [](List* list, ID3D12RootSignature* root) {
        bound.length = table_lengths.at(root);
        real_list.SetComputeRootSignature(list, root);
    };
    table.SetComputeRootDescriptorTable = [](List* list, UINT index, D3D12_GPU_DESCRIPTOR_HANDLE first) {
        bound.table = first.ptr + bound.to_host;
        real_list.SetComputeRootDescriptorTable(list, index, first);
    };
}

void watch_commands(ID3D12GraphicsCommandListVtbl& table) {
    table.Dispatch = [](List* list, UINT x, UINT y, UINT z) {
        note_dispatch({});
        real_list.Dispatch(list, x, y, z);
    };
    table.ExecuteIndirect = [](List* list, ID3D12CommandSignature* signature, UINT most, ID3D12Resource* arguments,
                               UINT64 offset, ID3D12Resource* count, UINT64 count_offset) {
        note_dispatch({{arguments, D3D12_RESOURCE_STATE_INDIRECT_ARGUMENT}});
        real_list.ExecuteIndirect(list, signature, most, arguments, offset, count, count_offset);
    };
    table.CopyBufferRegion = [](List* list, ID3D12Resource* to, UINT64 at, ID3D12Resource* from, UINT64 start,
                                UINT64 bytes) {
        note_copy(to, from);
        real_list.CopyBufferRegion(list, to, at, from, start, bytes);
    };
    table.CopyTextureRegion = [](List* list, const D3D12_TEXTURE_COPY_LOCATION* to, UINT x, UINT y, UINT z,
                                 const D3D12_TEXTURE_COPY_LOCATION* from, const D3D12_BOX* part) {
        note_copy(to->pResource, from->pResource);
        real_list.CopyTextureRegion(list, to, x, y, z, from, part);
    };
    table.ClearUnorderedAccessViewUint = [](List* list, D3D12_GPU_DESCRIPTOR_HANDLE on_device, Handle on_host,
                                            ID3D12Resource* resource, const UINT* values, UINT count,
                                            const D3D12_RECT* parts) {
        spy.events.emplace_back(Work{false, {{resource, D3D12_RESOURCE_STATE_UNORDERED_ACCESS}}});
        real_list.ClearUnorderedAccessViewUint(list, on_device, on_host, resource, values, count, parts);
    };
    table.ResourceBarrier = [](List* list, UINT count, const D3D12_RESOURCE_BARRIER* barriers) {
        spy.events.emplace_back(Barriers(barriers, barriers + count));
        real_list.ResourceBarrier(list, count, barriers);
    };
    table.BeginEvent = [](List*, UINT, const void* text, UINT) {
        spy.labels.emplace_back(static_cast<const char*>(text));
        ++spy.open_labels;
    };
    table.EndEvent = [](List*) { --spy.open_labels; };
}

} // namespace

void spy_on(ID3D12Device* device) {
    real_device = *device->lpVtbl;
    descriptor_bytes = real_device.GetDescriptorHandleIncrementSize(device, D3D12_DESCRIPTOR_HEAP_TYPE_CBV_SRV_UAV);
    watch_creations(writable(device->lpVtbl));
    watch_views(writable(device->lpVtbl));
}

void spy_on(List* commands) {
    real_list = *commands->lpVtbl;
    watch_bindings(writable(commands->lpVtbl));
    watch_commands(writable(commands->lpVtbl));
}

} // namespace phasor::test
