@tool
extends RefCounted
## A plan's images and buffers on the device.

## As in phasor_resource_kind.
enum Kind { IMAGE, SAMPLER, BUFFER, CONSTANTS, LISTS, STATE }

const Owner := preload("owner.gd")
## Resources before this one are the caller's images.
const FIRST_OWN: int = 5
## Those that a plan's own images can have, by their numbers in phasor_format.
const FORMATS: Dictionary[int, RenderingDevice.DataFormat] = {
	0: RenderingDevice.DATA_FORMAT_R8G8B8A8_UNORM,
	7: RenderingDevice.DATA_FORMAT_R16G16B16A16_SFLOAT,
	8: RenderingDevice.DATA_FORMAT_R32G32B32A32_SFLOAT,
	9: RenderingDevice.DATA_FORMAT_R16G16B16A16_UINT,
	10: RenderingDevice.DATA_FORMAT_R16G16B16A16_SINT,
	12: RenderingDevice.DATA_FORMAT_R32G32_UINT,
	13: RenderingDevice.DATA_FORMAT_R32G32_SFLOAT,
	14: RenderingDevice.DATA_FORMAT_R32_UINT,
	15: RenderingDevice.DATA_FORMAT_R32_SFLOAT,
}
const HALVES := RenderingDevice.DATA_FORMAT_R16G16B16A16_SFLOAT
const ONE_FLOAT := RenderingDevice.DATA_FORMAT_R32_SFLOAT
## A struct in a buffer is rounded up to this.
const STRUCT_BYTES: int = 16

## By their numbers in the plan.
var objects: Dictionary[int, RID] = {}
var cleared_bytes: Dictionary[int, int] = {}
## Godot notes only a buffer's first use in a compute list. A pass that is dispatched from a list which it also binds
## would get no barrier for the dispatch. So each list has a twin, which is only copied to and dispatched from.
var twins: Dictionary[int, RID] = {}
## False if the device had too little memory.
var is_whole: bool = true

var _device: RenderingDevice = RenderingServer.get_rendering_device()
var _owner := Owner.new()
var _state_bytes: Dictionary[int, int] = {}


func _init(planned: Array) -> void:
	for resource: Dictionary in planned:
		var id: int = resource.id
		objects[id] = _create(resource)
		cleared_bytes[id] = resource.cleared_bytes


## Copies what lasts from frame to frame, which is the autofocus, from the `objects` of an earlier plan.
func inherit_state(earlier: Dictionary[int, RID]) -> void:
	for id: int in _state_bytes:
		_device.buffer_copy(earlier[id], objects[id], 0, 0, _state_bytes[id])


## With no slices, it is not an array.
func create_image(format: RenderingDevice.DataFormat, size: Vector2i, slices: int = 0) -> RID:
	var description := RDTextureFormat.new()
	description.format = format
	description.width = size.x
	description.height = size.y
	description.array_layers = maxi(slices, 1)
	description.texture_type = RenderingDevice.TEXTURE_TYPE_2D_ARRAY if slices > 0 else RenderingDevice.TEXTURE_TYPE_2D
	description.usage_bits = RenderingDevice.TEXTURE_USAGE_SAMPLING_BIT | RenderingDevice.TEXTURE_USAGE_STORAGE_BIT
	return _keep(_device.texture_create(description, RDTextureView.new()))


func _create(resource: Dictionary) -> RID:
	var kind: Kind = resource.kind
	var exact_bytes: int = resource.bytes
	var bytes: int = ceili(exact_bytes / float(STRUCT_BYTES)) * STRUCT_BYTES
	match kind:
		Kind.IMAGE:
			var size := Vector2i()
			size.x = resource.width
			size.y = resource.height
			var slices: int = resource.slices
			return create_image(FORMATS[resource.format], size, slices)
		Kind.SAMPLER:
			var state := RDSamplerState.new()
			state.mag_filter = RenderingDevice.SAMPLER_FILTER_LINEAR
			state.min_filter = RenderingDevice.SAMPLER_FILTER_LINEAR
			return _keep(_device.sampler_create(state))
		Kind.CONSTANTS:
			return _keep(_device.uniform_buffer_create(bytes))
		Kind.LISTS:
			var usage := RenderingDevice.STORAGE_BUFFER_USAGE_DISPATCH_INDIRECT
			var header_bytes: int = resource.cleared_bytes
			twins[resource.id] = _keep(_device.storage_buffer_create(header_bytes, PackedByteArray(), usage))
		Kind.STATE:
			var zeros := PackedByteArray()
			zeros.resize(bytes)
			_state_bytes[resource.id] = bytes
			return _keep(_device.storage_buffer_create(bytes, zeros))
	return _keep(_device.storage_buffer_create(bytes))


func _keep(object: RID) -> RID:
	is_whole = is_whole and object.is_valid()
	return _owner.own(object)
