@tool
extends RefCounted
## Runs the add-on's own shaders, which carry pictures between Godot and the plan. shaders/godot says what each does.

const Core := preload("core.gd")
const Executor := preload("executor.gd")
const Pipelines := preload("pipelines.gd")
## Invocations on a side of a work group.
const GROUP: float = 8.0

var _device: RenderingDevice = RenderingServer.get_rendering_device()
var _compiled: Dictionary[String, Pipelines.Pipeline] = {}
var _canvas: Pipelines.Pipeline


## Once this has left no fault in the core, none of them can fail.
func compile(pipelines: Pipelines, core: Core, names: Array[String]) -> void:
	for name: String in names:
		if _compiled.get(name) == null:
			_compiled[name] = pipelines.find(core, name)


func compile_canvas(pipelines: Pipelines, core: Core, buffers: RenderSceneBuffersRD) -> void:
	_canvas = pipelines.find_for_drawing(core, "lay_canvas", _framebuffer_of(buffers, 0))


## The bindings are `sampled` and then `stored`. There is an invocation for each of `size` pixels.
func run(name: String, sampled: Array[RID], stored: Array[RID], size: Vector2i, constants: Array[float] = []) -> void:
	var uniforms: Array[RDUniform] = []
	for image: RID in sampled:
		uniforms.append(Executor.uniform(uniforms.size(), RenderingDevice.UNIFORM_TYPE_TEXTURE, image))
	for image: RID in stored:
		uniforms.append(Executor.uniform(uniforms.size(), RenderingDevice.UNIFORM_TYPE_IMAGE, image))
	var list: int = _device.compute_list_begin()
	_device.compute_list_bind_compute_pipeline(list, _compiled[name].pipeline)
	_device.compute_list_bind_uniform_set(list, UniformSetCacheRD.get_cache(_compiled[name].shader, 0, uniforms), 0)
	if not constants.is_empty():
		var bytes: PackedByteArray = PackedFloat32Array(constants).to_byte_array()
		_device.compute_list_set_push_constant(list, bytes, bytes.size())
	_device.compute_list_dispatch(list, ceili(size.x / GROUP), ceili(size.y / GROUP), 1)
	_device.compute_list_end()


## Copies the depth of one eye. Godot's own resolve takes the mean of a pixel's samples, where no surface lies.
func copy_depth(buffers: RenderSceneBuffersRD, view: int, target: RID) -> void:
	var depth: RID = buffers.get_depth_layer(view, _has_samples(buffers))
	run(depth_copier(buffers), [depth], [target], buffers.get_internal_size())


func lay_canvas(opaque: RID, buffers: RenderSceneBuffersRD, view: int) -> void:
	var uniforms: Array[RDUniform] = [Executor.uniform(0, RenderingDevice.UNIFORM_TYPE_TEXTURE, opaque)]
	var list: int = _device.draw_list_begin(_framebuffer_of(buffers, view))
	_device.draw_list_bind_render_pipeline(list, _canvas.pipeline)
	_device.draw_list_bind_uniform_set(list, UniformSetCacheRD.get_cache(_canvas.shader, 0, uniforms), 0)
	_device.draw_list_draw(list, false, 1, 3)
	_device.draw_list_end()


static func depth_copier(buffers: RenderSceneBuffersRD) -> String:
	return "nearest_depth" if _has_samples(buffers) else "copy_depth"


## That of the colour which the transparent pass draws on.
static func _framebuffer_of(buffers: RenderSceneBuffersRD, view: int) -> RID:
	return FramebufferCacheRD.get_cache_multipass([buffers.get_color_layer(view, _has_samples(buffers))], [], 1)


static func _has_samples(buffers: RenderSceneBuffersRD) -> bool:
	return buffers.get_msaa_3d() != RenderingServer.VIEWPORT_MSAA_DISABLED
