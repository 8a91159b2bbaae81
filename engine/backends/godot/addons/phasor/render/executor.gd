@tool
extends RefCounted
## Runs planned frames of one size. The RenderingDevice derives the barriers, between one compute list and the next.

const Core := preload("core.gd")
const Pipelines := preload("pipelines.gd")
const Resources := preload("resources.gd")
## In the order of phasor_binding_type.
const UNIFORM_TYPES: Array[RenderingDevice.UniformType] = [
	RenderingDevice.UNIFORM_TYPE_SAMPLER,
	RenderingDevice.UNIFORM_TYPE_TEXTURE,
	RenderingDevice.UNIFORM_TYPE_IMAGE,
	RenderingDevice.UNIFORM_TYPE_UNIFORM_BUFFER,
	RenderingDevice.UNIFORM_TYPE_STORAGE_BUFFER,
	RenderingDevice.UNIFORM_TYPE_STORAGE_BUFFER,
]


class Step:
	var shader: String
	var push_bytes: int
	var bindings: Array
	var pipeline: Pipelines.Pipeline
	## By the caller's images that each holds. The device frees one when anything in it goes.
	var uniform_sets: Dictionary[Array, RID] = {}


var resources: Resources

var _device: RenderingDevice = RenderingServer.get_rendering_device()
var _pipelines: Pipelines
var _core: Core
var _steps: Array[Step] = []
var _uploaded: Dictionary[int, PackedByteArray] = {}


func _init(pipelines: Pipelines, core: Core, plan: Dictionary) -> void:
	_pipelines = pipelines
	_core = core
	var planned_resources: Array = plan.resources
	resources = Resources.new(planned_resources)
	for planned: Dictionary in plan.steps:
		var step := Step.new()
		step.shader = planned.shader
		step.push_bytes = planned.push_bytes
		step.bindings = planned.bindings
		_steps.append(step)


## Once this has left no fault in the core, the frame cannot fail.
func compile(frame: Dictionary, features: int, depth_samples: int) -> void:
	for planned: Dictionary in frame.passes:
		var step: Step = _steps[planned.step]
		if step.pipeline == null:
			step.pipeline = _pipelines.find(_core, step.shader, features, depth_samples)


## `images` are the caller's, by their numbers.
func run(frame: Dictionary, images: Array[RID]) -> void:
	for upload: Dictionary in frame.uploads:
		var id: int = upload.resource
		var bytes: PackedByteArray = upload.bytes
		if not _uploaded.has(id) or _uploaded[id] != bytes:
			_device.buffer_update(resources.objects[id], 0, bytes.size(), bytes)
			_uploaded[id] = bytes
	for id: int in frame.clears:
		_device.buffer_clear(resources.objects[id], 0, resources.cleared_bytes[id])
	for planned: Dictionary in frame.passes:
		_dispatch(planned, images)


func _dispatch(planned: Dictionary, images: Array[RID]) -> void:
	var step: Step = _steps[planned.step]
	for id: int in planned.new_lists:
		_device.buffer_copy(resources.objects[id], resources.twins[id], 0, 0, resources.cleared_bytes[id])
	var list: int = _device.compute_list_begin()
	_device.compute_list_bind_compute_pipeline(list, step.pipeline.pipeline)
	_device.compute_list_bind_uniform_set(list, _uniform_set(step, images), 0)
	if step.push_bytes > 0:
		var constants: PackedByteArray = planned.constants
		_device.compute_list_set_push_constant(list, constants, step.push_bytes)
	if planned.list != 0:
		var offset: int = planned.offset
		_device.compute_list_dispatch_indirect(list, resources.twins[planned.list], offset)
	else:
		var groups: Array[int] = [planned.across, planned.down, planned.deep]
		_device.compute_list_dispatch(list, groups[0], groups[1], groups[2])
	_device.compute_list_end()


func _uniform_set(step: Step, images: Array[RID]) -> RID:
	if not step.uniform_sets.has(images) or not _device.uniform_set_is_valid(step.uniform_sets[images]):
		var uniforms: Array[RDUniform] = []
		for binding: Dictionary in step.bindings:
			var id: int = binding.resource
			var number: int = binding.number
			var object: RID = images[id] if id < Resources.FIRST_OWN else resources.objects[id]
			uniforms.append(uniform(number, UNIFORM_TYPES[binding.type], object))
		step.uniform_sets[images] = _device.uniform_set_create(uniforms, step.pipeline.shader, 0)
	return step.uniform_sets[images]


static func uniform(binding: int, type: RenderingDevice.UniformType, object: RID) -> RDUniform:
	var made := RDUniform.new()
	made.binding = binding
	made.uniform_type = type
	made.add_id(object)
	return made
