@tool
extends RefCounted
## Compiles each shader when a frame first needs it.

const Core := preload("core.gd")
const Owner := preload("owner.gd")


class Pipeline:
	var shader: RID
	var pipeline: RID


static var _shared: WeakRef = weakref(null)

var _device: RenderingDevice = RenderingServer.get_rendering_device()
var _owner := Owner.new()
var _compiled: Dictionary[Array, Pipeline] = {}


## One serves every effect, so that a cut to a camera with another lens compiles nothing.
static func shared() -> RefCounted:
	var pipelines: RefCounted = _shared.get_ref()
	if pipelines == null:
		pipelines = new()
		_shared = weakref(pipelines)
	return pipelines


## The features and the samples are those of the core's plan.
## Returns null, with a fault in `core`, if the device refuses the shader.
func find(core: Core, name: String, features: int = 0, depth_samples: int = 1) -> Pipeline:
	var key: Array = [name, features & Core.Feature.ALPHA, depth_samples]
	if not _compiled.has(key):
		var code := RDShaderSPIRV.new()
		code.bytecode_compute = core.shader_code(name)
		_compile(core, key, code, _device.compute_pipeline_create)
	return _found(core, key)


## For a fragment shader that covers a framebuffer.
func find_for_drawing(core: Core, name: String, framebuffer: RID) -> Pipeline:
	var format: int = _device.framebuffer_get_format(framebuffer)
	var key: Array = [name, format]
	if not _compiled.has(key):
		var code := RDShaderSPIRV.new()
		code.bytecode_vertex = core.shader_code("cover")
		code.bytecode_fragment = core.shader_code(name)
		var samples := RDPipelineMultisampleState.new()
		samples.sample_count = _device.framebuffer_format_get_texture_samples(format)
		var blending := RDPipelineColorBlendState.new()
		blending.attachments = [RDPipelineColorBlendStateAttachment.new()]
		_compile(core, key, code, _device.render_pipeline_create.bind(
			format, RenderingDevice.INVALID_ID, RenderingDevice.RENDER_PRIMITIVE_TRIANGLES,
			RDPipelineRasterizationState.new(), samples, RDPipelineDepthStencilState.new(), blending
		))
	return _found(core, key)


## A key starts with the shader's name.
func _compile(core: Core, key: Array, code: RDShaderSPIRV, create_pipeline: Callable) -> void:
	if not core.fault.is_empty():
		return
	var made := Pipeline.new()
	made.shader = _owner.own(_device.shader_create_from_spirv(code, "Phasor %s" % key[0]))
	if made.shader.is_valid():
		made.pipeline = _owner.own(create_pipeline.call(made.shader))
	_compiled[key] = made


func _found(core: Core, key: Array) -> Pipeline:
	if _compiled.has(key) and _compiled[key].pipeline.is_valid():
		return _compiled[key]
	if core.fault.is_empty():
		core.fault = "the graphics driver refused the shader %s" % key[0]
	return null
