@tool
extends RefCounted
## Compiles each shader when a frame first needs it.

const Core := preload("core.gd")
const Owner := preload("owner.gd")


class Pipeline:
	var shader: RID
	var pipeline: RID


var _device: RenderingDevice = RenderingServer.get_rendering_device()
var _owner := Owner.new()
var _compiled: Dictionary[Array, Pipeline] = {}


## The features and the samples are those of the core's plan.
## Returns null, with a fault in `core`, if the device refuses the shader.
func find(core: Core, name: String, features: int = 0, depth_samples: int = 1) -> Pipeline:
	var key: Array = [name, features & Core.Feature.ALPHA, depth_samples]
	if not _compiled.has(key):
		var code := RDShaderSPIRV.new()
		code.bytecode_compute = core.shader_code(name)
		if not core.fault.is_empty():
			return null
		var made := Pipeline.new()
		made.shader = _owner.own(_device.shader_create_from_spirv(code, "Phasor " + name))
		if made.shader.is_valid():
			made.pipeline = _owner.own(_device.compute_pipeline_create(made.shader))
		_compiled[key] = made
	if _compiled[key].pipeline.is_valid():
		return _compiled[key]
	core.fault = "the graphics driver refused the shader " + name
	return null
