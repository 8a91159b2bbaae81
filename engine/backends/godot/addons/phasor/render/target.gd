@tool
extends RefCounted
## The effect on one viewport's render buffers, for each of its eyes.

const Core := preload("core.gd")
const Executor := preload("executor.gd")
const Pipelines := preload("pipelines.gd")
const Resources := preload("resources.gd")
const Shot := preload("../scene/shot.gd")
const HALVES := RenderingDevice.DATA_FORMAT_R16G16B16A16_SFLOAT


class Eye:
	var frame: Dictionary
	## With a sheet, the opaque scene is kept in these while the transparent things are drawn.
	var opaque_colour: RID
	var opaque_depth: RID


## Frames since this was last drawn in.
var idle_frames: int = 0

var _core := Core.new()
var _pipelines: Pipelines
var _executor: Executor
## What the executor was made for.
var _setup: Array = []
var _size: Vector2i
var _depth_samples: int = 1
var _output: RID
var _eyes: Array[Eye] = []


func _init(pipelines: Pipelines) -> void:
	_pipelines = pipelines


## Plans the frame, and makes all that it needs. Returns why it cannot be drawn, or nothing. It touches no picture.
func prepare(shot: Shot, buffers: RenderSceneBuffersRD, camera: RenderSceneData) -> String:
	_core.fault = ""
	var features: int = Core.Feature.DOF | Core.Feature.APERTURE
	features |= Core.Feature.SHEET if shot.has_sheet else 0
	features |= Core.Feature.ALPHA if shot.has_alpha else 0
	var samples: int = 1 << buffers.get_texture_samples()
	_fit(buffers, features, shot.quality, 1 if shot.has_sheet else samples)
	if not _core.fault.is_empty():
		return _core.fault
	if not _executor.resources.is_whole:
		return "the graphics device has too little memory"
	for view: int in _eyes.size():
		var projection: Projection = camera.get_view_projection(view)
		var numbers: Dictionary[String, float] = shot.numbers_for(camera.get_cam_transform(), projection, _size)
		numbers["view"] = view
		# TAA and FXAA come after this effect, so only MSAA has mixed any pixel yet.
		numbers["unmix_edges"] = float(samples > 1)
		_eyes[view].frame = _core.plan_frame(shot, numbers, projection, _size)
		if _core.fault.is_empty():
			_executor.compile(_eyes[view].frame, features, _depth_samples)
	return _core.fault


## Keeps the opaque scene, and clears the colour, so that the transparent pass leaves a sheet there.
func set_opaque_aside(buffers: RenderSceneBuffersRD) -> void:
	for view: int in _eyes.size():
		_executor.copy("copy_colour", buffers.get_color_layer(view), _eyes[view].opaque_colour, _size)
		_executor.copy("copy_depth", buffers.get_depth_layer(view), _eyes[view].opaque_depth, _size)
	var colour: RID = buffers.get_color_texture(buffers.get_msaa_3d() != RenderingServer.VIEWPORT_MSAA_DISABLED)
	var framebuffer: RID = FramebufferCacheRD.get_cache_multipass([colour], [], _eyes.size())
	var device: RenderingDevice = RenderingServer.get_rendering_device()
	device.draw_list_begin(framebuffer, RenderingDevice.DRAW_CLEAR_COLOR_ALL, [Color(0, 0, 0, 0)])
	device.draw_list_end()


func draw(buffers: RenderSceneBuffersRD) -> void:
	for view: int in _eyes.size():
		var eye: Eye = _eyes[view]
		var colour: RID = buffers.get_color_layer(view)
		var depth: RID = buffers.get_depth_layer(view, _depth_samples > 1)
		if eye.opaque_colour.is_valid():
			_executor.run(eye.frame, [eye.opaque_colour, eye.opaque_depth, _output, colour, depth])
		else:
			_executor.run(eye.frame, [colour, depth, _output])
		_executor.copy("copy_colour", _output, colour, _size)


## Makes the plan and its memory again if what they were made for has changed.
func _fit(buffers: RenderSceneBuffersRD, features: int, quality: int, depth_samples: int) -> void:
	var size: Vector2i = buffers.get_internal_size()
	var setup: Array = [size, buffers.get_view_count(), features, quality, depth_samples]
	if setup == _setup:
		return
	var plan: Dictionary = _core.create_plan(features, size, quality, depth_samples)
	if not _core.fault.is_empty():
		return
	var earlier: Executor = _executor
	_executor = Executor.new(_pipelines, _core, plan)
	var resources: Resources = _executor.resources
	if earlier != null and earlier.resources.is_whole and resources.is_whole:
		resources.inherit_state(earlier.resources.objects)
	_setup = setup
	_size = size
	_depth_samples = depth_samples
	_output = resources.create_image(HALVES, size)
	_eyes.clear()
	for view: int in buffers.get_view_count():
		var eye := Eye.new()
		if features & Core.Feature.SHEET:
			eye.opaque_colour = resources.create_image(HALVES, size)
			eye.opaque_depth = resources.create_image(RenderingDevice.DATA_FORMAT_R32_SFLOAT, size)
		_eyes.append(eye)
